//! The order in which a sweep along the axis meets the intervals' ends.

use std::ops::Range;

use topstab_format::{geometry::SAMPLE_STEP, key::Key, records::Rank};

use crate::{
    Bounds,
    ranked::{LEFT, RIGHT, Ranked},
    sort,
};

const ENTERS: u8 = 1;
const ENDS_SLAB: u8 = 2;

pub(crate) struct Events {
    /// Each group's live ranks by left end and by right end; ties are in rank order.
    pub orders: [Vec<Rank>; 2],
    /// The key at every [`SAMPLE_STEP`]th place of each order.
    pub samples: [Vec<Key>; 2],
    /// The most intervals that contain one point.
    pub max_depth: usize,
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

impl Events {
    pub fn new(ranked: &Ranked) -> Self {
        let len = ranked.ends.len();
        let ranges: Vec<_> = ranked.live_ranges().collect();
        let sorted = |side| {
            let (mut items, mut keys) = (sort::identity(len), bytemuck::zeroed_vec(len));
            sort::sort_ranges(&mut items, &mut keys, &ranges, &|rank| ranked.end(Rank(rank), side));
            (bytemuck::cast_vec(sort::into_indices(items)), keys)
        };
        let ((by_left, lefts), (by_right, rights)) = rayon::join(|| sorted(LEFT), || sorted(RIGHT));

        let mut steps = vec![0; 2 * len];
        let depths = ranges.into_iter().map(|range| {
            let steps = &mut steps[2 * range.start..2 * range.end];
            interleave(&lefts[range.clone()], &rights[range], ranked.bounds, steps)
        });
        let max_depth = depths.max().unwrap_or(0);
        let samples =
            [lefts, rights].map(|keys| keys.iter().copied().step_by(SAMPLE_STEP).collect());
        Self { orders: [by_left, by_right], samples, max_depth, steps }
    }

    /// The events of the group whose live ranks are `range`.
    #[inline]
    pub fn of(&self, range: Range<usize>) -> impl Iterator<Item = Event> {
        let [lefts, rights] = self.orders.each_ref().map(|order| &order[range.clone()]);
        let (mut entered, mut left) = (0, 0);
        self.steps[2 * range.start..2 * range.end].iter().map(move |step| {
            let enters = step & ENTERS != 0;
            // Load both and pick one: which it is cannot be predicted.
            let both = (lefts[entered.min(lefts.len() - 1)], rights[left]);
            entered += usize::from(enters);
            left += usize::from(!enters);
            let rank = std::hint::select_unpredictable(enters, both.0, both.1);
            Event { rank, enters, ends_slab: step & ENDS_SLAB != 0 }
        })
    }
}

/// Merges one group's sorted ends into `steps`, and gives its greatest depth.
fn interleave(lefts: &[Key], rights: &[Key], bounds: Bounds, steps: &mut [u8]) -> usize {
    // A closed interval leaves just after its right end; a half-open one leaves at it.
    let closed = bounds == Bounds::Closed;
    let (mut entered, mut left, mut depth) = (0, 0, 0);
    let mut previous = None;
    for at in 0..steps.len() {
        let (next_left, next_right) = (lefts[entered.min(lefts.len() - 1)], rights[left]);
        let first = (next_left < next_right) | (closed & (next_left == next_right));
        let enters = (entered < lefts.len()) & first;
        let key = std::hint::select_unpredictable(enters, next_left, next_right);
        let place = (key, closed & !enters);
        steps[at] = ENDS_SLAB | u8::from(enters);
        if let Some((last_key, last_after)) = previous.replace(place) {
            let same = (last_key == place.0) & (last_after == place.1);
            steps[at - 1] ^= ENDS_SLAB * u8::from(same);
        }
        entered += usize::from(enters);
        left += usize::from(!enters);
        depth = depth.max(entered - left);
    }
    depth
}
