//! The groups and their records.

use std::ops::Range;

use topstab_format::{key::Key, records::Record};

use super::Check;
use crate::{
    Index, Kind, Order,
    error::{Checked, Problem},
    store::Store,
};

/// The rows that one pass over the records looks at. This bounds the heap at 8 MiB.
const ROWS_PER_PASS: usize = 64 << 20;
/// Records between two reports of progress.
const STEP: usize = 4096;

/// The groups must cut the records and the names into consecutive ranges, in the names' order.
pub(super) fn groups(index: &Index<'_>, store: &Store<'_>) -> Checked<()> {
    let (groups, table) = (&index.groups, &index.groups.entries);
    let entries = table.unchecked();
    let (opening, closing) = (entries[0], entries[groups.len()]);
    table.require(opening.name == 0 && opening.first.0 == 0, Problem::Reference, 0)?;
    let closes = closing.name == groups.names.len() as u64
        && closing.first.index() == index.records.len()
        && closing.live_end == closing.first;
    table.require(closes, Problem::Length, groups.len())?;
    for (group, pair) in entries.windows(2).enumerate() {
        let ascends = [pair[0].first, pair[0].live_end, pair[1].first].is_sorted();
        table.require(ascends && pair[0].name <= pair[1].name, Problem::Order, group)?;
    }
    let mut previous = None;
    for (group, entry) in entries[..groups.len()].iter().enumerate() {
        let name = Some(groups.name(store, group)?);
        groups.names.require(previous < name, Problem::Order, entry.name as usize)?;
        previous = name;
    }
    Ok(())
}

impl Check<'_> {
    /// For each group, the ranks that contain a point and those that do not.
    pub(super) fn groups(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        self.index.groups.entries.unchecked().windows(2).map(|pair| {
            let live_end = pair[0].live_end.index();
            (pair[0].first.index()..live_end, live_end..pair[1].first.index())
        })
    }
}

/// Each record must be an interval of its group, and worse than the one before.
pub(super) fn order(check: &Check<'_>) -> Checked<()> {
    let (index, rules, records) = (check.index, check.index.rules, &check.index.records);
    let flip = if index.schema().order == Order::Largest { !0 } else { 0 };
    let is_nan = |key: Key, kind| (kind == Kind::Float) & key.to_f64().is_nan();
    let mut missing_weights = 0;
    for (group, (live, empty)) in (0..).zip(check.groups()) {
        for (ranks, is_live) in [(live, true), (empty, false)] {
            let mut previous = None;
            for (rank, record) in ranks.clone().zip(&records.unchecked()[ranks]) {
                let [left, right] =
                    [record.left, record.right].map(|end| end.canonical(rules.axis));
                let is_missing = Some(record.weight) == rules.reserved.weight;
                let is_valid = (left <= right)
                    & (is_live == (rules.closed | (left < right)))
                    & !(is_nan(left, rules.axis) | is_nan(right, rules.axis))
                    & (is_missing | !is_nan(record.weight, rules.weight));
                records.require(is_valid, Problem::Interval, rank)?;
                let belongs =
                    record.group == group && u64::from(record.row.0) < index.summary().rows;
                records.require(belongs, Problem::Reference, rank)?;
                // Empty intervals are in row order, whatever they weigh.
                let weight = (record.weight.canonical(rules.weight).0 ^ flip) as u64 ^ (1 << 63);
                let class = u128::from(is_missing) << 64 | u128::from(weight);
                let place = Some((class * u128::from(is_live)) << 32 | u128::from(record.row.0));
                records.require(previous < place, Problem::Order, rank)?;
                previous = place;
                missing_weights += u64::from(is_missing);
                if rank % STEP == 0 {
                    check.passed::<Record>(rank);
                }
            }
        }
    }
    records.require(missing_weights == index.summary().missing_weights, Problem::Mismatch, 0)
}

/// No row may have two records.
pub(super) fn rows(check: &Check<'_>) -> Checked<()> {
    let records = &check.index.records;
    let rows = check.index.summary().rows as usize;
    for first in (0..rows).step_by(ROWS_PER_PASS) {
        let mut seen = vec![0u64; (rows - first).min(ROWS_PER_PASS).div_ceil(64)];
        for (rank, record) in records.unchecked().iter().enumerate() {
            let row = (record.row.0 as usize).wrapping_sub(first);
            if let Some(word) = seen.get_mut(row / 64) {
                records.require(*word >> (row % 64) & 1 == 0, Problem::Mismatch, rank)?;
                *word |= 1 << (row % 64);
            }
        }
    }
    Ok(())
}
