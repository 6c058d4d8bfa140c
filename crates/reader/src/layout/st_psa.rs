//! ST-PSA: find the point's slab, and take the front of its array.

use std::ops::Range;

use topstab_format::{records::Rank, section::SectionKind::*};

use crate::{
    Axis,
    error::{Checked, Problem},
    ladder::{Ladder, Run},
    probe::Probe,
    store::{Array, Sections},
};

pub(crate) struct StPsa<'a> {
    pub groups: Array<'a, u64>,
    pub endpoints: Ladder<'a>,
    /// Two slabs for each endpoint: itself, and the gap after it.
    pub offsets: Array<'a, u64>,
    pub ranks: Array<'a, Rank>,
}

impl<'a> StPsa<'a> {
    pub fn open(sections: &Sections<'a, '_>, groups: usize) -> Checked<Self> {
        let offsets = sections.array(PsaOffsets, 0)?;
        Ok(Self {
            groups: sections.exact(PsaGroups, 0, groups + 1)?,
            endpoints: Ladder::open(sections, PsaEndpoints, 0, offsets.len() / 2)?,
            offsets,
            ranks: sections.array(PsaRanks, 0)?,
        })
    }

    #[inline]
    pub fn leaf(&self, axis: &Axis<'_>, probe: Probe) -> Checked<Leaf<'a>> {
        let store = &axis.index.store;
        let own = self.groups.span(store, axis.group as usize, self.offsets.len() / 2)?;
        let run = Run::new(own).ok_or_else(|| self.groups.fault(Problem::Reference))?;
        let endpoint = self.endpoints.find(axis.index.runner, store, run, probe.max_left)?;
        let in_gap = probe.in_gap | (self.endpoints.key(store, endpoint)? < probe.max_left);
        let rest =
            self.offsets.span(store, 2 * endpoint + usize::from(in_gap), self.ranks.len())?;
        Ok(Leaf { ranks: self.ranks, rest })
    }
}

/// What is left of one slab's array.
pub(crate) struct Leaf<'a> {
    ranks: Array<'a, Rank>,
    rest: Range<usize>,
}

impl Leaf<'_> {
    #[inline]
    pub fn more(&mut self, axis: &Axis<'_>, want: usize, out: &mut Vec<Rank>) -> Checked<()> {
        let end = self.rest.start + want.min(self.rest.len());
        out.extend_from_slice(self.ranks.slice(&axis.index.store, self.rest.start..end)?);
        self.rest.start = end;
        Ok(())
    }
}
