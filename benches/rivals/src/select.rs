//! Two ways to pick the best ranks out of all that contain a point.

use crate::rival::CUTOFF;

/// The methods of a rival that has one way to list ranks.
pub const METHODS: &[&str] = &["select", CUTOFF];

/// Leaves the `k` smallest, in order.
#[inline]
pub fn select(ranks: &mut Vec<u32>, k: usize) {
    if ranks.len() > k {
        ranks.select_nth_unstable(k - 1);
        ranks.truncate(k);
    }
    ranks.sort_unstable();
}

/// Selects whenever a small buffer fills, and from then on refuses ranks past the `k`-th.
pub struct Cutoff<'a> {
    best: &'a mut Vec<u32>,
    k: usize,
    bar: u32,
}

impl<'a> Cutoff<'a> {
    #[inline]
    pub fn new(best: &'a mut Vec<u32>, k: usize) -> Self {
        Self { best, k, bar: u32::MAX }
    }

    /// Says whether the rank may be among the best.
    #[inline(always)]
    pub fn offer(&mut self, rank: u32) -> bool {
        let hopeful = rank < self.bar;
        if hopeful {
            self.best.push(rank);
            if self.best.len() >= 3 * self.k + 16 {
                self.bar = shrink(self.best, self.k);
            }
        }
        hopeful
    }

    #[inline]
    pub fn offer_all(&mut self, ranks: &[u32]) {
        for chunk in ranks.chunks(16) {
            // Not `any`: without an early exit the test is one vector comparison.
            if chunk.iter().fold(false, |found, &rank| found | (rank < self.bar)) {
                for &rank in chunk {
                    self.offer(rank);
                }
            }
        }
    }

    #[inline]
    pub fn finish(self) {
        select(self.best, self.k);
    }
}

#[inline(never)]
fn shrink(ranks: &mut Vec<u32>, k: usize) -> u32 {
    let last = *ranks.select_nth_unstable(k - 1).1;
    ranks.truncate(k);
    last
}

/// Applies one of [`METHODS`] to runs of ranks.
#[inline]
pub fn from_runs<'a>(
    method: usize,
    runs: impl Iterator<Item = &'a [u32]>,
    k: usize,
    best: &mut Vec<u32>,
) {
    if method == 0 {
        runs.for_each(|run| best.extend_from_slice(run));
        select(best, k);
    } else {
        let mut cutoff = Cutoff::new(best, k);
        runs.for_each(|run| cutoff.offer_all(run));
        cutoff.finish();
    }
}
