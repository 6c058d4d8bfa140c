//! The best ranks in a stretch of the left order: the intervals that start within a range.

use std::{cmp::Reverse, collections::BinaryHeap, ops::Range};

use topstab_format::{
    geometry::{MINIMA_BLOCK as BLOCK, MinimaShape},
    records::{Minimum, Rank},
    section::SectionKind,
};

use crate::{
    Index,
    error::{Checked, Problem},
    kernel::prefetch,
    store::{Array, Sections, Store},
};

pub(crate) struct Minima<'a> {
    pub table: Array<'a, Minimum>,
    pub shape: MinimaShape,
}

impl<'a> Minima<'a> {
    pub fn open(sections: &Sections<'a, '_>, len: usize) -> Checked<Self> {
        let shape = MinimaShape::new(len);
        Ok(Self { table: sections.exact(SectionKind::Minima, 0, shape.entries())?, shape })
    }

    /// The minimum of the 2^`level` blocks from `block` on.
    #[inline]
    fn run(&self, store: &Store<'_>, level: u32, block: usize) -> Checked<Minimum> {
        self.table.get(store, self.shape.start(level) + block).copied()
    }
}

/// The first of `positions` whose rank is better than `bar`, in O(log n).
pub(crate) fn first_better(
    index: &Index<'_>,
    positions: Range<usize>,
    bar: Rank,
) -> Checked<Option<usize>> {
    let scan = |start: usize, end: usize| {
        let ranks = index.by_left.ranks.slice(&index.store, start..end.min(positions.end))?;
        Ok(ranks.iter().position(|&rank| rank < bar).map(|offset| start + offset))
    };
    let mut block = positions.start.div_ceil(BLOCK);
    let found = scan(positions.start, block * BLOCK)?;
    if found.is_some() || block * BLOCK >= positions.end {
        return Ok(found);
    }
    let end = positions.end / BLOCK;
    let is_worse = |level: u32, block: usize| -> Checked<bool> {
        Ok(block + (1 << level) <= end && index.minima.run(&index.store, level, block)?.rank >= bar)
    };
    // Gallop: the next change is usually near.
    let mut levels = 0;
    while is_worse(levels, block)? {
        block += 1 << levels;
        levels += 1;
    }
    for level in (0..levels).rev() {
        block += usize::from(is_worse(level, block)?) << level;
    }
    scan(block * BLOCK, (block + 1) * BLOCK)
}

/// A stretch of positions that is whole blocks or lies within one, with its minimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Stretch {
    /// The rank above the position, so that one compare orders the heap.
    best: u64,
    start: u32,
    end: u32,
}

/// Yields the ranks of a stretch best first, in O(log k) each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Starters(BinaryHeap<Reverse<Stretch>>);

impl Starters {
    pub fn reset(&mut self, index: &Index<'_>, positions: Range<usize>) -> Checked<()> {
        self.0.clear();
        self.add(index, positions)
    }

    #[inline]
    pub fn peek(&self) -> Rank {
        self.0.peek().map_or(Rank::NONE, |stretch| Rank((stretch.0.best >> 32) as u32))
    }

    /// Drops the best rank, and keeps what lies on each side of it.
    pub fn pop(&mut self, index: &Index<'_>) -> Checked<()> {
        let Some(Reverse(Stretch { best, start, end })) = self.0.pop() else { return Ok(()) };
        let position = best as u32 as usize;
        self.add(index, start as usize..position)?;
        self.add(index, position + 1..end as usize)
    }

    fn add(&mut self, index: &Index<'_>, positions: Range<usize>) -> Checked<()> {
        let blocks = positions.start.div_ceil(BLOCK)..positions.end / BLOCK;
        if blocks.start > blocks.end {
            return self.add_scanned(index, positions);
        }
        let whole = blocks.start * BLOCK..blocks.end * BLOCK;
        self.add_scanned(index, positions.start..whole.start)?;
        self.add_scanned(index, whole.end..positions.end)?;
        if let Some(level) = blocks.len().checked_ilog2() {
            let run = |block| index.minima.run(&index.store, level, block);
            let minimum = run(blocks.start)?.min(run(blocks.end - (1 << level))?);
            if !whole.contains(&(minimum.position as usize)) {
                return Err(index.minima.table.fault(Problem::Reference));
            }
            // If this minimum is taken, its block is scanned next.
            let block = minimum.position as usize / BLOCK * BLOCK;
            let ranks = index.by_left.ranks.unchecked().iter().skip(block).take(BLOCK);
            ranks.step_by(16).for_each(prefetch);
            self.push(minimum.rank, minimum.position as usize, whole);
        }
        Ok(())
    }

    fn add_scanned(&mut self, index: &Index<'_>, positions: Range<usize>) -> Checked<()> {
        if positions.is_empty() {
            return Ok(());
        }
        let ranks = index.by_left.ranks.slice(&index.store, positions.clone())?;
        let packed = (0..).zip(ranks).map(|(offset, rank)| u64::from(rank.0) << 32 | offset);
        let best = packed.fold(u64::MAX, u64::min);
        self.push(Rank((best >> 32) as u32), positions.start + best as u32 as usize, positions);
        Ok(())
    }

    #[inline]
    fn push(&mut self, rank: Rank, position: usize, Range { start, end }: Range<usize>) {
        let best = u64::from(rank.0) << 32 | position as u64;
        self.0.push(Reverse(Stretch { best, start: start as u32, end: end as u32 }));
    }
}
