//! The queries.

use std::{fmt, ops::Range};

use topstab_format::{
    key::{Key, Place},
    records::{FIRST_DEPTH, Rank, Record},
};

use crate::{
    BestFirst, Error, Hit, Hits, Index, Layout, Point, Scratch, Timeline, Value, batch,
    error::Checked,
    hits::Gathered,
    layout::{
        self,
        tiered::{Head, Windows},
    },
    probe::Probe,
    stream::Stream,
};

/// A range in which at least one interval in this many starts is tried by a scan in rank order.
const DENSE: usize = 8;

/// The intervals of one group, or of an index without groups. It is cheap to make and to copy.
///
/// Hits come best first: by weight, then by row, with missing weights last. A range follows the
/// index's bounds: it includes its end if the intervals include theirs.
#[derive(Clone, Copy)]
pub struct Axis<'a> {
    pub(crate) index: &'a Index<'a>,
    pub(crate) group: u32,
    first: u32,
    live_end: u32,
    /// Set if the tiered layout was chosen and has windows for this group.
    pub(crate) windows: Option<Windows<'a>>,
}

/// The intervals that overlap a range: those that contain its start, and those that start in it.
struct Overlap {
    at_start: Option<Probe>,
    starters: Range<usize>,
    /// The whole range as a test of one interval.
    test: Probe,
}

impl<'a> Axis<'a> {
    #[inline]
    pub(crate) fn new(index: &'a Index<'a>, group: usize) -> Checked<Self> {
        let live = index.groups.live(&index.store, group, index.records.len())?;
        let group = group as u32;
        let windows = match &index.layouts.tiered {
            Some(tiered) if index.layout() == Layout::Tiered => {
                Windows::of(tiered, &index.store, group)?
            }
            _ => None,
        };
        Ok(Self { index, group, first: live.start as u32, live_end: live.end as u32, windows })
    }

