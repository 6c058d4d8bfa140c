//! The layouts, behind one way to ask: the ranks that contain a point, best first.

pub(crate) mod directory;
pub(crate) mod forest;
pub(crate) mod st_psa;
pub(crate) mod tiered;
pub(crate) mod warm;

use topstab_format::{manifest::Manifest, records::Rank, section};

use self::{
    directory::RankLists,
    forest::{Forest, Trees},
    st_psa::Leaf,
    tiered::{Climb, Head, Tiered},
};
use crate::{Axis, Layout, error::Checked, probe::Probe, store::Sections};

/// The layouts that a file holds.
pub(crate) struct Layouts<'a> {
    pub tiered: Option<Tiered<'a>>,
    pub st_psa: Option<RankLists<'a>>,
    pub forest: Option<Forest<'a>>,
    /// The same, by name, the fastest first.
    pub present: Vec<Layout>,
}

impl<'a> Layouts<'a> {
    pub fn open(sections: &Sections<'a, '_>, manifest: &Manifest, groups: usize) -> Checked<Self> {
        let mut present = vec![Layout::Tiered, Layout::StPsa, Layout::Forest];
        present.retain(|&layout| section::layout_len(sections.table, layout).is_some());
        let has = |layout| present.contains(&layout);
        let tiered = has(Layout::Tiered).then(|| Tiered::open(sections, manifest, groups));
        Ok(Self {
            tiered: tiered.transpose()?,
            st_psa: has(Layout::StPsa)
                .then(|| RankLists::open(sections, section::ST_PSA, 0, groups))
                .transpose()?,
            forest: has(Layout::Forest).then(|| Forest::open(sections, groups)).transpose()?,
            present,
        })
    }
}

/// The hits of a point that follow its [`Head`].
pub(crate) enum Tail<'a> {
    Done,
    /// A group so small that its records are scanned.
    Scan(Probe),
    Tiers(Climb<'a>),
    Leaf(Leaf<'a>),
    Trees(Trees<'a>),
}

/// Finds a point in the chosen layout.
#[inline]
pub(crate) fn locate<'a>(axis: &Axis<'a>, probe: Option<Probe>) -> Checked<(Head<'a>, Tail<'a>)> {
    let Some(probe) = probe else { return Ok((Head::EMPTY, Tail::Done)) };
    let tail = match (axis.index.layout(), &axis.index.layouts) {
        (Layout::StPsa, Layouts { st_psa: Some(st_psa), .. }) => {
            Tail::Leaf(Leaf::find(st_psa, axis, probe)?)
        }
        (Layout::Forest, Layouts { forest: Some(forest), .. }) => {
            Tail::Trees(forest.trees(axis, probe)?)
        }
        _ => match &axis.windows {
            Some(windows) => {
                let head = windows.head(axis.index, probe)?;
                let climb = Climb::after(&head, windows.tiered, probe);
                return Ok((head, climb.map_or(Tail::Done, Tail::Tiers)));
            }
            None => Tail::Scan(probe),
        },
    };
    Ok((Head::EMPTY, tail))
}

impl Tail<'_> {
    /// Appends the next `want` ranks or more, and fewer only at the end. If `is_last`, no call
    /// follows, so ranks past `want` may come in any order.
    pub fn more(
        &mut self,
        axis: &Axis<'_>,
        want: usize,
        is_last: bool,
        out: &mut Vec<Rank>,
    ) -> Checked<()> {
        match self {
            Self::Done => Ok(()),
            Self::Scan(probe) => {
                let probe = *probe;
                *self = Self::Done;
                axis.scan(axis.live(), probe, usize::MAX, out)
            }
            Self::Tiers(climb) => climb.more(axis, want, out),
            Self::Leaf(leaf) => leaf.more(axis, want, out),
            Self::Trees(trees) => trees.more(axis, want, is_last, out),
        }
    }
}
