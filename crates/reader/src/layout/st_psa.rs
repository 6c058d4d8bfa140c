//! ST-PSA: find the point's slab, and take the front of its array.

use std::ops::Range;

use topstab_format::records::Rank;

use super::directory::RankLists;
use crate::{Axis, error::Checked, probe::Probe};

/// What is left of one slab's array.
pub(crate) struct Leaf<'a> {
    slabs: &'a RankLists<'a>,
    rest: Range<usize>,
}

impl<'a> Leaf<'a> {
    #[inline]
    pub fn find(slabs: &'a RankLists<'a>, axis: &Axis<'_>, probe: Probe) -> Checked<Self> {
        Ok(Self { slabs, rest: slabs.find(axis, probe)? })
    }

    #[inline]
    pub fn more(&mut self, axis: &Axis<'_>, want: usize, out: &mut Vec<Rank>) -> Checked<()> {
        let end = self.rest.start + want.min(self.rest.len());
        out.extend_from_slice(self.slabs.ranks.slice(&axis.index.store, self.rest.start..end)?);
        self.rest.start = end;
        Ok(())
    }
}
