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
        let merge = || {
            let depths = ranges.iter().map(|range| {
                let steps = &mut steps[2 * range.start..2 * range.end];
                interleave(&lefts[range.clone()], &rights[range.clone()], ranked.bounds, steps)
            });
            depths.fold((0, 0u64), |(max, sum), group| {
                (group.0.max(max), sum.saturating_add(group.1))
            })
        };
        let sample = |ends: &[End]| ends.iter().step_by(SAMPLE_STEP).map(|end| end.key).collect();
        let ((max_depth, depth_sum), samples) =
            rayon::join(merge, || [sample(lefts), sample(rights)]);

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

/// Merges one group's sorted ends into `steps`, and gives the maximum and the sum of its depths.
fn interleave(lefts: &[End], rights: &[End], bounds: Bounds, steps: &mut [u8]) -> (usize, u64) {
    // A closed interval leaves just after its right end; a half-open one leaves at it.
    let closed = bounds == Bounds::Closed;
    let (mut entered, mut left, mut depth, mut sum) = (0, 0, 0, 0);
    let mut previous = None;
    for at in 0..steps.len() {
        let (next_left, next_right) =
            (lefts[entered.min(lefts.len() - 1)].key.0, rights[left].key.0);
        let first = (next_left < next_right) | (closed & (next_left == next_right));
        let enters = (entered < lefts.len()) & first;
        let place = (select_unpredictable(enters, next_left, next_right), closed & !enters);
        steps[at] = ENDS_SLAB | u8::from(enters);
        if let Some((last_key, last_after)) = previous.replace(place) {
            let same = (last_key == place.0) & (last_after == place.1);
            steps[at - 1] ^= ENDS_SLAB * u8::from(same);
        }
        entered += usize::from(enters);
        left += usize::from(!enters);
        depth = depth.max(entered - left);
        sum += (entered - left) as u64;
    }
    (depth, sum)
}
