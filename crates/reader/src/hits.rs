use std::{fmt, iter::FusedIterator};

use topstab_format::records::Rank;

use crate::{Axis, Hit, Index, layout::tiered::Head, stream::Buffers};

/// Working memory that queries reuse, so that they allocate nothing once it has grown.
///
/// Keep one for each thread; it serves any index. A point query on the tiered layout with k up to
/// 32 does not touch it. It grows with the hits found, never with `k` alone.
#[derive(Clone, Debug, Default)]
pub struct Scratch {
    pub(crate) ranks: Vec<Rank>,
    pub(crate) buffers: Buffers,
}

impl Scratch {
    /// An empty scratch, which has allocated nothing.
    pub fn new() -> Self {
        Self::default()
    }
}

/// The hits of one query, best first. They are read from the file as they are taken.
#[derive(Clone)]
pub struct Hits<'a, 's> {
    index: &'a Index<'a>,
    group: u32,
    head: Head<'a>,
    /// The hits after those of `head`. Their records were checked.
    ranks: &'s [Rank],
}

impl<'a, 's> Hits<'a, 's> {
    #[inline(always)]
    pub(crate) fn new(axis: &Axis<'a>, head: Head<'a>, ranks: &'s [Rank]) -> Self {
        Self { index: axis.index, group: axis.group, head, ranks }
    }
}

impl<'a> Iterator for Hits<'a, '_> {
    type Item = Hit<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Hit<'a>> {
        let record = match self.head.pop(self.group) {
            Some((_, record)) => record,
            None => *self.index.records.unchecked().get(self.ranks.split_off_first()?.index())?,
        };
        Some(Hit { index: self.index, record })
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.head.len + self.ranks.len();
        (len, Some(len))
    }
}

impl ExactSizeIterator for Hits<'_, '_> {}
impl FusedIterator for Hits<'_, '_> {}

impl fmt::Debug for Hits<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
