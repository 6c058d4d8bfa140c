//! The interval forest: a centred interval tree for each run of consecutive ranks.

use std::ops::Range;

use rayon::prelude::*;
use topstab_format::{
    key::Key,
    records::{ForestEntry, ForestNode, Rank},
    section::SectionKind::*,
};

use crate::{
    BuildOptions, Result,
    part::Part,
    ranked::{LEFT, RIGHT, Ranked},
    spool::Spool,
};

/// A run holds this many times the square root of its group's size.
const RUN_FACTOR: usize = 20;
/// Trees built side by side before they are spooled in order.
const TREES_AT_ONCE: usize = 8;

pub(crate) fn plan(ranked: &Ranked, options: &BuildOptions) -> Result<Vec<Part>> {
    let mut runs = Vec::new();
    let mut group_starts = vec![0u32];
    for range in ranked.live_ranges() {
        let len = RUN_FACTOR * range.len().isqrt().max(1);
        runs.extend(range.clone().step_by(len).map(|start| start..range.end.min(start + len)));
        group_starts.push(runs.len() as u32);
    }
    let [mut nodes, mut lefts, mut rights] =
        [(); 3].map(|()| Spool::new(options.temp_dir.as_deref()));
    let mut roots = Vec::new();
    for runs in runs.chunks(TREES_AT_ONCE) {
        options.progress.check()?;
        let trees: Vec<_> = runs.par_iter().map(|run| Tree::new(ranked, run.clone())).collect();
        for mut tree in trees {
            let root = (nodes.len() / size_of::<ForestNode>() as u64) as u32;
            let first = (lefts.len() / size_of::<ForestEntry>() as u64) as u32;
            for node in &mut tree.nodes {
                node.first += first;
                node.children =
                    node.children.map(|child| if child == 0 { 0 } else { root + child });
            }
            roots.push(root);
            nodes.push(&tree.nodes)?;
            lefts.push(&tree.entries[LEFT])?;
            rights.push(&tree.entries[RIGHT])?;
        }
    }
    Ok(vec![
        Part::held(ForestGroups, group_starts),
        Part::held(ForestRoots, roots),
        Part::spooled(ForestNodes, nodes),
        Part::spooled(ForestLefts, lefts),
        Part::spooled(ForestRights, rights),
    ])
}

type Interval = ([Key; 2], Rank);

#[derive(Default)]
struct Tree {
    nodes: Vec<ForestNode>,
    /// Each node's intervals by ascending left end, and by descending right end.
    entries: [Vec<ForestEntry>; 2],
}

impl Tree {
    fn new(ranked: &Ranked, run: Range<usize>) -> Self {
        let ranks = run.map(|rank| Rank(rank as u32));
        let mut intervals: Vec<Interval> =
            ranks.map(|rank| ([LEFT, RIGHT].map(|side| ranked.end(rank, side)), rank)).collect();
        intervals.sort_unstable_by_key(|&(ends, rank)| (ends[LEFT], rank));
        let mut tree = Self::default();
        tree.add(&mut intervals);
        tree
    }

    /// Adds the subtree of `intervals`, which are in left order, and gives its root.
    fn add(&mut self, intervals: &mut [Interval]) -> u32 {
        // The median's left end leaves at most half on each side, and the node is never empty.
        let Some(&([centre, _], _)) = intervals.get(intervals.len() / 2) else { return 0 };
        let started = intervals.partition_point(|(ends, _)| ends[LEFT] <= centre);
        let first = self.entries[LEFT].len();
        let mut ended = 0;
        for at in 0..started {
            let (ends, rank) = intervals[at];
            if ends[RIGHT] < centre {
                intervals[ended] = intervals[at];
                ended += 1;
            } else {
                self.entries[LEFT].push(ForestEntry { key: ends[LEFT], rank });
                self.entries[RIGHT].push(ForestEntry { key: ends[RIGHT], rank });
            }
        }
        self.entries[RIGHT][first..].sort_unstable_by_key(|entry| (!{ entry.key }.0, entry.rank));
        let node = self.nodes.len();
        let len = (started - ended) as u32;
        self.nodes.push(ForestNode { centre, first: first as u32, len, children: [0; 2] });
        let children = [self.add(&mut intervals[..ended]), self.add(&mut intervals[started..])];
        self.nodes[node].children = children;
        node as u32
    }
}
