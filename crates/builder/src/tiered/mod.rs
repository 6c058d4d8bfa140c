//! The tiered layout: for each depth K, windows that hold the top K of every point in them.

mod entries;
mod sweep;

use rayon::prelude::*;
use topstab_format::{
    key::Key,
    records::{FIRST_DEPTH, Rank, WINDOW_LEN, Window},
    section::SectionKind::*,
};

use self::sweep::Sweep;
use crate::{
    BuildOptions, Result, ladder,
    part::{Part, Sorted},
    ranked::Ranked,
    spool::Spool,
};

/// How much deeper each tier is than the one before.
const GROWTH: usize = 8;

/// The depth of each tier. The last holds everything, and may take a double step to get there.
pub(crate) fn depths(max_depth: usize) -> Vec<u32> {
    let deeper = |&depth: &usize| {
        let is_last = max_depth.div_ceil(2 * GROWTH) <= depth;
        (depth < max_depth).then(|| if is_last { max_depth } else { depth * GROWTH })
    };
    std::iter::successors(Some(FIRST_DEPTH), deeper).map(|depth| depth as u32).collect()
}

pub(crate) fn plan(sorted: &Sorted, depths: &[u32], options: &BuildOptions) -> Result<Vec<Part>> {
    let tiers = (0..depths.len()).into_par_iter().rev().with_max_len(1).map(|tier| {
        let below = tier.checked_sub(1).map_or(0, |below| depths[below] as usize);
        let mut sweep = Sweep::new(sorted, depths[tier] as usize, below, options);
        let mut group_starts = vec![0];
        let many_groups = sorted.ranked.live_ranges().len() > 1;
        for range in sorted.ranked.live_ranges() {
            // A reader scans a small group's records: a window each would dwarf them.
            if range.len() > below && !(many_groups && range.len() <= WINDOW_LEN) {
                sweep.group(range)?;
            }
            group_starts.push(sweep.out.starts.len() as u32);
        }
        let mut parts = sweep.out.into_parts(group_starts);
        parts.iter_mut().for_each(|part| part.tier = tier as u32);
        Ok(parts)
    });
    Ok(tiers.collect::<Result<Vec<_>>>()?.into_iter().rev().flatten().collect())
}

/// The finished windows of one tier.
struct Tier {
    is_first: bool,
    starts: Vec<Key>,
    /// 1 for a window that starts just after the key before its start key.
    early: Vec<u8>,
    offsets: Vec<u64>,
    ranks: Spool,
}

impl Tier {
    fn new(is_first: bool, options: &BuildOptions) -> Self {
        let ranks = Spool::new(options.temp_dir.as_deref());
        Self { is_first, starts: Vec::new(), early: Vec::new(), offsets: vec![0], ranks }
    }

    fn push(&mut self, (start, early): (Key, bool), ranks: &[Rank]) -> Result<()> {
        self.starts.push(start);
        self.early.push(early.into());
        self.ranks.push(ranks)?;
        if self.is_first {
            return self.ranks.push(&[Rank::NONE; WINDOW_LEN][ranks.len()..]);
        }
        self.offsets.push(self.ranks.len() / size_of::<Rank>() as u64);
        Ok(())
    }

    fn into_parts(self, group_starts: Vec<u32>) -> Vec<Part> {
        let Self { is_first, starts, early, offsets, ranks } = self;
        let windows = starts.len();
        let mut parts = vec![
            Part::held(TierGroups, group_starts),
            Part::held(TierEarly, early),
            Part::new::<Key>(TierStarts, ladder::stored_keys(windows), move |_, sink| {
                ladder::write(&starts, sink)
            }),
        ];
        if is_first {
            parts.push(Part::new::<Window>(TierWindows, windows as u64, move |sorted, sink| {
                ranks.replay(|windows: &[[Rank; WINDOW_LEN]]| {
                    windows.iter().try_for_each(|ranks| sink.put(&[inline(&sorted.ranked, ranks)]))
                })
            }));
        } else {
            parts.extend([Part::held(TierOffsets, offsets), Part::spooled(TierRanks, ranks)]);
        }
        parts
    }
}

fn inline(ranked: &Ranked, ranks: &[Rank; WINDOW_LEN]) -> Window {
    let mut window = Window { ranks: *ranks, ..Window::EMPTY };
    for (slot, rank) in ranks.iter().take_while(|&&rank| rank != Rank::NONE).enumerate() {
        [window.lefts[slot], window.rights[slot]] = ranked.ends[rank.index()];
        window.weights[slot] = ranked.weights[rank.index()];
        window.rows[slot] = ranked.rows[rank.index()];
    }
    window
}
