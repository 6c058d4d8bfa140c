//! The tiered layout: find the point's window, and keep the entries that contain it.

use topstab_format::{
    manifest::Manifest,
    records::{FIRST_DEPTH, Rank, Record, WINDOW_LEN, Window},
    section::{
        SectionKind::{TierSieves, TierWindows},
        TIER,
    },
    sieve::Sieve,
};

use super::directory::{Directory, RankLists};
use crate::{
    Axis, Index,
    error::{Checked, Problem},
    kernel::{Lanes, Task, prefetch},
    ladder::Run,
    probe::Probe,
    store::{Array, Sections, Store},
};

pub(crate) struct Tiered<'a> {
    pub first: Directory<'a>,
    pub windows: Array<'a, Window>,
    /// One for each window, and the width of their cells.
    pub sieves: Option<(Array<'a, Sieve>, u32)>,
    pub upper: Vec<UpperTier<'a>>,
}

/// A tier whose windows hold ranks alone.
pub(crate) struct UpperTier<'a> {
    pub depth: usize,
    pub windows: RankLists<'a>,
}

impl<'a> Tiered<'a> {
    pub fn open(sections: &Sections<'a, '_>, manifest: &Manifest, groups: usize) -> Checked<Self> {
        let depths = &manifest.tier_depths;
        let first = Directory::open(sections, TIER, 0, groups)?;
        let windows = sections.exact(TierWindows, 0, first.len())?;
        if depths.first() != Some(&(FIRST_DEPTH as u32)) || !depths.is_sorted_by(|a, b| a < b) {
            return Err(windows.fault(Problem::Length));
        }
        let upper = depths.iter().enumerate().skip(1).map(|(tier, &depth)| {
            Ok(UpperTier {
                depth: depth as usize,
                windows: RankLists::open(sections, TIER, tier, groups)?,
            })
        });
        let sieves = |shift| Ok((sections.exact(TierSieves, 0, windows.len())?, shift));
        let sieves = manifest.sieve_shift.map(sieves).transpose()?;
        Ok(Self { first, windows, sieves, upper: upper.collect::<Checked<_>>()? })
    }
}

/// One group's windows in the first tier.
#[derive(Clone, Copy)]
pub(crate) struct Windows<'a> {
    pub tiered: &'a Tiered<'a>,
    pub run: Run,
    /// Whether they are all the windows, so that a search need not mask other groups' keys.
    pub is_whole: bool,
}

impl<'a> Windows<'a> {
    #[inline]
    pub fn of(tiered: &'a Tiered<'a>, store: &Store<'_>, group: u32) -> Checked<Option<Self>> {
        let run = tiered.first.run(store, group)?;
        Ok(run.map(|run| Self {
            tiered,
            run,
            is_whole: run.last - run.first + 1 == tiered.first.len(),
        }))
    }

    #[inline]
    pub fn head(&self, index: &Index<'_>, probe: Probe) -> Checked<Head<'a>> {
        if let Some(head) = self.warm_head(index, probe) {
            return Ok(head);
        }
        let (store, directory) = (&index.store, &self.tiered.first);
        let found = directory.starts.find(index.runner, store, self.run, probe.max_left)?;
        let window =
            self.tiered.windows.get(store, directory.settle(index, self.run, found, probe)?)?;
        if let Some((sieves, _)) = &self.tiered.sieves {
            // Unused here, but the warm path needs its block checked.
            sieves.get(store, found)?;
        }
        Ok(index.runner.run(Filter(window, probe)))
    }
}

struct Filter<'a>(&'a Window, Probe);

impl<'a> Task for Filter<'a> {
    type Output = Head<'a>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Head<'a> {
        Head::filter(lanes, self.0, self.1)
    }
}

/// The best hits of a point, as slots of its window in the first tier.
#[derive(Clone, Copy)]
pub(crate) struct Head<'a> {
    window: &'a Window,
    /// The slots that contain the point. Only the first `len` are sure to be the best.
    slots: u64,
    pub len: usize,
}

impl<'a> Head<'a> {
    pub const EMPTY: Self = Self { window: &Window::EMPTY, slots: 0, len: 0 };

    #[inline(always)]
    pub fn filter(lanes: impl Lanes, window: &'a Window, probe: Probe) -> Self {
        Self::of_slots(window, !lanes.outside(window, probe.max_left, probe.min_right))
    }

