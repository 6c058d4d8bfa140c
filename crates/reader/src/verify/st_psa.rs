//! The ST-PSA layout, against a sweep over the two orders of the ends.

use std::ops::Range;

use topstab_format::{key::Key, records::Rank};

use super::{
    Check,
    tables::{best_first, ladder_keys, ranges},
};
use crate::{
    error::{Checked, Problem},
    shared::EndOrder,
};

/// Stands for a set of ranks, so that the sweep needs no heap.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Tally {
    count: u32,
    sum: u32,
}

impl Tally {
    fn of(ranks: &[Rank]) -> Self {
        let sum = ranks.iter().fold(0, |sum: u32, rank| sum.wrapping_add(rank.0));
        Self { count: ranks.len() as u32, sum }
    }

    fn without(self, part: Self) -> Self {
        Self { count: self.count.wrapping_sub(part.count), sum: self.sum.wrapping_sub(part.sum) }
    }

    /// Takes in the intervals of `order` that come next and have the end `key`.
    fn advance(
        &mut self,
        check: &Check<'_>,
        order: &EndOrder<'_>,
        live: &Range<usize>,
        key: Key,
    ) -> Checked<()> {
        for position in live.start + self.count as usize..live.end {
            let (end, rank) = check.end_at(order, live, position)?;
            if end != key {
                break;
            }
            *self = Self { count: self.count + 1, sum: self.sum.wrapping_add(rank.0) };
        }
        Ok(())
    }
}

pub(super) fn slabs(check: &Check<'_>) -> Checked<()> {
    let index = check.index;
    let Some(psa) = &index.layouts.st_psa else { return Ok(()) };
    psa.offsets.require(psa.offsets.len() % 2 == 1, Problem::Length, 0)?;
    let keys = ladder_keys(&psa.endpoints, psa.offsets.len() / 2)?;
    let mut arrays = ranges(&psa.offsets, psa.ranks.len())?;
    for (own, (live, _)) in ranges(&psa.groups, keys.len())?.zip(check.groups()) {
        let opens = keys[own.clone()].first() == Some(&Key::MIN);
        psa.endpoints.require(opens, Problem::Order, own.start)?;
        let (mut started, mut ended) = (Tally::default(), Tally::default());
        for endpoint in own.clone() {
            let (key, ended_before) = (keys[endpoint], ended);
            let follows = endpoint == own.start || keys[endpoint - 1] < key;
            psa.endpoints.require(follows, Problem::Order, endpoint)?;
            let passed = (started.count, ended.count);
            started.advance(check, &index.by_left, &live, key)?;
            ended.advance(check, &index.by_right, &live, key)?;
            let is_an_end = endpoint == own.start || passed != (started.count, ended.count);
            psa.endpoints.require(is_an_end, Problem::Mismatch, endpoint)?;
            for gone in [if index.rules.closed { ended_before } else { ended }, ended] {
                let array = arrays.next().unwrap_or_default();
                let ranks = &psa.ranks.unchecked()[array.clone()];
                best_first(ranks, &live)
                    .map_err(|problem| psa.ranks.fault_at(problem, array.start))?;
                let is_whole = Tally::of(ranks) == started.without(gone);
                psa.ranks.require(is_whole, Problem::Mismatch, array.start)?;
                check.passed::<Rank>(array.end);
            }
        }
        let has_all = [started, ended].iter().all(|side| side.count as usize == live.len());
        psa.endpoints.require(has_all, Problem::Mismatch, own.end - 1)?;
    }
    Ok(())
}
