//! The paper's centred interval tree, in flat arrays.

use std::{iter, ops::Range};

use crate::{
    rival::{Ranked, Rival},
    select::{METHODS, from_runs},
};

const NONE: u32 = u32::MAX;

struct Node {
    centre: i32,
    entries: Range<u32>,
    children: [u32; 2],
}

/// Ends and ranks lie apart, so that a node's hits are one search and one run of ranks.
#[derive(Default)]
struct Entries {
    ends: Vec<i32>,
    ranks: Vec<u32>,
}

impl Entries {
    fn extend(&mut self, entries: impl Iterator<Item = (i32, u32)>) {
        for (end, rank) in entries {
            self.ends.push(end);
            self.ranks.push(rank);
        }
    }
}

#[derive(Default)]
pub struct IntervalTree {
    nodes: Vec<Node>,
    by_left: Entries,
    by_right: Entries,
}

impl IntervalTree {
    pub fn new(ranked: &Ranked) -> Self {
        let mut rows: Vec<_> = ranked.rows().collect();
        rows.sort_unstable_by_key(|row| row.0);
        let mut tree = Self::default();
        for entries in [&mut tree.by_left, &mut tree.by_right] {
            entries.ends.reserve_exact(rows.len());
            entries.ranks.reserve_exact(rows.len());
        }
        tree.add(&mut rows, &mut Vec::new());
        tree.nodes.shrink_to_fit();
        tree
    }

    /// Adds the subtree of `rows`, which are in left order, and returns its root.
    fn add(&mut self, rows: &mut [(i32, i32, u32)], here: &mut Vec<(i32, i32, u32)>) -> u32 {
        let Some(&(centre, ..)) = rows.get(rows.len() / 2) else { return NONE };
        let (started, above) = rows.split_at_mut(rows.partition_point(|row| row.0 <= centre));
        let mut below = 0;
        here.clear();
        for i in 0..started.len() {
            if started[i].1 < centre {
                started[below] = started[i];
                below += 1;
            } else {
                here.push(started[i]);
            }
        }
        let first = self.by_left.ends.len() as u32;
        self.by_left.extend(here.iter().map(|row| (row.0, row.2)));
        here.sort_unstable_by_key(|row| row.1);
        self.by_right.extend(here.iter().map(|row| (row.1, row.2)));
        let id = self.nodes.len();
        let entries = first..first + here.len() as u32;
        self.nodes.push(Node { centre, entries, children: [NONE; 2] });
        self.nodes[id].children = [self.add(&mut started[..below], here), self.add(above, here)];
        id as u32
    }

    #[inline]
    fn hits(&self, node: &Node, point: i32) -> &[u32] {
        let entries = node.entries.start as usize..node.entries.end as usize;
        if point <= node.centre {
            let ends = &self.by_left.ends[entries.clone()];
            let count = if ends[0] > point { 0 } else { ends.partition_point(|&l| l <= point) };
            &self.by_left.ranks[entries][..count]
        } else {
            let ends = &self.by_right.ends[entries.clone()];
            if ends[ends.len() - 1] < point {
                return &[];
            }
            &self.by_right.ranks[entries][ends.partition_point(|&r| r < point)..]
        }
    }
}

impl Rival for IntervalTree {
    fn methods(&self) -> &'static [&'static str] {
        METHODS
    }

    fn top_k(&mut self, method: usize, point: i32, k: usize, best: &mut Vec<u32>) {
        let path = iter::successors(self.nodes.first(), |node| {
            self.nodes.get(node.children[usize::from(point > node.centre)] as usize)
        });
        from_runs(method, path.map(|node| self.hits(node, point)), k, best);
    }
}
