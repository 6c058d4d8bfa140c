//! The sections that every layout shares: groups, records, and the two endpoint orders.

use std::{cmp::Ordering, ops::Range};

use topstab_format::{
    geometry::SAMPLE_STEP,
    key::Key,
    records::{GroupEntry, Rank, Record},
    section::SectionKind::*,
};

use crate::{
    Index,
    error::{Checked, Problem},
    ladder::{Ladder, Run},
    store::{Array, Sections, Store},
};

pub(crate) struct Groups<'a> {
    pub entries: Array<'a, GroupEntry>,
    pub names: Array<'a, u8>,
}

impl<'a> Groups<'a> {
    pub fn open(sections: &Sections<'a, '_>, groups: usize) -> Checked<Self> {
        Ok(Self {
            entries: sections.exact(Groups, 0, groups + 1)?,
            names: sections.array(GroupNames, 0)?,
        })
    }

    pub fn len(&self) -> usize {
        self.entries.len() - 1
    }

    pub fn name(&self, store: &Store<'_>, group: usize) -> Checked<&'a str> {
        let start = |group| {
            let entry = self.entries.get(store, group)?;
            Ok(usize::try_from(entry.name).unwrap_or(usize::MAX))
        };
        let name = self.names.slice(store, start(group)?..start(group + 1)?)?;
        str::from_utf8(name).map_err(|_| self.names.fault(Problem::Text))
    }

    pub fn find(&self, store: &Store<'_>, name: &str) -> Checked<Option<usize>> {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.name(store, middle)?.cmp(name) {
                Ordering::Less => low = middle + 1,
                Ordering::Greater => high = middle,
                Ordering::Equal => return Ok(Some(middle)),
            }
        }
        Ok(None)
    }

    /// The ranks of `group` that contain a point, out of `len` records.
    #[inline]
    pub fn live(&self, store: &Store<'_>, group: usize, len: usize) -> Checked<Range<usize>> {
        let entry = self.entries.get(store, group)?;
        if entry.first > entry.live_end || entry.live_end.index() > len {
            return Err(self.entries.fault(Problem::Reference));
        }
        Ok(entry.first.index()..entry.live_end.index())
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Side {
    Left,
    Right,
}

/// Each group's ranks in the order of one end.
pub(crate) struct EndOrder<'a> {
    pub side: Side,
    pub ranks: Array<'a, Rank>,
    pub samples: Ladder<'a>,
}

impl<'a> EndOrder<'a> {
    pub fn open(sections: &Sections<'a, '_>, side: Side, len: usize) -> Checked<Self> {
        let (order, samples) = match side {
            Side::Left => (ByLeft, LeftSamples),
            Side::Right => (ByRight, RightSamples),
        };
        let samples = Ladder::open(sections, samples, 0, len.div_ceil(SAMPLE_STEP))?;
        Ok(Self { side, ranks: sections.exact(order, 0, len)?, samples })
    }

    #[inline]
    pub fn end_of(&self, record: &Record) -> Key {
        match self.side {
            Side::Left => record.left,
            Side::Right => record.right,
        }
    }

    /// The end at `position`.
    pub fn end_at(&self, index: &Index<'_>, position: usize) -> Checked<Key> {
        Ok(self.end_of(index.record(*self.ranks.get(&index.store, position)?)?))
    }

    /// The first position of `live` whose end is above `key`; with no key, the first of all.
    pub fn partition(
        &self,
        index: &Index<'_>,
        live: Range<usize>,
        key: Option<Key>,
    ) -> Checked<usize> {
        let Some(key) = key else { return Ok(live.start) };
        let store = &index.store;
        let mut near = live.clone();
        if let Some(run) =
            Run::new(live.start.div_ceil(SAMPLE_STEP)..live.end.div_ceil(SAMPLE_STEP))
        {
            let sample = self.samples.find(index.runner, store, run, key)?;
            let position = sample * SAMPLE_STEP;
            near = match self.samples.key(store, sample)? <= key {
                true => position + 1..live.end.min(position + SAMPLE_STEP),
                false => live.start..live.end.min(run.first * SAMPLE_STEP),
            };
        }
        // The records are far apart. Counting them all lets their cache misses overlap.
        let mut position = near.start;
        for &rank in self.ranks.slice(store, near)? {
            position += usize::from(self.end_of(index.record(rank)?) <= key);
        }
        Ok(position)
    }
}
