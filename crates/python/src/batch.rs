//! Answers one piece of a batch without the GIL. `topstab._batch` cuts the pieces and joins them.

use std::ops::Range;

use pyo3::{buffer::PyBuffer, prelude::*};
use topstab_reader::{Axis, Kind, Point, Scratch, SetAxis};

use crate::{
    columns::{Filled, Request, Sink},
    errors::Result,
    snapshot::Snapshot,
    values::{self, Points},
};

/// Some consecutive points of a batch.
#[derive(FromPyObject)]
pub struct Piece<'py> {
    /// The position of the first of them in the batch.
    first: usize,
    /// `"float"`, `"integer"` or a kind of time for an array, and `"object"` for a list.
    kind: String,
    /// The ticks in a second, or 1 for days.
    scale: i64,
    values: Bound<'py, PyAny>,
}

#[derive(FromPyObject)]
pub enum Groups {
    /// The group of all the points.
    One(Option<String>),
    /// Distinct names, and each point's position among them. An unknown name has no hits.
    Each(Vec<String>, PyBuffer<i32>),
}

/// The points, copied so that no other thread can change them.
enum Copied {
    Ints(Vec<i64>),
    Floats(Vec<f64>),
    Others(Vec<Point>),
}

impl Piece<'_> {
    fn copy(&self, points: &Points) -> Result<Copied> {
        let (py, scale) = (self.values.py(), self.scale);
        let ints = || PyBuffer::<i64>::get(&self.values)?.to_vec(py);
        let floats = || PyBuffer::<f64>::get(&self.values)?.to_vec(py);
        let on_numbers = matches!(points.axis, Kind::Int | Kind::Float);
        Ok(match &self.kind[..] {
            "integer" if on_numbers => Copied::Ints(ints()?),
            "float" if on_numbers => Copied::Floats(floats()?),
            "integer" => self.convert(ints()?, |number| points.fit(number.into()))?,
            "float" => self.convert(floats()?, |number| points.fit(number.into()))?,
            "object" => {
                let read = |(at, point): (usize, PyResult<_>)| {
                    points.read(&point?).map_err(|failure| failure.of_point(self.first + at))
                };
                Copied::Others(
                    self.values.try_iter()?.enumerate().map(read).collect::<Result<_>>()?,
                )
            }
            kind => {
                let (time, nanos_a_tick) = (values::time(kind), 1_000_000_000 / scale);
                self.convert(ints()?, |ticks| {
                    let nanos = ticks.rem_euclid(scale) * nanos_a_tick;
                    points.fit(time(ticks.div_euclid(scale), nanos as u32))
                })?
            }
        })
    }

    fn convert<T: Send>(
        &self,
        values: Vec<T>,
        fit: impl Fn(T) -> Result<Point> + Sync,
    ) -> Result<Copied> {
        let first = self.first;
        let fit = |(at, value)| fit(value).map_err(|failure| failure.of_point(first + at));
        let all = move || values.into_iter().enumerate().map(fit).collect::<Result<_>>();
        self.values.py().detach(all).map(Copied::Others)
    }
}

impl Copied {
    fn len(&self) -> usize {
        match self {
            Self::Ints(points) => points.len(),
            Self::Floats(points) => points.len(),
            Self::Others(points) => points.len(),
        }
    }

    fn get(&self, at: usize) -> Point {
        match self {
            Self::Ints(points) => points[at].into(),
            Self::Floats(points) => points[at].into(),
            Self::Others(points) => points[at],
        }
    }
}

/// A group in all the files, and by itself where there is one file.
type Target<'a> = (SetAxis<'a>, Option<Axis<'a>>);

/// Where each point is asked.
struct Routes<'a> {
    targets: Vec<Option<Target<'a>>>,
    /// Stretches of points, each with its position in `targets`.
    runs: Vec<(Range<usize>, usize)>,
}

impl<'a> Routes<'a> {
    fn new(py: Python<'_>, snapshot: &'a Snapshot, groups: Groups, points: usize) -> Result<Self> {
        let (names, codes) = match groups {
            Groups::One(name) => {
                let target =
                    (snapshot.axis(name.as_deref())?, snapshot.sole_axis(name.as_deref())?);
                return Ok(Self { targets: vec![Some(target)], runs: vec![(0..points, 0)] });
            }
            Groups::Each(names, codes) => (names, codes.to_vec(py)?),
        };
        py.detach(|| {
            let target = |name: &String| -> Result<_> {
                let Some(axis) = snapshot.set.group(name)? else { return Ok(None) };
                Ok(Some((axis, snapshot.sole_axis(Some(name))?)))
            };
            let mut end = 0;
            let runs = codes.chunk_by(|a, b| a == b).map(|run| {
                end += run.len();
                (end - run.len()..end, run[0] as usize)
            });
            Ok(Self {
                runs: runs.collect(),
                targets: names.iter().map(target).collect::<Result<_>>()?,
            })
        })
    }

    fn iter(&self) -> impl Iterator<Item = (Range<usize>, &Target<'a>)> {
        self.runs.iter().filter_map(|(run, at)| Some((run.clone(), self.targets[*at].as_ref()?)))
    }
}

pub fn top_k<'py>(
    py: Python<'py>,
    snapshot: &Snapshot,
    piece: Piece<'py>,
    groups: Groups,
    k: usize,
    request: Request,
) -> Result<Filled<'py>> {
    let (points, first) = (piece.copy(&snapshot.points)?, piece.first);
    let routes = Routes::new(py, snapshot, groups, points.len())?;
    request.fill(py, snapshot, |sink| {
        let mut search = Search { snapshot, k, scratch: Scratch::new(), sink };
        routes.iter().try_for_each(|(run, target)| {
            let first = first + run.start;
            match &points {
                Copied::Ints(points) => search.run(target, first, &points[run]),
                Copied::Floats(points) => search.run(target, first, &points[run]),
                Copied::Others(points) => search.run(target, first, &points[run]),
            }
        })
    })
}

struct Search<'a, 's, 'b> {
    snapshot: &'a Snapshot,
    k: usize,
    scratch: Scratch,
    sink: &'s mut Sink<'b>,
}

impl Search<'_, '_, '_> {
    fn run<P: Copy + Into<Point>>(
        &mut self,
        (merged, sole): &Target<'_>,
        first: usize,
        points: &[P],
    ) -> Result<()> {
        let Self { snapshot, k, scratch, sink } = self;
        let Some(axis) = sole else {
            return Ok(merged.top_k_batch(points, *k, scratch, |at, hits| {
                sink.push(first + at, hits.len(), hits.iter().map(|hit| (hit.file(), hit.hit())));
            })?);
        };
        let done = axis.top_k_batch(points, *k, scratch, |at, hits| {
            sink.push(first + at, hits.len(), hits.map(|hit| (0, hit)));
        });
        done.map_err(|error| snapshot.blame(0, error))
    }
}

/// Each point's count, as the bytes of an `int64`.
pub fn count(
    py: Python<'_>,
    snapshot: &Snapshot,
    piece: Piece<'_>,
    groups: Groups,
) -> Result<Vec<u8>> {
    let points = piece.copy(&snapshot.points)?;
    let routes = Routes::new(py, snapshot, groups, points.len())?;
    py.detach(|| {
        let mut counts = vec![[0; 8]; points.len()];
        for (run, (axis, _)) in routes.iter() {
            for at in run {
                counts[at] = axis.count(points.get(at))?.to_ne_bytes();
            }
        }
        Ok(counts.into_flattened())
    })
}
