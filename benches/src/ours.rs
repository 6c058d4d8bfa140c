//! topstab's side of the benchmark, through its public API alone.

use std::path::Path;

use anyhow::Result;
use topstab_builder::{BuildOptions, Builder, Kind, Layout, Plan, Schema, Value};
use topstab_reader::{Axis, Hit, Index, OpenOptions, Point, Scratch};
use topstab_rivals::{
    rival::Interval,
    timing::{Fields, Job, Timing, consume, measure},
};

/// Plans an index on an integer axis.
pub fn plan(intervals: &[Interval], layouts: &[Layout]) -> Result<Plan> {
    plan_as(intervals, layouts, Kind::Int, Value::from)
}

/// Plans an index whose ends are converted by `end`.
pub fn plan_as(
    intervals: &[Interval],
    layouts: &[Layout],
    axis: Kind,
    end: impl Fn(i32) -> Value,
) -> Result<Plan> {
    let mut builder = Builder::new(Schema::new(axis, Kind::Int))?;
    builder.reserve(intervals.len());
    for interval in intervals {
        builder.push(end(interval.left), end(interval.right), interval.weight)?;
    }
    let mut options = BuildOptions::default();
    options.layouts = layouts.to_vec();
    Ok(builder.plan(&options)?)
}

/// Maps a file that this process wrote.
pub(crate) fn open(path: &Path, options: &OpenOptions) -> Result<Index<'static>> {
    // SAFETY: the file lies in a folder of this process, which replaces files and never edits them.
    Ok(unsafe { options.open(path) }?)
}

#[inline(always)]
fn integer(value: Value) -> i64 {
    value.as_i64().unwrap_or(0)
}

#[inline(always)]
fn fields_as(hit: &Hit, end: impl Fn(Value) -> i64) -> Fields {
    [hit.row() as i64, end(hit.left()), end(hit.right()), integer(hit.weight())]
}

/// Reads the whole of a hit on an integer axis.
#[inline(always)]
pub fn fields(hit: Hit) -> Fields {
    fields_as(&hit, integer)
}

/// Reads every hit into a checksum.
#[inline(always)]
pub fn checksum<'a>(hits: impl Iterator<Item = Hit<'a>>) -> i64 {
    hits.map(fields).fold(0, consume)
}

/// Times single queries on an integer axis.
pub(crate) fn time(axis: Axis, job: &Job) -> Result<Timing> {
    time_as(axis, job, |point| point, integer)
}

/// Times single queries, with a conversion of the points in and of the ends out.
pub(crate) fn time_as<P: Into<Point>>(
    axis: Axis,
    job: &Job,
    point: impl Fn(i32) -> P,
    end: impl Fn(Value) -> i64,
) -> Result<Timing> {
    let mut scratch = Scratch::new();
    measure(job, |at| {
        let hits = axis.top_k(point(at), job.k, &mut scratch)?;
        Ok(hits.map(|hit| fields_as(&hit, &end)).fold(0, consume))
    })
}

/// The hits at each point.
pub(crate) fn answers(axis: Axis, job: &Job) -> Result<Vec<Vec<Fields>>> {
    let mut scratch = Scratch::new();
    let answer = |&point| Ok(axis.top_k(point, job.k, &mut scratch)?.map(fields).collect());
    job.points.iter().map(answer).collect()
}
