//! Hits one at a time: those that contain a point, merged with those that start after it.

use std::ops::Range;

use topstab_format::records::{Rank, Record};

use crate::{
    Axis,
    error::Checked,
    layout::{self, Tail, tiered::Head},
    minima::Starters,
    probe::Probe,
};

/// How many ranks to fetch at a time: few enough to waste little, and enough to overlap misses.
const FETCH: usize = 32;

#[derive(Clone, Debug, Default)]
pub(crate) struct Buffers {
    fetched: Vec<Rank>,
    starters: Starters,
}

pub(crate) struct Stream<'a> {
    head: Head<'a>,
    tail: Tail<'a>,
    /// How many of the fetched ranks were taken.
    taken: usize,
}

impl<'a> Stream<'a> {
    /// The hits of `probe`, and the intervals at the positions `starters` of the left order.
    pub fn new(
        axis: &Axis<'a>,
        probe: Option<Probe>,
        starters: Range<usize>,
        buffers: &mut Buffers,
    ) -> Checked<Self> {
        buffers.fetched.clear();
        buffers.starters.reset(axis.index, starters)?;
        let (head, tail) = layout::locate(axis, probe)?;
        Ok(Self { head, tail, taken: 0 })
    }

    #[inline]
    pub fn next(&mut self, axis: &Axis<'a>, buffers: &mut Buffers) -> Checked<Option<Found>> {
        let (containing, starting) =
            (self.peek(axis, &mut buffers.fetched)?, buffers.starters.peek());
        if starting < containing {
            buffers.starters.pop(axis.index)?;
            return Ok(Some((starting, None)));
        }
        if let Some((rank, record)) = self.head.pop(axis.group) {
            return Ok(Some((rank, Some(record))));
        }
        self.taken += 1;
        Ok((containing != Rank::NONE).then_some((containing, None)))
    }

    #[inline]
    fn peek(&mut self, axis: &Axis<'a>, fetched: &mut Vec<Rank>) -> Checked<Rank> {
        if let Some(rank) = self.head.peek() {
            return Ok(rank);
        }
        if self.taken >= fetched.len() {
            fetched.clear();
            self.taken = 0;
            self.tail.more(axis, FETCH, false, fetched)?;
            axis.index.prefetch_records(&fetched[..fetched.len().min(FETCH)]);
            if fetched.len() < FETCH {
                self.tail = Tail::Done;
            }
        }
        Ok(fetched.get(self.taken).copied().unwrap_or(Rank::NONE))
    }
}

/// A hit's rank, with its record where the layout had that at hand.
pub(crate) type Found = (Rank, Option<Record>);
