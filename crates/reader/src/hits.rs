use std::{fmt, iter::FusedIterator};

use topstab_format::records::{Rank, Record, WINDOW_LEN, Window};

use crate::{Axis, Hit, Index, error::Checked, layout::tiered::Head, stream::Buffers};

/// Working memory that queries reuse, so that they allocate nothing once it has grown.
///
/// Keep one for each thread; it serves any index. A point query on the tiered layout with k up to
/// 32 does not touch it. It grows with the hits found, never with `k` alone.
#[derive(Clone, Default)]
pub struct Scratch {
    pub(crate) found: Gathered,
    pub(crate) buffers: Buffers,
}

impl Scratch {
    /// An empty scratch, which has allocated nothing.
    pub fn new() -> Self {
        Self::default()
    }
}

impl fmt::Debug for Scratch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scratch").finish_non_exhaustive()
    }
}

/// Hits that were found as ranks. Their records are copied into the shape of windows, so that one
/// short loop serves every kind of answer and cannot fail.
#[derive(Clone, Default)]
pub(crate) struct Gathered {
    pub ranks: Vec<Rank>,
    windows: Vec<Window>,
}

impl Gathered {
    pub fn load(&mut self, index: &Index<'_>) -> Checked<()> {
        let windows = self.ranks.len().div_ceil(WINDOW_LEN);
        self.windows.resize(windows.max(self.windows.len()), Window::EMPTY);
        for (ranks, window) in self.ranks.chunks(WINDOW_LEN).zip(&mut self.windows) {
            index.prefetch_records(ranks);
            for (slot, &rank) in (0..WINDOW_LEN).zip(ranks) {
                let record = index.record(rank)?;
                (window.lefts[slot], window.rights[slot]) = (record.left, record.right);
                (window.weights[slot], window.rows[slot]) = (record.weight, record.row);
            }
        }
        Ok(())
    }
}

/// The hits of one query, best first.
#[derive(Clone)]
pub struct Hits<'a, 's> {
    /// Has the index and the group of every hit.
    model: Hit<'a>,
    head: Head<'s>,
    /// The `later` hits that follow those of `head`.
    windows: &'s [Window],
    later: usize,
}

impl<'a: 's, 's> Hits<'a, 's> {
    #[inline(always)]
    pub(crate) fn of_head(axis: &Axis<'a>, head: Head<'a>) -> Self {
        let model = Hit::new(axis.index, Record { group: axis.group, ..Record::default() });
        Self { model, head, windows: &[], later: 0 }
    }

    #[inline(always)]
    pub(crate) fn new(axis: &Axis<'a>, head: Head<'a>, found: &'s Gathered) -> Self {
        Self { windows: &found.windows, later: found.ranks.len(), ..Self::of_head(axis, head) }
    }
}

impl<'a> Iterator for Hits<'a, '_> {
    type Item = Hit<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Hit<'a>> {
        loop {
            if let Some((_, record)) = self.head.pop(self.model.record.group) {
                return Some(self.model.with(record));
            }
            if self.later == 0 {
                return None;
            }
            self.head = Head::front(self.windows.split_off_first()?, self.later.min(WINDOW_LEN));
            self.later -= self.head.len;
        }
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.head.len + self.later;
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
