//! The ST-PSA layout: for each slab, every interval over it, best first.
//!
//! The slabs cover every endpoint and gap; neighbours with the same intervals are one slab. The
//! arrays can be quadratic in the rows, so they are counted first and streamed afterwards.

use std::sync::Arc;

use topstab_format::{records::Rank, section::ST_PSA};

use crate::{
    Result,
    directory::{Directory, Start},
    part::{Part, Sorted},
    ranked::{LEFT, RIGHT},
    sink::Sink,
};

/// For each group, how many intervals enter and leave at the start of each slab.
#[derive(Default)]
struct Changes {
    counts: Vec<[u32; 2]>,
    group_ends: Vec<usize>,
}

pub(crate) fn plan(Sorted { ranked, events }: &Sorted) -> Vec<Part> {
    let (mut directory, mut changes) = (Directory::new(), Changes::default());
    for range in ranked.live_ranges() {
        directory.push(Start::OF_AXIS);
        changes.counts.push([0, 0]);
        let mut counts = [0, 0];
        for event in events.of(range) {
            counts[if event.enters { LEFT } else { RIGHT }] += 1;
            if event.ends_slab
                && let Some(start) = Start::after(event, ranked)
            {
                if start == Start::OF_AXIS {
                    changes.counts.pop();
                } else {
                    directory.push(start);
                }
                changes.counts.push(std::mem::take(&mut counts));
            }
        }
        directory.end_group();
        changes.group_ends.push(directory.len());
    }
    let (slabs, entries) = (directory.len() as u64, changes.offsets().last().unwrap_or(0));
    let changes = Arc::new(changes);
    let for_offsets = changes.clone();
    let mut parts = directory.into_parts(ST_PSA);
    parts.push(Part::new::<u64>(ST_PSA.offsets, slabs + 1, move |_, sink| {
        for_offsets.offsets().try_for_each(|offset| sink.put(&[offset]))
    }));
    parts.push(Part::new::<Rank>(ST_PSA.ranks, entries, move |sorted, sink| {
        changes.write_arrays(sorted, sink)
    }));
    parts
}

impl Changes {
    fn groups(&self) -> impl Iterator<Item = &[[u32; 2]]> {
        let mut start = 0;
        self.group_ends
            .iter()
            .map(move |&end| &self.counts[std::mem::replace(&mut start, end)..end])
    }

    /// Where each slab's array starts, and where the last one ends.
    fn offsets(&self) -> impl Iterator<Item = u64> {
        let depths = self.groups().flat_map(|counts| {
            counts.iter().scan(0, |live, &[entering, leaving]| {
                *live = *live + entering - leaving;
                Some(*live)
            })
        });
        std::iter::once(0).chain(depths).scan(0u64, |total, depth| {
            *total = total.saturating_add(depth.into());
            Some(*total)
        })
    }

    fn write_arrays(&self, sorted: &Sorted, sink: &mut Sink<'_>) -> Result<()> {
        let mut live = Vec::new();
        for (range, slabs) in sorted.ranked.live_ranges().zip(self.groups()) {
            let mut orders = [LEFT, RIGHT].map(|side| &sorted.events.order(side)[range.clone()]);
            live.clear();
            for counts in slabs {
                let [entering, leaving] = [LEFT, RIGHT].map(|side| {
                    let (now, later) = orders[side].split_at(counts[side] as usize);
                    orders[side] = later;
                    now
                });
                insert_sorted(&mut live, entering);
                remove_sorted(&mut live, leaving);
                sink.put(&live)?;
            }
        }
        Ok(())
    }
}

/// Merges from the back, so that each rank moves once.
fn insert_sorted(live: &mut Vec<Rank>, ranks: &[Rank]) {
    let mut end = live.len();
    live.extend_from_slice(ranks);
    for (earlier, &rank) in ranks.iter().enumerate().rev() {
        let at = live[..end].partition_point(|&other| other < rank);
        live.copy_within(at..end, at + earlier + 1);
        live[at + earlier] = rank;
        end = at;
    }
}

fn remove_sorted(live: &mut Vec<Rank>, ranks: &[Rank]) {
    let mut start = 0;
    for (removed, &rank) in ranks.iter().chain([&Rank::NONE]).enumerate() {
        let at = start + live[start..].partition_point(|&other| other < rank);
        if removed > 0 {
            live.copy_within(start..at, start - removed);
        }
        start = at + 1;
    }
    live.truncate(live.len() - ranks.len());
}
