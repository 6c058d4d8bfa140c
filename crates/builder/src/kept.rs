//! The rows' other columns, as text.

use std::path::Path;

use topstab_format::{manifest::MAX_KEPT_COLUMNS, section::SectionKind, varint};

use crate::{Error, Result, part::Part, spool::Spool};

/// Columns that are stored with the intervals and come back with each hit.
///
/// They go to unnamed temporary files as they are pushed, so they can be collected before the
/// types of the other columns are known.
#[derive(Debug)]
pub struct KeptColumns {
    pub(crate) names: Vec<String>,
    pub(crate) rows: u64,
    offsets: Spool,
    text: Spool,
}

impl KeptColumns {
    /// Starts columns with these names, at most 65,536. `temp_dir` defaults to the system's.
    pub fn new(names: Vec<String>, temp_dir: Option<&Path>) -> Result<Self> {
        if names.len() > MAX_KEPT_COLUMNS {
            return Err(Error::Usage("an index keeps at most 65,536 columns"));
        }
        let mut offsets = Spool::new(temp_dir);
        offsets.push(&[0u64])?;
        Ok(Self { names, rows: 0, offsets, text: Spool::new(temp_dir) })
    }

    /// Adds the next row: one field for each name. A row that does not fit is not added.
    #[inline]
    pub fn push<'a>(&mut self, fields: impl IntoIterator<Item = &'a str>) -> Result<()> {
        let mut fits = true;
        let text = self.text.push_with(|out| {
            let (start, mut count) = (out.len(), 0);
            for field in fields {
                let Ok(len) = u32::try_from(field.len()) else {
                    fits = false;
                    break;
                };
                varint::encode(len, out);
                out.extend_from_slice(field.as_bytes());
                count += 1;
            }
            fits &= count == self.names.len();
            if !fits {
                out.truncate(start);
            }
        });
        if !fits {
            return Err(Error::Usage("a row needs one field, under 4 GiB, for each kept column"));
        }
        // A spool keeps what it could not spill, so the row counts even after an I/O error.
        self.rows += 1;
        let offsets =
            if self.names.is_empty() { Ok(()) } else { self.offsets.push(&[self.text.len()]) };
        text.and(offsets)
    }

    pub(crate) fn into_parts(self) -> Vec<Part> {
        if self.names.is_empty() {
            return Vec::new();
        }
        vec![
            Part::spooled(SectionKind::KeptOffsets, self.offsets),
            Part::spooled(SectionKind::KeptText, self.text),
        ]
    }
}
