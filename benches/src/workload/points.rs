//! Query points, the same in every run.

use std::{collections::HashSet, iter};

use fastrand::Rng;
use topstab_rivals::rival::Interval;

/// Where points fall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Distribution {
    /// Anywhere between the extreme ends; distinct, if the axis has room.
    Uniform,
    /// On either end of any interval, so that points follow the data's density.
    Endpoints,
}

/// The least left end and the greatest right end.
pub fn extent(intervals: &[Interval]) -> (i32, i32) {
    let widen = |(low, high): (i32, i32), it: &Interval| (low.min(it.left), high.max(it.right));
    intervals.iter().fold((i32::MAX, i32::MIN), widen)
}

impl Distribution {
    /// Both distributions.
    pub const ALL: [Self; 2] = [Self::Uniform, Self::Endpoints];

    /// The name in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Endpoints => "endpoints",
        }
    }

    /// Draws `count` points, in no order. There must be an interval.
    pub fn points(self, intervals: &[Interval], count: usize) -> Vec<i32> {
        let mut rng = Rng::with_seed(4);
        if self == Self::Endpoints {
            let draw = || {
                let interval = intervals[rng.usize(..intervals.len())];
                if rng.bool() { interval.left } else { interval.right }
            };
            return iter::repeat_with(draw).take(count).collect();
        }
        let (low, high) = extent(intervals);
        let crowded = (high.abs_diff(low) as usize) < count;
        let mut seen = HashSet::with_capacity(count);
        let draws = iter::repeat_with(|| rng.i32(low..=high));
        draws.filter(|&point| crowded || seen.insert(point)).take(count).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_fall_where_they_should() {
        let intervals = [Interval { left: 5, right: 205, weight: 0 }];
        let distinct = |distribution: Distribution, count| {
            HashSet::<i32>::from_iter(distribution.points(&intervals, count))
        };
        assert_eq!(distinct(Distribution::Uniform, 200).len(), 200);
        assert_eq!(distinct(Distribution::Uniform, 9000), HashSet::from_iter(5..=205));
        assert_eq!(distinct(Distribution::Endpoints, 200), HashSet::from([5, 205]));
    }
}
