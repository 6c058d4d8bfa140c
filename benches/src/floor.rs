//! The least that any query could cost: reading `k` ready-made hits from a mapped file.

use std::{
    io::{BufWriter, Write},
    path::Path,
};

use anyhow::Result;
use topstab_rivals::timing::{Fields, consume, measure};

use crate::race::Contender;

/// Reads from a place that a hash of the point picks, in an array of `bytes` bytes.
pub fn contender(dir: &Path, bytes: u64, most_hits: usize) -> Result<Contender<'static>> {
    let mut writer = BufWriter::with_capacity(1 << 22, tempfile::tempfile_in(dir)?);
    for hit in 0..(bytes as usize / size_of::<Fields>()).max(most_hits) {
        writer.write_all(bytemuck::bytes_of::<Fields>(&[hit as i64; 4]))?;
    }
    let file = writer.into_inner()?;
    file.sync_all()?;
    // SAFETY: the file has no name, so nothing else can change it.
    let map = unsafe { memmap2::Mmap::map(&file) }?;
    Ok(Contender::unchecked("floor", move |job| {
        let hits: &[Fields] = bytemuck::cast_slice(&map);
        let places = (hits.len() - job.k + 1) as u64;
        measure(job, |point| {
            let hash = (point as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
            let first = ((hash * places) >> 32) as usize;
            Ok(hits[first..first + job.k].iter().copied().fold(0, consume))
        })
    }))
}
