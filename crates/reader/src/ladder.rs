//! Searches a ladder: a static tree of 16 keys a node, over runs of sorted keys.

use std::ops::Range;

use topstab_format::{
    geometry::{FANOUT, FANOUT_BITS, LadderShape},
    key::Key,
    section::SectionKind,
};

use crate::{
    error::Checked,
    kernel::{Lanes, Runner, Task, prefetch},
    store::{Array, Sections, Store},
};

pub(crate) struct Ladder<'a> {
    pub nodes: Array<'a, [Key; FANOUT]>,
    pub shape: LadderShape,
}

/// One group's keys in a ladder. It is never empty.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub first: usize,
    pub last: usize,
    /// The lowest level at which one node spans the run.
    pub top: u32,
}

impl Run {
    #[inline]
    pub fn new(range: Range<usize>) -> Option<Self> {
        let last = range.clone().next_back()?;
        let top = ((range.start ^ last) | 1).ilog2() / FANOUT_BITS;
        Some(Self { first: range.start, last, top })
    }

    /// The node at level `top` where a search starts.
    #[inline(always)]
    pub fn root(self) -> usize {
        self.first >> (FANOUT_BITS * self.top) >> FANOUT_BITS
    }
}

impl<'a> Ladder<'a> {
    pub fn open(
        sections: &Sections<'a, '_>,
        kind: SectionKind,
        part: usize,
        keys: usize,
    ) -> Checked<Self> {
        let shape = LadderShape::new(keys);
        Ok(Self { nodes: sections.exact(kind, part, shape.nodes)?, shape })
    }

    #[inline(always)]
    fn place(&self, level: u32, node: usize) -> usize {
        self.shape.starts.get(level as usize).map_or(usize::MAX, |start| start + node)
    }

    #[inline]
    pub fn key(&self, store: &Store<'_>, index: usize) -> Checked<Key> {
        Ok(self.nodes.get(store, self.place(0, index / FANOUT))?[index % FANOUT])
    }

    /// The last key of `run` that is at most `key`, or its first if there is none.
    #[inline(always)]
    pub fn search(
        &self,
        lanes: impl Lanes,
        store: &Store<'_>,
        run: Run,
        key: Key,
    ) -> Checked<usize> {
        let mut node = run.root();
        for level in (0..run.top + 1).rev() {
            node = self.step(lanes, store, run, level, node, key)?;
        }
        Ok(node)
    }

    /// [`search`](Self::search) from code that has not chosen a kernel yet.
    #[inline]
    pub fn find(&self, runner: Runner, store: &Store<'_>, run: Run, key: Key) -> Checked<usize> {
        runner.run(Search { ladder: self, store, run, key })
    }

    /// Goes from `node` at `level` to its child. Whatever the keys, that stays within `run`.
    #[inline(always)]
    pub fn step(
        &self,
        lanes: impl Lanes,
        store: &Store<'_>,
        run: Run,
        level: u32,
        node: usize,
        key: Key,
    ) -> Checked<usize> {
        let keys = self.nodes.get(store, self.place(level, node))?;
        let (first, last) = (run.first >> (FANOUT_BITS * level), run.last >> (FANOUT_BITS * level));
        // Lanes outside the run belong to other groups.
        let base = node * FANOUT;
        let past_first = !1 << first.saturating_sub(base);
        let past_last = 2 << (last - base).min(FANOUT - 1);
        Ok(base + (lanes.above(keys, key) & past_first | past_last).trailing_zeros() as usize - 1)
    }

    #[inline(always)]
    pub fn prefetch(&self, level: u32, node: usize) {
        if let Some(keys) = self.nodes.unchecked().get(self.place(level, node)) {
            prefetch(&keys[0]);
            prefetch(&keys[FANOUT / 2]);
        }
    }
}

struct Search<'a> {
    ladder: &'a Ladder<'a>,
    store: &'a Store<'a>,
    run: Run,
    key: Key,
}

impl Task for Search<'_> {
    type Output = Checked<usize>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Checked<usize> {
        self.ladder.search(lanes, self.store, self.run, self.key)
    }
}
