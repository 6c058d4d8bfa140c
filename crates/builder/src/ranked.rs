//! Puts the intervals in rank order: by group name, then best first.

use std::{mem, ops::Range};

use rayon::prelude::*;
use topstab_format::{
    key::Key,
    records::{GroupEntry, Rank, Row},
};

use crate::{
    Bounds, Builder, Kind, Order,
    bitset::Flags,
    builder::Interval,
    sort::{self, Item},
};

pub(crate) struct Ranked {
    pub axis: Kind,
    pub bounds: Bounds,
    /// Left and right ends as they went in, by rank.
    pub ends: Vec<[Key; 2]>,
    pub weights: Vec<Key>,
    pub rows: Vec<Row>,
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
    pub fn new(builder: &mut Builder) -> Self {
        let mut intervals = mem::take(&mut builder.intervals);
        intervals.shrink_to_fit();
        let unweighted = mem::take(&mut builder.unweighted);
        if !unweighted.is_empty() {
            let key = unused_key(&intervals);
            unweighted.into_iter().for_each(|index| intervals[index as usize].weight = key);
            builder.reserved.weight = Some(key);
        }
        let (mut groups, names) = name_groups(builder);
        let (mut items, class_ends) = classify(builder, &intervals, groups.len() - 1);

        let mut weighted = Vec::new();
        for (group, ends) in class_ends.chunks(CLASSES).enumerate() {
            weighted.push(groups[group].first.index()..ends[0] as usize);
            groups[group].live_end = Rank(ends[1]);
            (groups[group + 1].first, groups[group + 1].live_end) = (Rank(ends[2]), Rank(ends[2]));
        }
        let schema = &builder.schema;
        let flip = if schema.order == Order::Largest { !0 } else { 0 };
        let key_of =
            |index| Key(intervals[index as usize].weight.canonical(schema.weight).0 ^ flip);
        sort::sort_ranges(
            &mut items,
            &mut bytemuck::zeroed_vec(intervals.len()),
            &weighted,
            &key_of,
        );

        let mut order = sort::into_indices(items);
        let (ends, weights) = (order.par_iter().map(|&index| intervals[index as usize]))
            .map(|Interval { left, right, weight }| ([left, right], weight))
            .unzip();
        let rows = mem::take(&mut builder.rows);
        if !rows.is_empty() {
            order.par_iter_mut().for_each(|index| *index = rows[*index as usize].0);
        }
        let rows = bytemuck::cast_vec(order);
        Self { axis: schema.axis, bounds: schema.bounds, ends, weights, rows, groups, names }
    }

    /// The key to sweep by of one end of an interval.
    #[inline]
    pub fn end(&self, rank: Rank, side: usize) -> Key {
        self.ends[rank.index()][side].canonical(self.axis)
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
fn classify(builder: &mut Builder, intervals: &[Interval], groups: usize) -> (Vec<Item>, Vec<u32>) {
    let items = sort::identity(intervals.len());
    let (axis, half_open) = (builder.schema.axis, builder.schema.bounds == Bounds::HalfOpen);
    let (group_of, missing) = (mem::take(&mut builder.groups), builder.reserved.weight);
    if groups == 1 && !half_open && missing.is_none() {
        return (items, vec![intervals.len() as u32; CLASSES]);
    }
    let mut classified = bytemuck::zeroed_vec(items.len());
    let mut ends = vec![0; CLASSES * groups];
    sort::distribute(&items, &mut classified, &mut ends, |item| {
        let Interval { left, right, weight } = intervals[item.index as usize];
        let empty = half_open && left.canonical(axis) == right.canonical(axis);
        let class = if empty { 2 } else { usize::from(Some(weight) == missing) };
        CLASSES * group_of.get(item.index as usize).map_or(0, |&group| group as usize) + class
    });
    (classified, ends)
}
