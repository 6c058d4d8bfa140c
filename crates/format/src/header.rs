//! The two ends of a file. The header keeps this form in every format version.

use crate::{
    Fingerprint, FormatError,
    checksum::{BLOCK_LEN, crc},
    error::damaged,
};

/// A high byte, CRLF, Ctrl-Z and LF: any text-mode transfer changes one of them.
pub const MAGIC: [u8; 8] = *b"\x89STB\r\n\x1a\n";
pub const VERSION: u32 = 1;
pub const HEADER_LEN: usize = 64;
pub const FOOTER_LEN: usize = 20;
/// Opening checks the whole manifest, so its size is bounded.
pub const MAX_MANIFEST_LEN: usize = 16 << 20;

/// Where the parts of a file are. The manifest follows the header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub manifest_offset: u64,
    pub manifest_len: u32,
    /// The bytes under block checksums: everything before the checksum table.
    pub body_len: u64,
}

impl Header {
    pub fn blocks(&self) -> u64 {
        self.body_len.div_ceil(BLOCK_LEN as u64)
    }

    pub fn file_len(&self) -> u64 {
        self.body_len.saturating_add(4 * self.blocks() + FOOTER_LEN as u64)
    }

    pub fn encode(&self) -> [u8; HEADER_LEN] {
        let mut bytes = [0; HEADER_LEN];
        bytes[..8].copy_from_slice(&MAGIC);
        bytes[8..12].copy_from_slice(&VERSION.to_le_bytes());
        bytes[12..16].copy_from_slice(&self.manifest_len.to_le_bytes());
        bytes[16..24].copy_from_slice(&self.file_len().to_le_bytes());
        bytes[24..32].copy_from_slice(&self.manifest_offset.to_le_bytes());
        bytes[32..40].copy_from_slice(&self.body_len.to_le_bytes());
        seal(bytes)
    }

    /// Reads the header of a whole file, and checks it against the file's length.
    pub fn decode(file: &[u8]) -> Result<Self, FormatError> {
        check_magic(file)?;
        let found = file.len() as u64;
        let Some(bytes) = file.first_chunk::<HEADER_LEN>() else {
            return Err(FormatError::Truncated { expected: HEADER_LEN as u64, found });
        };
        let version = u32::from_le_bytes(field(bytes, 8));
        if seal(*bytes) != *bytes {
            let problem = match version {
                ..=VERSION => "its checksum does not match",
                _ => "its checksum does not match, and it claims a format version that is too new",
            };
            return Err(damaged("header", problem));
        }
        match version {
            VERSION => {}
            0 => return Err(damaged("header", "there is no format 0")),
            found => return Err(FormatError::TooNew { found, supported: VERSION }),
        }
        let expected = u64::from_le_bytes(field(bytes, 16));
        if found < expected {
            return Err(FormatError::Truncated { expected, found });
        }
        if found > expected {
            return Err(FormatError::Extended { expected, found });
        }
        let header = Self {
            manifest_len: u32::from_le_bytes(field(bytes, 12)),
            manifest_offset: u64::from_le_bytes(field(bytes, 24)),
            body_len: u64::from_le_bytes(field(bytes, 32)),
        };
        let manifest_end = header.manifest_offset.saturating_add(header.manifest_len.into());
        if header.file_len() != found
            || !header.body_len.is_multiple_of(8)
            || header.manifest_offset < HEADER_LEN as u64
            || header.manifest_len as usize > MAX_MANIFEST_LEN
            || manifest_end > header.body_len
        {
            return Err(damaged("header", "its lengths do not add up"));
        }
        Ok(header)
    }
}

/// Tells an index, even a cut or mangled one, from other files by its first bytes.
pub fn check_magic(file: &[u8]) -> Result<(), FormatError> {
    // The first byte as it is, without its high bit, or recoded as Latin-1 or as invalid text.
    const FIRST_BYTES: [&[u8]; 5] = [b"\x89", b"\x09", b"\xc2\x89", b"\xef\xbf\xbd", b"?"];
    let mangled = |first: &&[u8]| {
        file.strip_prefix(*first).and_then(|rest| rest.strip_prefix(b"STB")).is_some_and(|rest| {
            matches!(rest, [b'\r' | b'\n', ..]) && rest.iter().take(5).any(|&byte| byte == 0x1a)
        })
    };
    if file.is_empty() {
        Err(FormatError::Empty)
    } else if MAGIC.starts_with(&file[..file.len().min(MAGIC.len())]) {
        Ok(())
    } else if FIRST_BYTES.iter().any(mangled) {
        Err(FormatError::TextMode)
    } else {
        Err(FormatError::Foreign)
    }
}

pub fn encode_footer(fingerprint: Fingerprint) -> [u8; FOOTER_LEN] {
    let mut bytes = [0; FOOTER_LEN];
    bytes[..16].copy_from_slice(&fingerprint.0.to_le_bytes());
    seal(bytes)
}

pub fn decode_footer(file: &[u8]) -> Result<Fingerprint, FormatError> {
    match file.last_chunk::<FOOTER_LEN>() {
        Some(bytes) if seal(*bytes) == *bytes => {
            Ok(Fingerprint(u128::from_le_bytes(field(bytes, 0))))
        }
        _ => Err(damaged("footer", "its checksum does not match")),
    }
}

/// Puts the checksum of the other bytes into the last four.
fn seal<const N: usize>(mut bytes: [u8; N]) -> [u8; N] {
    let checksum = crc(&bytes[..N - 4]);
    bytes[N - 4..].copy_from_slice(&checksum.to_le_bytes());
    bytes
}

fn field<const N: usize>(bytes: &[u8], offset: usize) -> [u8; N] {
    std::array::from_fn(|index| bytes[offset + index])
}
