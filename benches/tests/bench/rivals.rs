use std::cmp::Reverse;

use topstab_bench::workload::{Distribution, Workload};
use topstab_rivals::{
    rival::{self, BASELINES, Interval, PEERS, Ranked},
    timing::{Fields, Job},
};

fn scan(intervals: &[Interval], point: i32, k: usize) -> Vec<Fields> {
    let inside = (0..).zip(intervals).filter(|(_, it)| (it.left..=it.right).contains(&point));
    let mut hits: Vec<Fields> =
        inside.map(|(row, it)| [row, it.left.into(), it.right.into(), it.weight.into()]).collect();
    hits.sort_by_key(|hit| Reverse(hit[3]));
    hits.truncate(k);
    hits
}

fn check(intervals: &[Interval], points: &[i32]) {
    let ranked = Ranked::new(intervals.to_vec());
    let mut rivals = Vec::from_iter(
        [PEERS, BASELINES].concat().into_iter().map(|it| (it, rival::build(it, &ranked).unwrap())),
    );
    for k in [1, 3, 25, 1000] {
        let expected: Vec<_> = points.iter().map(|&point| scan(intervals, point, k)).collect();
        let checksum: i64 = expected.iter().flatten().flatten().sum();
        let job = Job { warm_up: vec![0], points: points.to_vec(), k, latencies: k == 3 };
        for (name, rival) in &mut rivals {
            for method in 0..rival.methods().len() {
                for (&point, expected) in points.iter().zip(&expected) {
                    let found = rival.answer(method, &ranked, point, k);
                    assert_eq!(&found, expected, "{name}, method {method}, at {point}, k = {k}");
                }
                assert_eq!(rival.time(method, &ranked, &job).unwrap().checksum, checksum, "{name}");
            }
        }
    }
}

#[test]
fn every_method_agrees_with_a_scan_at_every_point() {
    let mut rng = fastrand::Rng::with_seed(7);
    for rows in (0..=17).chain([64, 65, 400]) {
        let interval = |_| {
            let left = rng.i32(0..20);
            Interval { left, right: left + rng.i32(0..12), weight: rng.i32(-3..4) }
        };
        check(&Vec::from_iter((0..rows).map(interval)), &Vec::from_iter(-1..33));
    }
}

#[test]
fn every_method_agrees_with_a_scan_on_the_generated_workloads() {
    for workload in [Workload::Rail, Workload::Nested, Workload::ShortIsHeavy] {
        let intervals = workload.intervals(None, 0.0002).unwrap();
        check(&intervals, &Distribution::ALL.map(|it| it.points(&intervals, 10)).concat());
    }
}
