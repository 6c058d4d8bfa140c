//! The reloadable handle, step by step.

use std::{fs, sync::Arc};

use topstab_reader::{Error, Layout};
use topstab_tests::*;

use crate::support::*;

#[test]
fn only_a_replaced_file_is_swapped_in_and_the_old_one_is_released() {
    let (_folder, path) = place();
    plan(1).write_file(&path).unwrap();
    let live = follow(&path);
    let old = live.snapshot();
    assert!(!live.reload().unwrap() && Arc::ptr_eq(&old, &live.snapshot()));
    plan(2).write_file(&path).unwrap();
    assert_eq!(live.snapshot().rows().count(), 1);
    assert!(live.reload().unwrap() && !live.reload().unwrap());
    assert_eq!([old.rows().count(), live.snapshot().rows().count()], [1, 2]);
    assert!(Arc::into_inner(old).is_some());
}

#[test]
#[cfg(unix)]
fn a_replacement_of_the_same_size_and_time_is_noticed() {
    let (_folder, path) = place();
    let put = |weight| {
        replace(&path, &Case::of_ints([(0, 9, weight)]).build(&[Layout::Tiered]));
        fs::File::open(&path).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    };
    put(0);
    let live = follow(&path);
    for weight in 1..20 {
        put(weight);
        assert!(live.reload().unwrap());
        assert_eq!(live.snapshot().rows().next().unwrap().unwrap().weight(), weight.into());
    }
}

#[test]
#[cfg(unix)]
fn a_symbolic_link_is_followed_anew() {
    let (folder, link) = place();
    let point_at = |rows: usize| {
        plan(rows).write_file(folder.path().join(rows.to_string())).unwrap();
        std::os::unix::fs::symlink(rows.to_string(), link.with_extension("new")).unwrap();
        fs::rename(link.with_extension("new"), &link).unwrap();
    };
    point_at(1);
    let live = follow(&link);
    point_at(2);
    assert!(live.reload().unwrap() && live.snapshot().summary().rows == 2);
}

#[test]
fn a_bad_replacement_is_reported_until_a_good_one_comes() {
    let (_folder, path) = place();
    let old = plan(1).write_file(&path).unwrap();
    let live = follow(&path);
    let good = Case::varied(900).build(&[Layout::Tiered]);
    let mut bad = good.clone();
    // In the kept text, which opening never reads.
    bad.bytes_mut()[good.len() - 5000] ^= 1;
    replace(&path, &bad);
    for _ in 0..3 {
        assert!(matches!(live.reload(), Err(Error::Damaged { part: "kept text", .. })));
    }
    fs::remove_file(&path).unwrap();
    assert!(matches!(live.reload(), Err(Error::Io { .. })));
    replace(&path, &good[..5000]);
    assert!(matches!(live.reload(), Err(Error::Format(_))));
    assert_eq!(live.snapshot().fingerprint(), old);
    replace(&path, &bad);
    assert!(live.reload().is_err());
    replace(&path, &good);
    assert!(live.reload().unwrap() && live.snapshot().fingerprint() != old);
}
