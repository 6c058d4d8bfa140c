//! What the reader allocates.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
    hint::black_box,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use topstab_reader::{OpenOptions, Scratch};
use topstab_tests::{ALL_LAYOUTS, Case};

use crate::support::*;

/// The bytes that the whole process holds.
pub static HELD: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// The bytes that this thread has ever asked for.
    static ASKED: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call is passed on to the system's allocator as it came.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ASKED.set(ASKED.get().wrapping_add(layout.size()));
        HELD.fetch_add(layout.size(), Relaxed);
        // SAFETY: the caller's promise holds for the system's allocator too.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        // SAFETY: `alloc` got this pointer from the system's allocator.
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn allocated_by(work: impl FnOnce()) -> usize {
    let before = ASKED.get();
    work();
    ASKED.get().wrapping_sub(before)
}

#[test]
fn warm_queries_allocate_nothing() {
    let (_folder, path) = place();
    Case::varied(3000).plan(&ALL_LAYOUTS).write_file(&path).unwrap();
    for layout in ALL_LAYOUTS {
        let index = open(&path, OpenOptions::new().layout(layout)).unwrap();
        let mut scratch = Scratch::new();
        let mut ask = || {
            let axis = index.group("b").unwrap().unwrap();
            for (point, k) in (0..110).zip([1, 25, 33, 300, usize::MAX].into_iter().cycle()) {
                for hit in axis.top_k(point, k, &mut scratch).unwrap() {
                    black_box((hit.left(), hit.group().unwrap(), hit.fields().unwrap().last()));
                }
                black_box(axis.top_k_range(point, point + 3, k, &mut scratch).unwrap().last());
                axis.top_k_batch(&[point; 9], k, &mut scratch, |_, hits| _ = black_box(hits))
                    .unwrap();
                black_box((axis.count(point).unwrap(), axis.count_range(0, point).unwrap()));
            }
        };
        assert!(allocated_by(&mut ask) > 0, "the scratch grows at first");
        assert_eq!(allocated_by(&mut ask), 0, "{layout}");
    }
}

#[test]
fn a_snapshot_and_a_first_query_for_few_hits_allocate_nothing() {
    let (_folder, path) = place();
    plan(3000).write_file(&path).unwrap();
    let live = follow(&path);
    // A thread's first snapshot registers the thread.
    live.snapshot();
    let ask = || {
        let index = live.snapshot();
        assert_eq!(index.axis().unwrap().top_k(48, 32, &mut Scratch::new()).unwrap().count(), 32);
    };
    assert_eq!(allocated_by(ask), 0);
}

#[test]
fn the_heap_of_opening_depends_on_neither_rows_nor_groups() {
    let (_folder, path) = place();
    let [few, many] = [10, 50_000].map(|rows| {
        let mut case = Case::of_ints([]);
        (case.schema.group_name, case.kept) = (Some("group".into()), true);
        (0..rows).for_each(|row| case.push(&(row / 2).to_string(), row, row, row));
        case.plan(&ALL_LAYOUTS).write_file(&path).unwrap();
        allocated_by(|| drop(open(&path, OpenOptions::new()).unwrap()))
    });
    assert!(few == many && many < 8192, "{few} and {many} bytes");
}