    /// The `k` best intervals that contain `point`, in O(log n + k) on the tiered layout.
    #[inline(always)]
    pub fn top_k<'s>(
        &self,
        point: impl Into<Point>,
        k: usize,
        scratch: &'s mut Scratch,
    ) -> Result<Hits<'a, 's>, Error>
    where
        'a: 's,
    {
        let probe = self.probe(point.into())?;
        if let (Some(windows), Some(probe), ..=FIRST_DEPTH) = (&self.windows, probe, k)
            && let Some(head) = windows.warm_head(self.index, probe)
        {
            return Ok(Hits::of_head(self, head.take(k)));
        }
        let head = self.collect(probe, k, &mut scratch.found)?;
        Ok(Hits::new(self, head, &scratch.found))
    }

    /// [`top_k`](Self::top_k) for many points, on this thread. `each` gets each point's position
    /// and hits, in order; an error ends the batch after the answers before it.
    ///
    /// On the tiered layout with `k` up to 32, it overlaps the cache misses of several points.
    #[inline]
    pub fn top_k_batch<P: Copy + Into<Point>>(
        &self,
        points: &[P],
        k: usize,
        scratch: &mut Scratch,
        each: impl FnMut(usize, Hits<'a, '_>),
    ) -> Result<(), Error> {
        batch::run(self, points, k, scratch, each)
    }

    /// The `k` best intervals that overlap the range, in O(log n + k log k) on the tiered layout.
    pub fn top_k_range<'s>(
        &self,
        from: impl Into<Point>,
        to: impl Into<Point>,
        k: usize,
        scratch: &'s mut Scratch,
    ) -> Result<Hits<'a, 's>, Error>
    where
        'a: 's,
    {
        scratch.found.ranks.clear();
        if let Some(overlap) = self.overlap(from.into(), to.into())? {
            self.collect_overlap(overlap, k, scratch)?;
        }
        scratch.found.load(self.index)?;
        Ok(Hits::new(self, Head::EMPTY, &scratch.found))
    }

    /// Every interval that contains `point`, lazily, for callers who filter and stop.
    pub fn best_first(&self, point: impl Into<Point>) -> Result<BestFirst<'a>, Error> {
        Ok(BestFirst::new(*self, self.probe(point.into())?, 0..0)?)
    }

    /// Every interval that overlaps the range, lazily.
    pub fn best_first_range(
        &self,
        from: impl Into<Point>,
        to: impl Into<Point>,
    ) -> Result<BestFirst<'a>, Error> {
        let overlap = self.overlap(from.into(), to.into())?;
        let (probe, starters) = overlap.map_or((None, 0..0), |all| (all.at_start, all.starters));
        Ok(BestFirst::new(*self, probe, starters)?)
    }

    /// How many intervals contain `point`, in O(log n).
    pub fn count(&self, point: impl Into<Point>) -> Result<u64, Error> {
        Ok(self.count_admitted(self.probe(point.into())?)?)
    }

    /// How many intervals overlap the range, in O(log n).
    pub fn count_range(&self, from: impl Into<Point>, to: impl Into<Point>) -> Result<u64, Error> {
        let places = self.index.rules.range(from.into(), to.into())?;
        Ok(self.count_admitted(places.and_then(|places| self.range_test(places)))?)
    }

    /// Cuts the range into the longest spans over which the `k` best intervals stay the same.
    pub fn timeline(
        &self,
        from: impl Into<Point>,
        to: impl Into<Point>,
        k: usize,
    ) -> Result<Timeline<'a>, Error> {
        Timeline::new(*self, from.into(), to.into(), k)
    }

    /// The first left end and the last right end, or `None` if no interval contains any point.
    pub fn extent(&self) -> Result<Option<(Value, Value)>, Error> {
        let (index, live) = (self.index, self.live());
        let Some(last) = live.clone().next_back() else { return Ok(None) };
        let left = index.by_left.end_at(index, live.start)?;
        let right = index.by_right.end_at(index, last)?;
        let hull = Hit::new(index, Record { left, right, ..Record::default() });
        Ok(Some((hull.left(), hull.right())))
    }

    /// The ranks that contain a point. They are also the group's positions in both end orders.
    #[inline]
    pub(crate) fn live(&self) -> Range<usize> {
        self.first as usize..self.live_end as usize
    }

    #[inline(always)]
    pub(crate) fn probe(&self, point: Point) -> Result<Option<Probe>, Error> {
        let rules = &self.index.rules;
        Ok(rules.probe(point.place(rules.axis)?))
    }

    /// The `k` best hits on any layout: a head, then those put into `found`.
    pub(crate) fn collect(
        &self,
        probe: Option<Probe>,
        k: usize,
        found: &mut Gathered,
    ) -> Checked<Head<'a>> {
        found.ranks.clear();
        let (head, mut tail) = layout::locate(self, probe)?;
        if let Some(want @ 1..) = k.checked_sub(head.len) {
            tail.more(self, want, true, &mut found.ranks)?;
            found.ranks.truncate(want);
            found.load(self.index)?;
        }
        Ok(head.take(k))
    }

    /// Appends the first `k` of `ranks` that pass `test`, or a few more.
    pub(crate) fn scan(
        &self,
        ranks: Range<usize>,
        test: Probe,
        k: usize,
        out: &mut Vec<Rank>,
    ) -> Checked<()> {
        const STEP: usize = 32;
        for start in ranks.clone().step_by(STEP) {
            if out.len() >= k {
                break;
            }
            let records =
                self.index.records.slice(&self.index.store, start..ranks.end.min(start + STEP))?;
            let (mut found, mut len) = ([Rank::NONE; STEP], 0);
            for (rank, record) in (start as u32..).zip(records) {
                found[len % STEP] = Rank(rank);
                len += usize::from(test.admits(record.left, record.right));
            }
            out.extend_from_slice(&found[..len]);
        }
        Ok(())
    }

    /// The first position in left order that starts after `place`.
    pub(crate) fn first_starter(&self, place: Place) -> Checked<usize> {
        self.index.by_left.partition(
            self.index,
            self.live(),
            self.index.rules.max_left(place, true),
        )
    }

    fn range_test(&self, [from, to]: [Place; 2]) -> Option<Probe> {
        let rules = &self.index.rules;
        let (max_left, min_right) = (rules.max_left(to, rules.closed)?, rules.min_right(from)?);
        Some(Probe { max_left, min_right })
    }

    fn overlap(&self, from: Point, to: Point) -> Result<Option<Overlap>, Error> {
        let index = self.index;
        let Some(places) = index.rules.range(from, to)? else { return Ok(None) };
        let Some(test) = self.range_test(places) else { return Ok(None) };
        let first = self.first_starter(places[0])?;
        let end = index.by_left.partition(index, self.live(), Some(test.max_left))?;
        Ok(Some(Overlap {
            at_start: index.rules.probe(places[0]),
            starters: first..end.max(first),
            test,
        }))
    }

    fn collect_overlap(&self, overlap: Overlap, k: usize, scratch: &mut Scratch) -> Checked<()> {
        let (ranks, buffers, live) = (&mut scratch.found.ranks, &mut scratch.buffers, self.live());
        // In a wide range the best intervals of all are mostly hits. The scan gives up after O(k).
        if overlap.starters.len() >= live.len() / DENSE {
            let end = live.start + live.len().min(k.saturating_mul(2 * DENSE));
            self.scan(live.start..end, overlap.test, k, ranks)?;
            ranks.truncate(k);
            if ranks.len() == k || end == live.end {
                return Ok(());
            }
            ranks.clear();
        }
        let mut stream = Stream::new(self, overlap.at_start, overlap.starters, buffers)?;
        while ranks.len() < k
            && let Some((rank, _)) = stream.next(self, buffers)?
        {
            ranks.push(rank);
        }
        Ok(())
    }

    /// Those that have started, less those that have ended.
    fn count_admitted(&self, test: Option<Probe>) -> Checked<u64> {
        let (index, Some(test)) = (self.index, test) else { return Ok(0) };
        let started = index.by_left.partition(index, self.live(), Some(test.max_left))?;
        let ended = index.by_right.partition(
            index,
            self.live(),
            test.min_right.0.checked_sub(1).map(Key),
        )?;
        Ok(started.saturating_sub(ended) as u64)
    }
}

impl fmt::Debug for Axis<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Axis").field("group", &self.group).finish_non_exhaustive()
    }
}
