//! The order in which a sweep along the axis meets the intervals' ends.

use std::{hint::select_unpredictable, ops::Range};

use bytemuck::{Pod, Zeroable};
use topstab_format::{geometry::SAMPLE_STEP, key::Key, records::Rank};

use crate::{
    Bounds,
    ranked::{Interval, LEFT, RIGHT, Ranked},
    sort,
};

const ENTERS: u8 = 1;
const ENDS_SLAB: u8 = 2;
/// About how many left ends one thread merges at a time.
const PIECE: usize = 1 << 14;

pub(crate) struct Events {
    /// The left order, then the right order.
    orders: Vec<Rank>,
    /// The key at every [`SAMPLE_STEP`]th place of each order.
    pub samples: [Vec<Key>; 2],
    /// The most intervals that contain one point.
    pub max_depth: usize,
    /// How many do so at the average end.
    pub mean_depth: u64,
    /// How the two orders interleave: two steps for each rank.
    steps: Vec<u8>,
}

/// An interval enters or leaves the set of those that contain the sweep's point.
#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub rank: Rank,
    pub enters: bool,
    /// Whether the next event lies further along the axis, so that a point sees the set as it is.
    pub ends_slab: bool,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed(4))]
struct End {
    key: Key,
    rank: Rank,
}

impl Events {
    /// Sorts the ends in `spare`, which is as long as the intervals.
    pub fn new(ranked: &Ranked, spare: Vec<Interval>) -> Self {
        const WORDS: usize = size_of::<End>() / size_of::<Rank>();
        let len = ranked.intervals.len();
        let ranges: Vec<_> = ranked.live_ranges().collect();
        let mut words: Vec<Rank> = bytemuck::cast_vec(spare);
        let (lefts, rights) =
            bytemuck::cast_slice_mut(&mut words[..2 * len * WORDS]).split_at_mut(len);
        sort_ends::<LEFT>(ranked, &ranges, lefts);
        sort_ends::<RIGHT>(ranked, &ranges, rights);

        let mut steps = vec![0; 2 * len];
        let (max_depth, depth_sum) = merge([lefts, rights], &ranges, ranked.bounds, &mut steps);
        let sample = |ends: &[End]| ends.iter().step_by(SAMPLE_STEP).map(|end| end.key).collect();
        let samples = rayon::join(|| sample(lefts), || sample(rights)).into();

        for position in 0..2 * len {
            words[position] = words[(position + 1) * WORDS - 1];
        }
        words.truncate(2 * len);
        words.shrink_to_fit();
        let mean_depth = depth_sum / (2 * len as u64).max(1);
        Self { orders: words, samples, max_depth, mean_depth, steps }
    }

    /// Each group's live ranks by one end; ties are in rank order.
    pub fn order(&self, side: usize) -> &[Rank] {
        let len = self.orders.len() / 2;
        &self.orders[side * len..][..len]
    }

    /// The events of the group whose live ranks are `range`.
    #[inline]
    pub fn of(&self, range: Range<usize>) -> impl Iterator<Item = Event> {
        let orders = &self.orders[..];
        let (mut entering, mut leaving) = (range.start, orders.len() / 2 + range.start);
        self.steps[2 * range.start..2 * range.end].iter().map(move |step| {
            let enters = step & ENTERS != 0;
            let rank = orders[select_unpredictable(enters, entering, leaving)];
            entering += usize::from(enters);
            leaving += usize::from(!enters);
            Event { rank, enters, ends_slab: step & ENDS_SLAB != 0 }
        })
    }
}

fn sort_ends<const SIDE: usize>(ranked: &Ranked, ranges: &[Range<usize>], out: &mut [End]) {
    let end_of = |position: usize| {
        let rank = Rank(position as u32);
        End { key: ranked.end(rank, SIDE), rank }
    };
    sort::sort_ranges(out, ranges, end_of, |end| end.key);
    for pair in ranked.groups.windows(2) {
        for rank in (pair[0].live_end.0..pair[1].first.0).map(Rank) {
            out[rank.index()] = End { key: Key(0), rank };
        }
    }
}

/// The maximum and the sum of the depths after each step.
type Depths = (usize, u64);

fn combine(a: Depths, b: Depths) -> Depths {
    (a.0.max(b.0), a.1.saturating_add(b.1))
}

/// Merges each group's sorted ends into its part of `steps`.
fn merge(
    [lefts, rights]: [&[End]; 2],
    groups: &[Range<usize>],
    bounds: Bounds,
    steps: &mut [u8],
) -> Depths {
    let depths = groups.iter().map(|range| {
        let ends = [&lefts[range.clone()], &rights[range.clone()]];
        interleave(ends, 0, bounds, &mut steps[2 * range.start..2 * range.end])
    });
    depths.fold((0, 0), combine)
}

/// Merges the ends of a stretch of the axis at whose start `depth` intervals are live.
fn interleave(
    [lefts, rights]: [&[End]; 2],
    depth: usize,
    bounds: Bounds,
    steps: &mut [u8],
) -> Depths {
    // The halves part before a key, so no slab lies in both.
    if lefts.len() > PIECE {
        let middle = lefts[lefts.len() / 2].key;
        let [(early_lefts, late_lefts), (early_rights, late_rights)] = [lefts, rights]
            .map(|ends| ends.split_at(ends.partition_point(|end| { end.key } < middle)));
        if !early_lefts.is_empty() {
            let (early, late) = steps.split_at_mut(early_lefts.len() + early_rights.len());
            let late_depth = depth + early_lefts.len() - early_rights.len();
            let (early, late) = rayon::join(
                || interleave([early_lefts, early_rights], depth, bounds, early),
                || interleave([late_lefts, late_rights], late_depth, bounds, late),
            );
            return combine(early, late);
        }
    }
    // A closed interval leaves just after its right end; a half-open one leaves at it.
    let closed = bounds == Bounds::Closed;
    let key_at = |ends: &[End], at: usize| ends.get(at).map_or(i64::MAX, |end| end.key.0);
    let (mut entered, mut left, mut max, mut sum) = (0, 0, 0, 0);
    let mut previous = None;
    for at in 0..steps.len() {
        let (next_left, next_right) = (key_at(lefts, entered), key_at(rights, left));
        let first = (next_left < next_right) | (closed & (next_left == next_right));
        let enters = (entered < lefts.len()) & (first | (left == rights.len()));
        let place = (select_unpredictable(enters, next_left, next_right), closed & !enters);
        steps[at] = ENDS_SLAB | u8::from(enters);
        if let Some((last_key, last_after)) = previous.replace(place) {
            let same = (last_key == place.0) & (last_after == place.1);
            steps[at - 1] ^= ENDS_SLAB * u8::from(same);
        }
        entered += usize::from(enters);
        left += usize::from(!enters);
        max = max.max(depth + entered - left);
        sum += (depth + entered - left) as u64;
    }
    (max, sum)
}
