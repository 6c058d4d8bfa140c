//! Compares every way to ask with the scan.

use std::ops::Bound;

use topstab_reader::{Axis, Bounds, Hit, Index, Kernel, OpenOptions, Scratch, Value};

use crate::{Case, compare};

/// Opens `bytes` once for each of its layouts and each kernel that this CPU has.
pub fn each_reader(bytes: &[u8]) -> Vec<Index<'_>> {
    let whole = Index::from_bytes(bytes).unwrap();
    whole.verify().unwrap();
    let options = whole.layouts().iter().flat_map(|&layout| {
        Kernel::available()
            .into_iter()
            .map(move |kernel| OpenOptions::new().layout(layout).kernel(kernel))
    });
    options.map(|options| options.from_bytes(bytes).unwrap()).collect()
}

fn axis_of<'a>(index: &'a Index<'_>, group: &str) -> Axis<'a> {
    match index.schema().group_name {
        Some(_) => index.group(group).unwrap().unwrap(),
        None => index.axis().unwrap(),
    }
}

/// Tells -0.0 from 0.0.
fn bits(value: Value) -> (Value, Option<u64>) {
    (value, value.as_f64().map(f64::to_bits))
}

/// The rows of `hits`, each of which must come back as it went in.
fn rows<'a>(case: &Case, hits: impl Iterator<Item = Hit<'a>>) -> Vec<u64> {
    let checked = hits.map(|hit| {
        let input = case.rows[hit.row() as usize].as_ref().unwrap();
        assert_eq!(
            [hit.left(), hit.right(), hit.weight()].map(bits),
            [input.left, input.right, input.weight].map(bits)
        );
        assert_eq!(hit.group().unwrap().unwrap_or(""), input.group);
        if case.kept {
            assert!(hit.fields().unwrap().eq(Case::fields(hit.row())));
        }
        hit.row()
    });
    checked.collect()
}

fn first(rows: &[u64], k: usize) -> &[u64] {
    &rows[..k.min(rows.len())]
}

/// Checks top k, the batch call, the iterator and the count at `point`.
pub fn check_point(case: &Case, readers: &[Index<'_>], group: &str, point: Value, ks: &[usize]) {
    let expected = case.scan_point(group, point);
    let mut scratch = Scratch::new();
    for index in readers {
        let (axis, at) = (axis_of(index, group), (index.layout(), index.kernel(), group, point));
        for &k in ks {
            let hits = axis.top_k(point, k, &mut scratch).unwrap();
            assert_eq!(hits.len(), first(&expected, k).len(), "{at:?} k {k}");
            assert_eq!(rows(case, hits), first(&expected, k), "{at:?} k {k}");
        }
        let mut batched = Vec::new();
        axis.top_k_batch(&[point], 25, &mut scratch, |_, hits| batched = rows(case, hits)).unwrap();
        assert_eq!(batched, first(&expected, 25), "{at:?}");
        assert_eq!(
            rows(case, axis.best_first(point).unwrap().map(Result::unwrap)),
            expected,
            "{at:?}"
        );
        assert_eq!(axis.count(point).unwrap(), expected.len() as u64, "{at:?}");
    }
}

/// Checks top k, the iterator and the count over a range.
pub fn check_range(
    case: &Case,
    readers: &[Index<'_>],
    group: &str,
    [from, to]: [Value; 2],
    ks: &[usize],
) {
    let expected = case.scan_range(group, from, to);
    let mut scratch = Scratch::new();
    for index in readers {
        let (axis, at) = (axis_of(index, group), (index.layout(), index.kernel(), group, from, to));
        for &k in ks {
            let hits = axis.top_k_range(from, to, k, &mut scratch).unwrap();
            assert_eq!(rows(case, hits), first(&expected, k), "{at:?} k {k}");
        }
        let all = axis.best_first_range(from, to).unwrap().map(Result::unwrap);
        assert_eq!(rows(case, all), expected, "{at:?}");
        assert_eq!(axis.count_range(from, to).unwrap(), expected.len() as u64, "{at:?}");
    }
}

/// Checks that the spans tile the range, that neighbours differ, and that each of `points` within
/// the range has the hits of its span.
pub fn check_timeline(
    case: &Case,
    readers: &[Index<'_>],
    group: &str,
    [from, to]: [Value; 2],
    k: usize,
    points: &[Value],
) {
    let closed = case.schema.bounds == Bounds::Closed;
    let end = if closed { Bound::Included(to) } else { Bound::Excluded(to) };
    let inside = points.iter().filter(|&&point| holds(Bound::Included(from), end, point));
    let expected: Vec<_> = inside.map(|&point| (point, case.scan_point(group, point))).collect();
    for index in readers {
        let at = (index.layout(), group, from, to, k);
        let mut timeline = axis_of(index, group).timeline(from, to, k).unwrap();
        let mut spans = Vec::new();
        while let Some(span) = timeline.next_span().unwrap() {
            spans.push((span.from(), span.to(), rows(case, span.hits())));
        }
        let hull = spans.first().zip(spans.last()).map(|(first, last)| (first.0, last.1));
        let is_empty = !closed && compare(from, to).is_eq();
        assert_eq!(hull, (!is_empty).then_some((Bound::Included(from), end)), "{at:?}");
        for pair in spans.windows(2) {
            let meet = matches!((pair[0].1, pair[1].0),
                (Bound::Included(a), Bound::Excluded(b)) | (Bound::Excluded(a), Bound::Included(b)) if a == b);
            assert!(meet && pair[0].2 != pair[1].2, "{at:?}: {pair:?}");
        }
        for (point, rows) in &expected {
            let holders = spans.iter().filter(|span| holds(span.0, span.1, *point));
            assert!(
                holders.map(|span| &span.2[..]).eq([first(rows, k)]),
                "{at:?} at {point:?}: {spans:?}"
            );
        }
    }
}

fn holds(from: Bound<Value>, to: Bound<Value>, point: Value) -> bool {
    [(from, std::cmp::Ordering::Less), (to, std::cmp::Ordering::Greater)].into_iter().all(
        |(bound, side)| match bound {
            Bound::Included(end) => compare(end, point) != side.reverse(),
            Bound::Excluded(end) => compare(end, point) == side,
            Bound::Unbounded => panic!("a span is always bounded"),
        },
    )
}
