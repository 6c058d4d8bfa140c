//! A row's other columns.

use topstab_format::{records::Row, section::SectionKind::*, varint::split_field};

use crate::{
    error::{Checked, Problem},
    store::{Array, Sections, Store},
};

pub(crate) struct Kept<'a> {
    pub offsets: Array<'a, u64>,
    pub text: Array<'a, u8>,
    columns: usize,
}

impl<'a> Kept<'a> {
    pub fn open(sections: &Sections<'a, '_>, rows: usize, columns: usize) -> Checked<Self> {
        let offsets = sections.exact(KeptOffsets, 0, rows + 1)?;
        Ok(Self { offsets, text: sections.array(KeptText, 0)?, columns })
    }

    /// Checks the whole row first, so that reading its fields cannot fail.
    pub fn fields(&self, store: &Store<'_>, row: Row) -> Checked<Fields<'a>> {
        let range = self.offsets.span(store, row.0 as usize, self.text.len())?;
        let fields = Fields { bytes: self.text.slice(store, range)?, left: self.columns };
        let mut trial = fields.clone();
        if trial.by_ref().count() != self.columns || !trial.bytes.is_empty() {
            return Err(self.text.fault(Problem::Text));
        }
        Ok(fields)
    }
}

/// A hit's kept fields, in the order of [`Index::kept_columns`](crate::Index::kept_columns).
#[derive(Clone, Debug, Default)]
pub struct Fields<'a> {
    bytes: &'a [u8],
    left: usize,
}

impl<'a> Iterator for Fields<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        self.left = self.left.checked_sub(1)?;
        let (field, rest) = split_field(self.bytes)?;
        self.bytes = rest;
        str::from_utf8(field).ok()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl ExactSizeIterator for Fields<'_> {}
