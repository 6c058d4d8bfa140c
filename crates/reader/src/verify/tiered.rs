//! The tiered layout.

use topstab_format::{
    records::{Rank, Window},
    sieve::Sieve,
};

use super::{
    Check,
    tables::{best_first, ranges, stretches},
};
use crate::error::{Checked, Problem};

/// Each entry of the first tier must be a true copy of its record.
pub(super) fn first(check: &Check<'_>) -> Checked<()> {
    let Some(tiered) = &check.index.layouts.tiered else { return Ok(()) };
    let (stored, records) = (tiered.windows.unchecked(), check.index.records.unchecked());
    stretches(check, &tiered.first, |number, _, live| {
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
        tiered.windows.require(is_copy, Problem::Mismatch, number)?;
        let Some((sieves, shift)) = &tiered.sieves else { return Ok(()) };
        let agrees = sieves.unchecked()[number] == Sieve::of(window, *shift);
        sieves.require(agrees, Problem::Mismatch, number)
    })
}

pub(super) fn upper(check: &Check<'_>) -> Checked<()> {
    let mut passed = 0;
    for tier in check.index.layouts.tiered.iter().flat_map(|tiered| &tiered.upper) {
        let tier = &tier.windows;
        // The windows come in the order of their numbers.
        let mut entries = ranges(&tier.offsets, tier.ranks.len())?;
        stretches(check, &tier.directory, |_, _, live| {
            let own = entries.next().unwrap_or_default();
            passed += own.len();
            check.passed::<Rank>(passed);
            best_first(&tier.ranks.unchecked()[own.clone()], live)
                .map_err(|problem| tier.ranks.fault_at(problem, own.start))
        })?;
    }
    Ok(())
}
