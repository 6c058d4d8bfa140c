//! The tiered layout: for each depth K, windows that hold the top K of every point in them.

use std::ops::Range;

use rayon::prelude::*;
use topstab_format::{
    key::Key,
    records::{FIRST_DEPTH, Rank, WINDOW_LEN, Window},
    section::SectionKind::*,
};

use crate::{
    Bounds, BuildOptions, Result,
    bitset::{Flags, RankSet},
    events::Event,
    ladder,
    part::{Part, Sorted},
    ranked::{LEFT, RIGHT, Ranked},
    spool::Spool,
};

/// How much deeper each tier is than the one before.
const GROWTH: usize = 8;

/// The depth of each tier. The last holds everything.
pub(crate) fn depths(max_depth: usize) -> Vec<u32> {
    let deeper = |&depth: &usize| (depth < max_depth).then(|| max_depth.min(depth * GROWTH));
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

struct Sweep<'a> {
    sorted: &'a Sorted,
    options: &'a BuildOptions,
    depth: usize,
    /// The depth of the tier below, which answers alone wherever no more intervals are live.
    below: usize,
    live: RankSet,
    /// The ranks that have been in the top since the window opened, as a list and as a set.
    entries: Vec<Rank>,
    is_entry: Flags,
    out: Tier,
}

impl<'a> Sweep<'a> {
    fn new(sorted: &'a Sorted, depth: usize, below: usize, options: &'a BuildOptions) -> Self {
        let len = sorted.ranked.ends.len();
        let out = Tier {
            is_first: below == 0,
            starts: Vec::new(),
            early: Vec::new(),
            offsets: vec![0],
            ranks: Spool::new(options.temp_dir.as_deref()),
        };
        let (live, is_entry) = (RankSet::new(len), Flags::new(len));
        Self { sorted, options, depth, below, live, entries: Vec::new(), is_entry, out }
    }

    fn group(&mut self, range: Range<usize>) -> Result<()> {
        let first_window = self.out.starts.len();
        let end = Rank(range.end as u32);
        // The best live rank outside the top, or `end`.
        let mut cut = end;
        let mut count = 0;
        let mut start = (Key::MIN, false);
        // How many entries the window had at the last slab that needs this tier.
        let mut needed = 0;
        for event in self.sorted.events.of(range) {
            self.live.set(event.rank, event.enters);
            count = count + 2 * usize::from(event.enters) - 1;
            if event.rank <= cut {
                cut = self.move_cut(event, cut, count, end);
            }
            if (self.entries.len() > 2 * self.depth) & event.ends_slab {
                self.close(start, needed, cut)?;
                if self.out.starts.len() > first_window {
                    start = self.place_of(event);
                }
                needed = 0;
            }
            let is_needed = event.ends_slab & (count > self.below);
            needed = std::hint::select_unpredictable(is_needed, self.entries.len(), needed);
        }
        self.close(start, needed, cut)
    }

    /// Follows an event at or inside the cut. At most one interval joins the top.
    #[inline]
    fn move_cut(&mut self, event: Event, cut: Rank, count: usize, end: Rank) -> Rank {
        if event.enters {
            let cut = if count > self.depth { self.live.before(cut) } else { cut };
            if event.rank != cut {
                self.is_entry.set(event.rank.0, true);
                self.entries.push(event.rank);
            }
            return cut;
        }
        if cut == end {
            return end;
        }
        if event.rank != cut && !self.is_entry.get(cut.0) {
            self.is_entry.set(cut.0, true);
            self.entries.push(cut);
        }
        self.live.after(cut).min(end)
    }

    /// Ends the window with its first `needed` entries, and starts the next with the present top.
    fn close(&mut self, start: (Key, bool), needed: usize, cut: Rank) -> Result<()> {
        self.options.progress.check()?;
        if needed > 0 {
            // The entries carried over are one sorted run, which this sort keeps.
            self.entries[..needed].sort();
            self.out.push(start, &self.entries[..needed])?;
        }
        let mut kept = 0;
        for at in 0..self.entries.len() {
            let rank = self.entries[at];
            let stays = (rank < cut) & self.live.contains(rank);
            self.is_entry.set(rank.0, stays);
            self.entries[kept] = rank;
            kept += usize::from(stays);
        }
        self.entries.truncate(kept);
        self.entries.sort();
        Ok(())
    }

    /// Where the slab after `event` starts: its first key, and whether it starts before that.
    fn place_of(&self, event: Event) -> (Key, bool) {
        let ranked = &self.sorted.ranked;
        let key = ranked.end(event.rank, if event.enters { LEFT } else { RIGHT });
        let early = !event.enters && ranked.bounds == Bounds::Closed;
        // Nothing is live past the largest key, so no window is kept where this saturates.
        (Key(key.0.saturating_add(early.into())), early)
    }
}
