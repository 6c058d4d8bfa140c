//! Puts the intervals in rank order: by group name, then best first.

use std::{mem, ops::Range};

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use topstab_format::{
    key::Key,
    records::{GroupEntry, Rank, Row},
};

use crate::{Bounds, Builder, Kind, Order, bitset::Flags, sort};

/// Packed, because two copies of these are the peak of the builder's heap.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed(4))]
pub(crate) struct Interval {
    pub left: Key,
    pub right: Key,
    pub weight: Key,
    pub row: Row,
}

pub(crate) struct Ranked {
    pub axis: Kind,
    pub bounds: Bounds,
    /// By rank.
    pub intervals: Vec<Interval>,
    /// One entry for each group, and one that closes the table.
    pub groups: Vec<GroupEntry>,
    pub names: Vec<u8>,
}

pub(crate) const LEFT: usize = 0;
pub(crate) const RIGHT: usize = 1;

/// A group's intervals fall into the weighted, the unweighted and the empty, in that order.
const CLASSES: usize = 3;

impl Ranked {
    /// Takes the rows out of `builder`, and reserves a key for missing weights if it has any.
    /// Also gives the sort's spare memory, whose pages are cheaper to reuse than to fault in anew.
    pub fn new(builder: &mut Builder) -> (Self, Vec<Interval>) {
        let mut intervals = mem::take(&mut builder.intervals);
        intervals.shrink_to_fit();
        let unweighted = mem::take(&mut builder.unweighted);
        if !unweighted.is_empty() {
            let key = unused_key(&intervals);
            unweighted.into_iter().for_each(|index| intervals[index as usize].weight = key);
            builder.reserved.weight = Some(key);
        }
        let (mut groups, names) = name_groups(builder);
        let mut spare = bytemuck::zeroed_vec(intervals.len());
        let class_ends = classify(builder, &mut intervals, &mut spare, groups.len() - 1);

        let mut weighted = Vec::new();
        for (group, ends) in class_ends.chunks(CLASSES).enumerate() {
            weighted.push(groups[group].first.index()..ends[0] as usize);
            groups[group].live_end = Rank(ends[1]);
            (groups[group + 1].first, groups[group + 1].live_end) = (Rank(ends[2]), Rank(ends[2]));
        }
        let schema = &builder.schema;
        let flip = if schema.order == Order::Largest { !0 } else { 0 };
        let (kind, unsorted) = (schema.weight, &intervals[..]);
        let key = move |interval: &Interval| Key({ interval.weight }.canonical(kind).0 ^ flip);
        sort::sort_ranges(&mut spare, &weighted, move |position| unsorted[position], key);
        for (weighted, ends) in weighted.into_iter().zip(class_ends.chunks(CLASSES)) {
            let others = weighted.end..ends[2] as usize;
            spare[others.clone()].copy_from_slice(&intervals[others]);
        }
        (
            Self { axis: schema.axis, bounds: schema.bounds, intervals: spare, groups, names },
            intervals,
        )
    }

    /// The key to sweep by of one end of an interval.
    #[inline]
    pub fn end(&self, rank: Rank, side: usize) -> Key {
        let Interval { left, right, .. } = self.intervals[rank.index()];
        [left, right][side].canonical(self.axis)
    }

    /// For each group, the ranks that contain a point.
    pub fn live_ranges(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.groups.windows(2).map(|pair| pair[0].first.index()..pair[0].live_end.index())
    }
}

/// The smallest key that is no interval's weight. On a float column that is a NaN.
fn unused_key(intervals: &[Interval]) -> Key {
    let mut used = Flags::new(intervals.len() + 1);
    for interval in intervals {
        let distance = interval.weight.0.abs_diff(i64::MIN);
        if distance <= intervals.len() as u64 {
            used.set(distance as u32);
        }
    }
    Key(i64::MIN + (0..).take_while(|&distance| used.get(distance)).count() as i64)
}

/// Sorts the group names and renumbers the builder's groups to match.
fn name_groups(builder: &mut Builder) -> (Vec<GroupEntry>, Vec<u8>) {
    let mut entries = vec![GroupEntry::default()];
    let mut names = Vec::new();
    if builder.schema.group_name.is_none() {
        entries.push(GroupEntry::default());
    }
    let mut ids: Vec<_> = mem::take(&mut builder.group_ids).into_iter().collect();
    ids.par_sort_unstable();
    let mut renumbered = vec![0; ids.len()];
    for (number, (name, id)) in ids.into_iter().enumerate() {
        renumbered[id as usize] = number as u32;
        names.extend_from_slice(name.as_bytes());
        entries.push(GroupEntry { name: names.len() as u64, ..GroupEntry::default() });
    }
    builder.groups.iter_mut().for_each(|id| *id = renumbered[*id as usize]);
    (entries, names)
}

/// Orders the intervals by group and class, and gives the end of each class.
fn classify(
    builder: &mut Builder,
    intervals: &mut Vec<Interval>,
    spare: &mut Vec<Interval>,
    groups: usize,
) -> Vec<u32> {
    let (axis, half_open) = (builder.schema.axis, builder.schema.bounds == Bounds::HalfOpen);
    let (group_of, missing) = (mem::take(&mut builder.groups), builder.reserved.weight);
    if groups == 1 && !half_open && missing.is_none() {
        return vec![intervals.len() as u32; CLASSES];
    }
    let mut ends = vec![0; CLASSES * groups];
    sort::distribute(
        intervals,
        spare,
        &mut ends,
        |position, &Interval { left, right, weight, .. }| {
            let empty = half_open && left.canonical(axis) == right.canonical(axis);
            let class = if empty { 2 } else { usize::from(Some(weight) == missing) };
            CLASSES * group_of.get(position).map_or(0, |&group| group as usize) + class
        },
    );
    mem::swap(intervals, spare);
    ends
}
