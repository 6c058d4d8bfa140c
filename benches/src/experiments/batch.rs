//! The batch call, by elapsed time.

use std::{thread, time::Instant};

use anyhow::{Result, anyhow};
use topstab_builder::Layout;
use topstab_reader::{Axis, Scratch};
use topstab_rivals::timing::{Job, Timing, nanos_since};

use crate::{
    ours,
    race::{Contender, Race},
    results::Section,
    settings::K,
    stage::Stage,
};

type Call = fn(Axis, &[i32]) -> Result<i64>;

fn single(axis: Axis, points: &[i32]) -> Result<i64> {
    let mut scratch = Scratch::new();
    points.iter().try_fold(0i64, |sum, &point| {
        Ok(sum.wrapping_add(ours::checksum(axis.top_k(point, K, &mut scratch)?)))
    })
}

fn batch(axis: Axis, points: &[i32]) -> Result<i64> {
    let mut sum = 0i64;
    axis.top_k_batch(points, K, &mut Scratch::new(), |_, hits| {
        sum = sum.wrapping_add(ours::checksum(hits));
    })?;
    Ok(sum)
}

fn two_threads(axis: Axis, points: &[i32]) -> Result<i64> {
    let (first, second) = points.split_at(points.len() / 2);
    thread::scope(|scope| {
        let other = scope.spawn(|| batch(axis, second));
        let sum = batch(axis, first)?;
        Ok(sum.wrapping_add(other.join().map_err(|_| anyhow!("the second thread panicked"))??))
    })
}

pub fn run(stage: &Stage, out: &mut Section) -> Result<()> {
    let index = stage.open(Layout::Tiered)?;
    let axis = index.axis()?;
    let calls: [(_, Call); 3] =
        [("single", single), ("batch", batch), ("two threads", two_threads)];
    let field = calls.map(|(name, call)| {
        Contender::checked(name, move |job: &Job| {
            call(axis, &job.warm_up)?;
            let start = Instant::now();
            let checksum = call(axis, &job.points)?;
            Ok(Timing { nanos: nanos_since(start), checksum, latencies: Vec::new() })
        })
    });
    let race = Race::new(stage.settings, &stage.uniform, K).over_all_points();
    race.run(&field, "uniform", out).map(drop)
}