    /// [`filter`](Self::filter), when only the few `candidates` can be hits.
    #[inline(always)]
    pub fn among(window: &'a Window, mut candidates: u64, probe: Probe) -> Self {
        let mut slots = 0;
        while candidates != 0 {
            let slot = candidates.trailing_zeros() as usize;
            prefetch(&window.weights[slot]);
            prefetch(&window.rows[slot]);
            slots |= u64::from(probe.admits(window.lefts[slot], window.rights[slot])) << slot;
            candidates &= candidates - 1;
        }
        Self::of_slots(window, slots)
    }

    #[inline(always)]
    fn of_slots(window: &'a Window, slots: u64) -> Self {
        Self { window, slots, len: (slots.count_ones() as usize).min(FIRST_DEPTH) }
    }

    /// The first `len` slots of `window`.
    #[inline(always)]
    pub fn front(window: &'a Window, len: usize) -> Self {
        Self { window, slots: !0, len }
    }

    #[inline(always)]
    pub fn take(self, k: usize) -> Self {
        Self { len: self.len.min(k), ..self }
    }

    #[inline(always)]
    fn slot(&self) -> usize {
        (self.slots | 1 << (WINDOW_LEN - 1)).trailing_zeros() as usize
    }

    #[inline]
    pub fn peek(&self) -> Option<Rank> {
        (self.len > 0).then(|| self.window.ranks[self.slot()])
    }

    #[inline(always)]
    pub fn pop(&mut self, group: u32) -> Option<(Rank, Record)> {
        self.len = self.len.checked_sub(1)?;
        let (Window { lefts, rights, weights, rows, ranks }, slot) = (self.window, self.slot());
        self.slots &= self.slots.wrapping_sub(1);
        let record = Record {
            left: lefts[slot],
            right: rights[slot],
            weight: weights[slot],
            row: rows[slot],
            group,
        };
        Some((ranks[slot], record))
    }

    /// The rank of the last hit.
    pub fn last(mut self) -> Option<Rank> {
        std::iter::from_fn(|| self.pop(0)).last().map(|(rank, _)| rank)
    }
}

/// Goes on past the first tier. It moves up whenever it has taken a tier's whole depth.
pub(crate) struct Climb<'a> {
    probe: Probe,
    tiers: &'a [UpperTier<'a>],
    /// What is left of the present window.
    entries: &'a [Rank],
    /// The hits so far, the last of them, and how many the present tier vouches for.
    found: usize,
    last: Rank,
    depth: usize,
}

impl<'a> Climb<'a> {
    /// `None` if `head` has every hit.
    pub fn after(head: &Head<'_>, tiered: &'a Tiered<'a>, probe: Probe) -> Option<Self> {
        let last = (head.len == FIRST_DEPTH).then(|| head.last())??;
        Some(Self {
            probe,
            tiers: &tiered.upper,
            entries: &[],
            found: FIRST_DEPTH,
            last,
            depth: FIRST_DEPTH,
        })
    }

    pub fn more(&mut self, axis: &Axis<'_>, want: usize, out: &mut Vec<Rank>) -> Checked<()> {
        let goal = self.found.saturating_add(want);
        while self.found < goal {
            if self.found == self.depth {
                self.move_up(axis)?;
            }
            // Taking no more entries than hits are wanted needs no test for "enough" inside.
            let step = (goal.min(self.depth) - self.found).min(self.entries.len());
            let Some(entries) = self.entries.split_off(..step).filter(|_| step > 0) else { break };
            let start = out.len();
            out.extend_from_slice(entries);
            let (slots, mut kept) = (&mut out[start..], 0);
            axis.index.prefetch_records(entries);
            for &rank in entries {
                let record = axis.index.record(rank)?;
                slots[kept] = rank;
                kept += usize::from(self.probe.admits(record.left, record.right));
            }
            self.last = slots[..kept].last().copied().unwrap_or(self.last);
            out.truncate(start + kept);
            self.found += kept;
        }
        Ok(())
    }

    fn move_up(&mut self, axis: &Axis<'_>) -> Checked<()> {
        self.entries = &[];
        let Some(tier) = self.tiers.split_off_first() else { return Ok(()) };
        self.depth = tier.depth;
        let entries =
            tier.windows.ranks.slice(&axis.index.store, tier.windows.find(axis, self.probe)?)?;
        self.entries = &entries[entries.partition_point(|&rank| rank <= self.last)..];
        Ok(())
    }
}
