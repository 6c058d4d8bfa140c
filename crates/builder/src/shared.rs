//! The sections that every layout shares: groups, records, and what counts and ranges need.

use topstab_format::{
    geometry::{MINIMA_BLOCK, MinimaShape},
    key::Key,
    records::{GroupEntry, Minimum, Rank, Record},
    section::SectionKind::*,
};

use crate::{
    Result, ladder,
    part::{Part, Sorted},
    ranked::{Interval, LEFT, RIGHT},
    sink::Sink,
};

pub(crate) fn plan(Sorted { ranked, events }: &Sorted) -> Vec<Part> {
    let len = ranked.intervals.len();
    let mut parts = vec![
        Part::new::<GroupEntry>(Groups, ranked.groups.len() as u64, |sorted, sink| {
            sink.put(&sorted.ranked.groups)
        }),
        Part::new::<u8>(GroupNames, ranked.names.len() as u64, |sorted, sink| {
            sink.put(&sorted.ranked.names)
        }),
        Part::new::<Record>(Records, len as u64, write_records),
    ];
    for (side, order, samples) in [(LEFT, ByLeft, LeftSamples), (RIGHT, ByRight, RightSamples)] {
        parts.push(Part::new::<Rank>(order, len as u64, move |sorted, sink| {
            sink.put(sorted.events.order(side))
        }));
        let stored = ladder::stored_keys(events.samples[side].len());
        parts.push(Part::new::<Key>(samples, stored, move |sorted, sink| {
            ladder::write(&sorted.events.samples[side], sink)
        }));
    }
    parts.push(Part::new::<Minimum>(Minima, MinimaShape::new(len).entries() as u64, write_minima));
    parts
}

fn write_records(Sorted { ranked, .. }: &Sorted, sink: &mut Sink<'_>) -> Result<()> {
    for (group, pair) in (0..).zip(ranked.groups.windows(2)) {
        for &Interval { left, right, weight, row } in
            &ranked.intervals[pair[0].first.index()..pair[1].first.index()]
        {
            sink.put(&[Record { left, right, weight, row, group }])?;
        }
    }
    Ok(())
}

fn write_minima(sorted: &Sorted, sink: &mut Sink<'_>) -> Result<()> {
    let by_left = sorted.events.order(LEFT);
    let blocks = by_left.chunks_exact(MINIMA_BLOCK).enumerate();
    let mut level: Vec<_> = blocks
        .filter_map(|(block, ranks)| {
            let rank = ranks.iter().copied().min()?;
            let offset = ranks.iter().position(|&other| other == rank)?;
            Some(Minimum { rank, position: (block * MINIMA_BLOCK + offset) as u32 })
        })
        .collect();
    for height in 0..MinimaShape::new(by_left.len()).levels() {
        sink.put(&level)?;
        let len = level.len().saturating_sub(1 << height);
        for run in 0..len {
            level[run] = level[run].min(level[run + (1 << height)]);
        }
        level.truncate(len);
    }
    Ok(())
}
