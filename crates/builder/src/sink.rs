//! Gathers the output into large pieces and checksums it on the way.

use std::{mem, path::Path};

use bytemuck::Pod;
use topstab_format::{
    checksum::{self, BLOCK_LEN, Fingerprinter},
    header::encode_footer,
};

use crate::{Fingerprint, Result, spool::Spool};

/// Aligned writes of a huge page let Linux cache, and later map, the file in huge pages.
const PIECE_LEN: usize = 2 << 20;

/// Takes a full piece and gives back a buffer to fill next.
pub(crate) type Outlet<'a> = dyn FnMut(Vec<u8>) -> Result<Vec<u8>> + 'a;

pub(crate) struct Sink<'a> {
    outlet: &'a mut Outlet<'a>,
    piece: Vec<u8>,
    sent: u64,
    /// `None` once the body has ended.
    sums: Option<(Fingerprinter, Spool)>,
}

impl<'a> Sink<'a> {
    pub fn new(outlet: &'a mut Outlet<'a>, temp_dir: Option<&Path>) -> Self {
        let sums = Some((Fingerprinter::default(), Spool::new(temp_dir)));
        Self { outlet, piece: Vec::new(), sent: 0, sums }
    }

    pub fn position(&self) -> u64 {
        self.sent + self.piece.len() as u64
    }

    #[inline]
    pub fn put<T: Pod>(&mut self, items: &[T]) -> Result<()> {
        let bytes: &[u8] = bytemuck::cast_slice(items);
        if self.piece.len() + bytes.len() < PIECE_LEN {
            self.piece.extend_from_slice(bytes);
            return Ok(());
        }
        self.put_across_pieces(bytes)
    }

    fn put_across_pieces(&mut self, mut bytes: &[u8]) -> Result<()> {
        while let Some((head, rest)) = bytes.split_at_checked(PIECE_LEN - self.piece.len()) {
            self.piece.extend_from_slice(head);
            if let Some(sums) = &mut self.sums {
                add_sums(sums, &self.piece)?;
            }
            self.send()?;
            bytes = rest;
        }
        self.piece.extend_from_slice(bytes);
        Ok(())
    }

    pub fn pad_to(&mut self, offset: u64) -> Result<()> {
        self.put(&vec![0u8; (offset - self.position()) as usize])
    }

    /// Ends the body, and writes the checksum table and the footer.
    pub fn finish(mut self) -> Result<Fingerprint> {
        let mut sums = self.sums.take().expect("only finish ends the body");
        add_sums(&mut sums, &self.piece)?;
        let fingerprint = sums.0.finish();
        let salt = checksum::salt(fingerprint);
        sums.1.replay(|crcs: &[u32]| crcs.iter().try_for_each(|crc| self.put(&[crc ^ salt])))?;
        self.put(&encode_footer(fingerprint))?;
        self.send()?;
        Ok(fingerprint)
    }

    fn send(&mut self) -> Result<()> {
        self.sent = self.position();
        self.piece = (self.outlet)(mem::take(&mut self.piece))?;
        self.piece.clear();
        Ok(())
    }
}

fn add_sums((fingerprinter, crcs): &mut (Fingerprinter, Spool), piece: &[u8]) -> Result<()> {
    piece.chunks(BLOCK_LEN).try_for_each(|block| {
        fingerprinter.update(block);
        crcs.push(&[checksum::crc(block)])
    })
}
