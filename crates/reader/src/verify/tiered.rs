//! The tiered layout.

use std::ops::Range;

use topstab_format::{
    key::Key,
    records::{Rank, Window},
};

use super::{
    Check,
    tables::{best_first, ladder_keys, ranges},
};
use crate::{
    error::{Checked, Problem},
    layout::tiered::Directory,
};

/// Checks that each group's windows cover its axis in order, and calls `each` with the number of
/// every window and the live ranks of its group.
fn windows(
    check: &Check<'_>,
    directory: &Directory<'_>,
    mut each: impl FnMut(usize, &Range<usize>) -> Checked<()>,
) -> Checked<()> {
    let (starts, early) = (&directory.starts, directory.early.unchecked());
    let keys = ladder_keys(starts, early.len())?;
    for (own, (live, _)) in ranges(&directory.groups, early.len())?.zip(check.groups()) {
        let mut previous = None;
        for window in own {
            let is_flag = early[window] <= u8::from(check.index.rules.closed && previous.is_some());
            directory.early.require(is_flag, Problem::Mismatch, window)?;
            let start = (keys[window], early[window] == 0);
            let follows = previous.map_or(start.0 == Key::MIN, |previous| previous < start);
            starts.require(follows, Problem::Order, window)?;
            previous = Some(start);
            each(window, &live)?;
        }
    }
    Ok(())
}

/// Each entry of the first tier must be a true copy of its record.
pub(super) fn first(check: &Check<'_>) -> Checked<()> {
    let Some(tiered) = &check.index.layouts.tiered else { return Ok(()) };
    let (stored, records) = (tiered.windows.unchecked(), check.index.records.unchecked());
    windows(check, &tiered.first, |number, live| {
        if let Some(next) = stored.get(number + 1) {
            check.index.prefetch_records(&next.ranks);
        }
        let window = &stored[number];
        let used = window.ranks.iter().take_while(|&&rank| rank != Rank::NONE).count();
        let ranks = &window.ranks[..used];
        best_first(ranks, live).map_err(|problem| tiered.windows.fault_at(problem, number))?;
        let mut expected = Window::EMPTY;
        for (slot, &rank) in ranks.iter().enumerate() {
            let record = &records[rank.index()];
            (expected.lefts[slot], expected.rights[slot]) = (record.left, record.right);
            (expected.weights[slot], expected.rows[slot]) = (record.weight, record.row);
            expected.ranks[slot] = rank;
        }
        check.passed::<Window>(number);
        let is_copy = bytemuck::bytes_of(window) == bytemuck::bytes_of(&expected);
        tiered.windows.require(is_copy, Problem::Mismatch, number)
    })
}

pub(super) fn upper(check: &Check<'_>) -> Checked<()> {
    let mut passed = 0;
    for tier in check.index.layouts.tiered.iter().flat_map(|tiered| &tiered.upper) {
        // The windows come in the order of their numbers.
        let mut entries = ranges(&tier.offsets, tier.ranks.len())?;
        windows(check, &tier.directory, |_, live| {
            let own = entries.next().unwrap_or_default();
            passed += own.len();
            check.passed::<Rank>(passed);
            best_first(&tier.ranks.unchecked()[own.clone()], live)
                .map_err(|problem| tier.ranks.fault_at(problem, own.start))
        })?;
    }
    Ok(())
}
