//! A stable radix sort of indices by a 64-bit key.
//!
//! It moves 8 bytes an element, whatever the key, and leaves the sorted keys in its scratch space.
//! Sorting (key, index) pairs with a general sort would double the builder's heap.

use std::{mem, ops::Range};

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use topstab_format::key::Key;

/// An index, with the leading 32 bits of its key's distance from the smallest key.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Item {
    pub index: u32,
    prefix: u32,
}

impl Item {
    pub fn new(index: u32) -> Self {
        Self { index, prefix: 0 }
    }
}

/// Up to here, a comparison sort is faster than counting.
const SMALL: usize = 128;
/// The first pass cuts the items into buckets that fit in the cache.
const TOP_BITS: u32 = 10;
const DIGIT_BITS: u32 = 8;

/// Sorts each of the ascending, disjoint `ranges` of `items`, whose indices must ascend, and puts
/// the sorted keys at the same places in `keys`.
pub(crate) fn sort_ranges(
    items: &mut [Item],
    keys: &mut [Key],
    ranges: &[Range<usize>],
    key_of: &(impl Fn(u32) -> Key + Sync),
) {
    split(items, keys, 0, ranges, &|items, keys| sort(items, keys, key_of));
}

/// The indices alone, in the memory that the items had.
pub(crate) fn into_indices(items: Vec<Item>) -> Vec<u32> {
    let mut words: Vec<u32> = bytemuck::cast_vec(items);
    let len = words.len() / 2;
    for position in 0..len {
        words[position] = words[2 * position];
    }
    words.truncate(len);
    words.shrink_to_fit();
    words
}

/// Runs `work` on each range of both slices, which start at position `base`, in parallel.
fn split<A: Send, B: Send>(
    a: &mut [A],
    b: &mut [B],
    base: usize,
    ranges: &[Range<usize>],
    work: &(impl Fn(&mut [A], &mut [B]) + Sync),
) {
    if ranges.len() < 2 || a.len() < 1 << 15 {
        for range in ranges {
            let range = range.start - base..range.end - base;
            work(&mut a[range.clone()], &mut b[range]);
        }
        return;
    }
    let (low, high) = ranges.split_at(ranges.len() / 2);
    let middle = high[0].start;
    let (a, b) = (a.split_at_mut(middle - base), b.split_at_mut(middle - base));
    rayon::join(|| split(a.0, b.0, base, low, work), || split(a.1, b.1, middle, high, work));
}

fn sort(items: &mut [Item], keys: &mut [Key], key_of: &(impl Fn(u32) -> Key + Sync)) {
    let (mut min, mut max) = (Key::MAX, Key::MIN);
    for (item, key) in items.iter().zip(keys.iter_mut()) {
        *key = key_of(item.index);
        (min, max) = (min.min(*key), max.max(*key));
    }
    if min >= max {
        return;
    }
    let bits = max.0.abs_diff(min.0).ilog2() + 1;
    let dropped = bits.saturating_sub(u32::BITS);
    for (item, key) in items.iter_mut().zip(keys.iter()) {
        item.prefix = (key.0.abs_diff(min.0) >> dropped) as u32;
    }
    sort_prefixes(items, bytemuck::cast_slice_mut(keys), bits - dropped);

    for (item, key) in items.iter().zip(keys.iter_mut()) {
        *key = match dropped {
            0 => Key(min.0 + i64::from(item.prefix)),
            _ => key_of(item.index),
        };
    }
    // Keys out of order share a prefix; the dropped bits settle them in one more round.
    let mut next = 0;
    while let Some(step) = keys[next..].windows(2).position(|pair| pair[0] > pair[1]) {
        let at = next + step;
        let same = |item: &&Item| item.prefix == items[at].prefix;
        let start = at - items[..at].iter().rev().take_while(same).count();
        next = at + items[at..].iter().take_while(same).count();
        sort(&mut items[start..next], &mut keys[start..next], key_of);
    }
}

fn sort_small(items: &mut [Item]) {
    items.sort_unstable_by_key(|item| u64::from(item.prefix) << 32 | u64::from(item.index));
}

fn sort_prefixes(items: &mut [Item], scratch: &mut [Item], bits: u32) {
    if items.len() <= SMALL {
        return sort_small(items);
    }
    let top = TOP_BITS.min(bits).min(items.len().ilog2().saturating_sub(9));
    let rest = bits - top;
    let digit = |item: &Item| (u64::from(item.prefix) >> rest) as usize;
    let mut ends = [0; 1 << TOP_BITS];
    distribute(items, scratch, &mut ends[..1 << top], digit);
    let mut start = 0;
    let buckets: Vec<_> = (ends[..1 << top].iter())
        .map(|&end| mem::replace(&mut start, end as usize)..end as usize)
        .collect();
    split(scratch, items, 0, &buckets, &|from, to| sort_bucket(from, to, rest));
}

/// Sorts `from` into `to` by the low `bits` of the prefix, the lowest digit first.
fn sort_bucket<'a>(mut from: &'a mut [Item], mut to: &'a mut [Item], bits: u32) {
    if from.len() <= SMALL {
        to.copy_from_slice(from);
        return sort_small(to);
    }
    let passes = bits.div_ceil(DIGIT_BITS);
    if passes.is_multiple_of(2) {
        to.copy_from_slice(from);
        mem::swap(&mut from, &mut to);
    }
    for pass in 0..passes {
        let digit = |item: &Item| usize::from((item.prefix >> (pass * DIGIT_BITS)) as u8);
        distribute(from, to, &mut [0; 1 << DIGIT_BITS], digit);
        mem::swap(&mut from, &mut to);
    }
}

/// One stable counting pass. `ends` comes in as zeros and leaves as the end of each bucket.
#[inline(always)]
pub(crate) fn distribute<T: Copy>(
    from: &[T],
    to: &mut [T],
    ends: &mut [u32],
    digit: impl Fn(&T) -> usize,
) {
    from.iter().for_each(|item| ends[digit(item)] += 1);
    let mut total = 0;
    for end in ends.iter_mut() {
        total += mem::replace(end, total);
    }
    for item in from {
        let end = &mut ends[digit(item)];
        to[*end as usize] = *item;
        *end += 1;
    }
}

/// Items for the indices `0..len`.
pub(crate) fn identity(len: usize) -> Vec<Item> {
    (0..len as u32).into_par_iter().map(Item::new).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_stable_sort_at_every_key_width() {
        let mut state = 7u64;
        let mut random = || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            state as i64
        };
        for len in [0, 1, 2, SMALL, SMALL + 1, 1500, 70_000] {
            for shift in [0, 20, 31, 32, 40, 47, 55, 62, 63] {
                let mut values: Vec<_> = (0..len).map(|_| Key(random() >> shift)).collect();
                // One far key makes the others share their prefixes.
                if let (Some(first), 1) = (values.first_mut(), shift % 2) {
                    *first = Key::MIN;
                }
                let ranges = [0..len / 4, len / 4..len];
                let mut expected: Vec<_> = (0..len as u32).collect();
                for range in ranges.clone() {
                    expected[range].sort_by_key(|&index| values[index as usize]);
                }
                let (mut items, mut keys) = (identity(len), vec![Key(0); len]);
                sort_ranges(&mut items, &mut keys, &ranges, &|index| values[index as usize]);
                assert!(keys.into_iter().eq(expected.iter().map(|&index| values[index as usize])));
                assert_eq!(into_indices(items), expected, "{len} keys shifted by {shift}");
            }
        }
    }
}
