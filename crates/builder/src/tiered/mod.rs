//! The tiered layout: for each depth K, windows that hold the top K of every point in them.

mod entries;
mod sweep;

use std::sync::Arc;

use bytemuck::Pod;
use rayon::prelude::*;
use topstab_format::{
    records::{FIRST_DEPTH, Rank, WINDOW_LEN, Window},
    section::{SectionKind, TIER},
    sieve::Sieve,
};

use self::sweep::Sweep;
use crate::{
    BuildOptions, Result,
    directory::{Directory, Start},
    part::{Part, Sorted},
    ranked::Ranked,
    spool::Spool,
};

/// How much deeper each tier is than the one before.
const GROWTH: usize = 8;
/// Below this mean depth, the first tier gets sieves.
const SHALLOW: u64 = 6;

/// The depth of each tier. The last holds everything, and may take a double step to get there.
pub(crate) fn depths(max_depth: usize) -> Vec<u32> {
    let deeper = |&depth: &usize| {
        let is_last = max_depth.div_ceil(2 * GROWTH) <= depth;
        (depth < max_depth).then(|| if is_last { max_depth } else { depth * GROWTH })
    };
    std::iter::successors(Some(FIRST_DEPTH), deeper).map(|depth| depth as u32).collect()
}

/// The cell width for sieves, if the data is so shallow that a query reads a window for few hits.
pub(crate) fn sieve_shift(Sorted { ranked, events }: &Sorted) -> Option<u32> {
    if events.mean_depth >= SHALLOW {
        return None;
    }
    let sample = ranked.intervals.iter().step_by(ranked.intervals.len() / 1024 + 1);
    let mut lengths: Vec<_> =
        sample.map(|interval| { interval.right }.0.abs_diff({ interval.left }.0)).collect();
    lengths.sort_unstable();
    // A few cells to the median interval: fine enough to part neighbours, and slow to wrap around.
    Some((lengths.get(lengths.len() / 2)? / 4).checked_ilog2().unwrap_or(0))
}

pub(crate) fn plan(
    sorted: &Sorted,
    depths: &[u32],
    sieve_shift: Option<u32>,
    options: &BuildOptions,
) -> Result<Vec<Part>> {
    let tiers = (0..depths.len()).into_par_iter().rev().with_max_len(1).map(|tier| {
        let below = tier.checked_sub(1).map_or(0, |below| depths[below] as usize);
        let mut sweep = Sweep::new(sorted, depths[tier] as usize, below, options);
        let many_groups = sorted.ranked.live_ranges().len() > 1;
        for range in sorted.ranked.live_ranges() {
            // A reader scans a small group's records: a window each would dwarf them.
            if range.len() > below && !(many_groups && range.len() <= WINDOW_LEN) {
                sweep.group(range)?;
            }
            sweep.out.directory.end_group();
        }
        let mut parts = sweep.out.into_parts(sieve_shift);
        parts.iter_mut().for_each(|part| part.tier = tier as u32);
        Ok(parts)
    });
    Ok(tiers.collect::<Result<Vec<_>>>()?.into_iter().rev().flatten().collect())
}

/// The finished windows of one tier.
struct Tier {
    is_first: bool,
    directory: Directory,
    offsets: Vec<u64>,
    ranks: Spool,
}

impl Tier {
    fn new(is_first: bool, options: &BuildOptions) -> Self {
        let ranks = Spool::new(options.temp_dir.as_deref());
        Self { is_first, directory: Directory::new(), offsets: vec![0], ranks }
    }

    fn push(&mut self, start: Start, ranks: &[Rank]) -> Result<()> {
        self.directory.push(start);
        self.ranks.push(ranks)?;
        if self.is_first {
            return self.ranks.push(&[Rank::NONE; WINDOW_LEN][ranks.len()..]);
        }
        self.offsets.push(self.ranks.len() / size_of::<Rank>() as u64);
        Ok(())
    }

    fn into_parts(self, sieve_shift: Option<u32>) -> Vec<Part> {
        let Self { is_first, directory, offsets, ranks } = self;
        let windows = directory.len();
        let mut parts = directory.into_parts(TIER);
        if !is_first {
            parts.extend([Part::held(TIER.offsets, offsets), Part::spooled(TIER.ranks, ranks)]);
            return parts;
        }
        let ranks = Arc::new(ranks);
        if let Some(shift) = sieve_shift {
            let sieve = move |window| Sieve::of(&window, shift);
            parts.push(per_window(SectionKind::TierSieves, windows, ranks.clone(), sieve));
        }
        parts.push(per_window(SectionKind::TierWindows, windows, ranks, |window| window));
        parts
    }
}

/// A section with one item for each of the first tier's `windows`, whose slots are in `ranks`.
fn per_window<T: Pod>(
    kind: SectionKind,
    windows: usize,
    ranks: Arc<Spool>,
    item: impl Fn(Window) -> T + Send + Sync + 'static,
) -> Part {
    Part::new::<T>(kind, windows as u64, move |sorted, sink| {
        ranks.replay(|windows: &[[Rank; WINDOW_LEN]]| {
            windows.iter().try_for_each(|ranks| sink.put(&[item(inline(&sorted.ranked, ranks))]))
        })
    })
}

fn inline(ranked: &Ranked, ranks: &[Rank; WINDOW_LEN]) -> Window {
    let mut window = Window { ranks: *ranks, ..Window::EMPTY };
    for (slot, rank) in ranks.iter().take_while(|&&rank| rank != Rank::NONE).enumerate() {
        let interval = ranked.intervals[rank.index()];
        (window.lefts[slot], window.rights[slot]) = (interval.left, interval.right);
        (window.weights[slot], window.rows[slot]) = (interval.weight, interval.row);
    }
    window
}
