//! Checks a whole file.

use topstab_format::checksum::BLOCK_LEN;

use crate::{Error, Index, error::Problem};

pub(crate) fn all(index: &Index<'_>, progress: &mut dyn FnMut(u64, u64)) -> Result<(), Error> {
    let store = &index.store;
    for block in 0..store.sums.len() {
        let offset = (block * BLOCK_LEN) as u64;
        if !store.block_matches(block) {
            return Err(Error::Damaged { part: "body", offset, problem: Problem::Checksum.text() });
        }
        progress(offset, index.file_len);
    }
    Ok(())
}
