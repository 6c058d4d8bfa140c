//! The paper's sequential scan: best first, until `k` are found.

use crate::rival::{Ranked, Rival};

const CHUNK: usize = 64;

pub struct Scan {
    lefts: Vec<i32>,
    rights: Vec<i32>,
}

impl Scan {
    pub fn new(ranked: &Ranked) -> Self {
        let (lefts, rights) = ranked.by_rank.iter().map(|(_, it)| (it.left, it.right)).unzip();
        Self { lefts, rights }
    }
}

impl Rival for Scan {
    fn methods(&self) -> &'static [&'static str] {
        &["chunks"]
    }

    fn top_k(&mut self, _: usize, point: i32, k: usize, best: &mut Vec<u32>) {
        let chunks = self.lefts.chunks(CHUNK).zip(self.rights.chunks(CHUNK));
        for (first, (lefts, rights)) in (0u32..).step_by(CHUNK).zip(chunks) {
            let inside = || lefts.iter().zip(rights).map(|(&l, &r)| (l <= point) & (point <= r));
            // Without an early exit the test of a chunk vectorizes.
            if inside().fold(false, |found, inside| found | inside) {
                best.extend((first..).zip(inside()).filter(|hit| hit.1).map(|hit| hit.0));
                if best.len() >= k {
                    return best.truncate(k);
                }
            }
        }
    }
}
