//! Lazy answers. Each keeps its snapshot mapped, so a reload does not disturb it.

use std::ops::Bound as End;

use pyo3::prelude::*;
use self_cell::self_cell;
use topstab_reader::{Point, SetBestFirst, Timeline as Spans, Value};

use crate::{
    errors::{Failure, Result},
    hit::Hit,
    snapshot::Snapshot,
    values::to_python,
};

self_cell!(
    struct HeldHits {
        owner: Py<Snapshot>,
        #[not_covariant]
        dependent: SetBestFirst,
    }
);

self_cell!(
    struct HeldSpans {
        owner: Py<Snapshot>,
        #[not_covariant]
        dependent: Spans,
    }
);

#[pyclass(module = "topstab._native")]
pub struct BestFirst(HeldHits);

impl BestFirst {
    pub fn new(
        snapshot: Py<Snapshot>,
        group: Option<&str>,
        from: Point,
        to: Option<Point>,
    ) -> Result<Self> {
        let held = HeldHits::try_new(snapshot, |snapshot| -> Result<_> {
            let axis = snapshot.get().axis(group)?;
            Ok(to.map_or_else(|| axis.best_first(from), |to| axis.best_first_range(from, to))?)
        });
        held.map(Self)
    }
}

#[pymethods]
impl BestFirst {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> Result<Option<Hit>> {
        self.0.with_dependent_mut(|snapshot, hits| {
            hits.next().map(|hit| snapshot.get().copy(py, hit?)).transpose()
        })
    }
}

#[pyclass(module = "topstab._native")]
pub struct Timeline(HeldSpans);

/// The fields of `topstab.Span`.
type Span<'py> = (Bound<'py, PyAny>, Bound<'py, PyAny>, bool, bool, Vec<Hit>);

impl Timeline {
    pub fn new(
        snapshot: Py<Snapshot>,
        group: Option<&str>,
        from: Point,
        to: Point,
        k: usize,
    ) -> Result<Self> {
        let held = HeldSpans::try_new(snapshot, |snapshot| {
            let snapshot = snapshot.get();
            let Some(axis) = snapshot.sole_axis(group)? else {
                return Err(Failure::value(
                    "a timeline needs a single index file; merge the files with topstab.build",
                ));
            };
            axis.timeline(from, to, k).map_err(|error| snapshot.blame(0, error))
        });
        held.map(Self)
    }
}

#[pymethods]
impl Timeline {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> Result<Option<Span<'py>>> {
        let split = |end| match end {
            End::Included(value) => (value, true),
            End::Excluded(value) => (value, false),
            End::Unbounded => (Value::Missing, false),
        };
        self.0.with_dependent_mut(|snapshot, spans| {
            let snapshot = snapshot.get();
            let span = spans.next_span().map_err(|error| snapshot.blame(0, error))?;
            let Some(span) = span else { return Ok(None) };
            let ((start, has_start), (end, has_end)) = (split(span.from()), split(span.to()));
            let hits = span.hits().map(|hit| snapshot.labels[0].copy(py, hit));
            let hits = hits.collect::<Result<_>>()?;
            Ok(Some((to_python(py, start)?, to_python(py, end)?, has_start, has_end, hits)))
        })
    }
}
