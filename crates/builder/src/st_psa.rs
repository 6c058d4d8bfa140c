//! The ST-PSA layout: for each slab, every interval over it, best first.
//!
//! The arrays can be quadratic in the rows, so they are counted first and streamed afterwards.

use std::sync::Arc;

use topstab_format::{key::Key, records::Rank, section::SectionKind::*};

use crate::{
    Bounds, Result, ladder,
    part::{Part, Sorted},
    ranked::{LEFT, RIGHT},
    sink::Sink,
};

/// The distinct endpoints of all groups. Each has two slabs: itself, and the gap after it.
struct Endpoints {
    keys: Vec<Key>,
    /// How many intervals start and end at each.
    counts: Vec<[u32; 2]>,
    /// Where each group's endpoints start.
    groups: Vec<u64>,
    bounds: Bounds,
}

pub(crate) fn plan(sorted: &Sorted) -> Vec<Part> {
    let endpoints = Arc::new(Endpoints::new(sorted));
    let len = endpoints.keys.len();
    let entries = endpoints.offsets().last().unwrap_or(0);
    let [for_keys, for_offsets] = [endpoints.clone(), endpoints.clone()];
    vec![
        Part::held(PsaGroups, endpoints.groups.clone()),
        Part::new::<Key>(PsaEndpoints, ladder::stored_keys(len), move |_, sink| {
            ladder::write(&for_keys.keys, sink)
        }),
        Part::new::<u64>(PsaOffsets, 2 * len as u64 + 1, move |_, sink| {
            for_offsets.offsets().try_for_each(|offset| sink.put(&[offset]))
        }),
        Part::new::<Rank>(PsaRanks, entries, move |sorted, sink| {
            endpoints.write_arrays(sorted, sink)
        }),
    ]
}

impl Endpoints {
    fn new(Sorted { ranked, events }: &Sorted) -> Self {
        let (mut keys, mut counts, mut groups) = (Vec::new(), Vec::new(), vec![0]);
        for range in ranked.live_ranges() {
            // Starting at the smallest key gives every point a slab.
            keys.push(Key::MIN);
            counts.push([0, 0]);
            for event in events.of(range) {
                let side = if event.enters { LEFT } else { RIGHT };
                let key = ranked.end(event.rank, side);
                if keys.last() != Some(&key) {
                    keys.push(key);
                    counts.push([0, 0]);
                }
                counts[keys.len() - 1][side] += 1;
            }
            groups.push(keys.len() as u64);
        }
        Self { keys, counts, groups, bounds: ranked.bounds }
    }

    /// Where each slab's array starts, and where the last one ends.
    fn offsets(&self) -> impl Iterator<Item = u64> {
        let (mut live, mut total) = (0, 0u64);
        let depths = self.counts.iter().flat_map(move |&[entering, leaving]| {
            let with_leaving = live + u64::from(entering);
            live = with_leaving - u64::from(leaving);
            [if self.bounds == Bounds::Closed { with_leaving } else { live }, live]
        });
        std::iter::once(0).chain(depths.map(move |depth| {
            total = total.saturating_add(depth);
            total
        }))
    }

    fn write_arrays(&self, sorted: &Sorted, sink: &mut Sink<'_>) -> Result<()> {
        let mut live = Vec::new();
        for (range, own) in sorted.ranked.live_ranges().zip(self.groups.windows(2)) {
            let mut orders = sorted.events.orders.each_ref().map(|order| &order[range.clone()]);
            for counts in &self.counts[own[0] as usize..own[1] as usize] {
                let [entering, leaving] = [LEFT, RIGHT].map(|side| {
                    let (now, later) = orders[side].split_at(counts[side] as usize);
                    orders[side] = later;
                    now
                });
                insert_sorted(&mut live, entering);
                if self.bounds == Bounds::Closed {
                    sink.put(&live)?;
                }
                remove_sorted(&mut live, leaving);
                if self.bounds == Bounds::HalfOpen {
                    sink.put(&live)?;
                }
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
