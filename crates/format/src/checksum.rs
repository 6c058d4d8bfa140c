//! Block checksums and the fingerprint.

use std::fmt;

use xxhash_rust::xxh3::Xxh3Default;

/// The bytes under one checksum: a page, so that checking reads nothing that a query would not.
pub const BLOCK_LEN: usize = 4096;

pub fn crc(bytes: &[u8]) -> u32 {
    crc32fast::hash(bytes)
}

/// A hash of an index's content, equal on every machine that built it from the same input.
///
/// It tells accidents apart. It is not cryptographic, so it proves nothing against forgery.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint(pub(crate) u128);

/// 32 hexadecimal digits.
impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

/// What each stored checksum is XORed with, so that no block of another index passes as ours.
pub fn salt(fingerprint: Fingerprint) -> u32 {
    fingerprint.0 as u32
}

/// Computes the fingerprint of a body that arrives in pieces.
#[derive(Default)]
pub struct Fingerprinter(Xxh3Default);

impl Fingerprinter {
    pub fn update(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    pub fn finish(&self) -> Fingerprint {
        Fingerprint(self.0.digest128())
    }
}
