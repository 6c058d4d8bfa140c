//! The reader that was written from the spec against the real one.

use std::{fs, path::Path, process::Command};

use fastrand::Rng;
use topstab_reader::{Bounds, Index, Kind, OpenOptions, Value};
use topstab_tests::{ALL_LAYOUTS, Aligned, Case};

use crate::golden;

/// Asks both readers at every end of the file, and on an integer axis in the gap after it too.
fn compare(path: &Path) -> usize {
    let bytes = Aligned::new(&fs::read(path).unwrap());
    let mut compared = 0;
    for &layout in Index::from_bytes(&bytes).unwrap().layouts() {
        let index = OpenOptions::new().layout(layout).from_bytes(&bytes).unwrap();
        for (group, mut points) in golden::ends(&index) {
            if index.schema().axis == Kind::Int {
                let gaps = points.iter().filter_map(|end| i32::try_from(end.as_i64()?).ok());
                points
                    .extend(gaps.map(|end| Value::Float(f64::from(end) + 0.5)).collect::<Vec<_>>());
            }
            let axis =
                group.map_or_else(|| index.axis(), |name| index.group(name).map(Option::unwrap));
            let axis = axis.unwrap();
            let input = tempfile::NamedTempFile::new().unwrap();
            fs::write(&input, points.iter().map(|point| format!("{point}\n")).collect::<String>())
                .unwrap();
            for k in [3, 700] {
                let output = Command::new("python3")
                    .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("spec_reader.py"))
                    .arg(path)
                    .args([&layout.to_string(), "-", &k.to_string()])
                    .args(group)
                    .stdin(input.reopen().unwrap())
                    .output()
                    .unwrap();
                assert!(output.status.success(), "{path:?}: {output:?}");
                let expected = points
                    .iter()
                    .map(|&point| golden::rows(axis.best_first(point).unwrap().take(k)));
                let found = String::from_utf8(output.stdout).unwrap();
                assert!(expected.eq(found.lines()), "{path:?} {layout} {group:?} k {k}");
                compared += points.len();
            }
        }
    }
    compared
}

#[test]
#[ignore = "needs python3"]
fn it_agrees_on_the_golden_files() {
    assert!(golden::files().iter().map(|path| compare(path)).sum::<usize>() > 500);
}

#[test]
#[ignore = "needs python3"]
fn it_agrees_on_files_of_the_present_builder() {
    let mut rng = Rng::with_seed(8);
    let mut case = Case::of_ints((0..4000).map(|_| {
        let left = rng.i64(-60..60);
        (left, left + rng.i64(0..50) * rng.i64(0..3), rng.i64(0..500))
    }));
    for bounds in [Bounds::Closed, Bounds::HalfOpen] {
        case.schema.bounds = bounds;
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, &*case.build(&ALL_LAYOUTS)).unwrap();
        assert!(compare(file.path()) > 1000);
    }
}
