//! The published crates, each behind every call of its own that suits a point.

use coitrees::{GenericInterval, IntervalTree};
use rust_lapper::Lapper;
use superintervals::IntervalMap;

use crate::{
    rival::{Ranked, Rival},
    select::{Cutoff, METHODS, select},
};

pub struct SuperIntervals {
    map: IntervalMap<u32>,
    found: Vec<u32>,
}

impl SuperIntervals {
    pub fn new(ranked: &Ranked) -> Self {
        let mut map = IntervalMap::new();
        map.reserve(ranked.rows().len());
        ranked.rows().for_each(|(left, right, rank)| map.add(left, right, rank));
        map.build();
        Self { map, found: Vec::new() }
    }
}

impl Rival for SuperIntervals {
    fn methods(&self) -> &'static [&'static str] {
        &["values, select", "stabbed, select", "values, cutoff", "iterator, cutoff"]
    }

    #[inline]
    fn top_k(&mut self, method: usize, point: i32, k: usize, best: &mut Vec<u32>) {
        match method {
            0 => self.map.search_values(point, point, best),
            1 => self.map.search_stabbed(point, best),
            2 => {
                self.found.clear();
                self.map.search_values(point, point, &mut self.found);
                Cutoff::new(best, k).offer_all(&self.found);
            }
            _ => {
                let mut cutoff = Cutoff::new(best, k);
                self.map.search_values_iter(point, point).for_each(|&rank| _ = cutoff.offer(rank));
            }
        }
        select(best, k);
    }
}

pub struct CoiTree<T>(T);

pub fn coitree<T: for<'a> IntervalTree<'a, Metadata = u32>>(ranked: &Ranked) -> CoiTree<T> {
    let rows = ranked.rows().map(|(left, right, rank)| coitrees::Interval::new(left, right, rank));
    CoiTree(T::new(&rows.collect::<Vec<_>>()))
}

impl<T: for<'a> IntervalTree<'a, Metadata = u32>> Rival for CoiTree<T> {
    fn methods(&self) -> &'static [&'static str] {
        METHODS
    }

    #[inline]
    fn top_k(&mut self, method: usize, point: i32, k: usize, best: &mut Vec<u32>) {
        if method == 0 {
            self.0.query(point, point, |found| best.push(*found.metadata()));
        } else {
            let mut cutoff = Cutoff::new(best, k);
            self.0.query(point, point, |found| _ = cutoff.offer(*found.metadata()));
        }
        select(best, k);
    }
}

/// Its intervals are half-open, and it finds AVX2 at run time.
pub fn lapper(ranked: &Ranked) -> Lapper<i32, u32> {
    let interval = |(start, right, val)| rust_lapper::Interval { start, stop: right + 1, val };
    Lapper::new(ranked.rows().map(interval).collect())
}

impl Rival for Lapper<i32, u32> {
    fn methods(&self) -> &'static [&'static str] {
        METHODS
    }

    #[inline]
    fn top_k(&mut self, method: usize, point: i32, k: usize, best: &mut Vec<u32>) {
        let ranks = self.find(point, point + 1).map(|found| found.val);
        if method == 0 {
            ranks.for_each(|rank| best.push(rank));
        } else {
            let mut cutoff = Cutoff::new(best, k);
            ranks.for_each(|rank| _ = cutoff.offer(rank));
        }
        select(best, k);
    }
}
