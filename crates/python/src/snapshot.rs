//! Mapped index files, and the queries on them.

use std::{collections::BTreeSet, path::PathBuf, sync::Arc};

use pyo3::{exceptions::PyKeyError, prelude::*, types::PyDict};
use topstab_reader::{Axis, Error, IndexSet, Scratch, SetAxis, SetHit};

use crate::{
    batch::{self, Groups, Piece},
    columns::{Filled, Request},
    errors::{Failure, Result},
    hit::{Hit, Labels},
    info,
    iterators::{BestFirst, Timeline},
    options,
    values::Points,
    wait,
};

type Any<'py> = Bound<'py, PyAny>;

/// One or more files as they were when opened. Each query takes a group's name, or `None`.
#[pyclass(frozen, module = "topstab._native")]
pub struct Snapshot {
    pub set: IndexSet<'static>,
    pub labels: Vec<Labels>,
    pub points: Points,
}

fn unknown(group: &str) -> Failure {
    PyKeyError::new_err(format!("the index has no group {group:?}")).into()
}

impl Snapshot {
    pub fn axis(&self, group: Option<&str>) -> Result<SetAxis<'_>> {
        let Some(name) = group else { return Ok(self.set.axis()?) };
        self.set.group(name)?.ok_or_else(|| unknown(name))
    }

    /// The axis without the merging of a set, if there is only one file.
    pub fn sole_axis(&self, group: Option<&str>) -> Result<Option<Axis<'_>>> {
        let [index] = self.set.indexes() else { return Ok(None) };
        let found = group.map_or_else(|| index.axis().map(Some), |name| index.group(name));
        let found = found.map_err(|error| self.blame(0, error))?;
        found.ok_or_else(|| unknown(group.unwrap_or_default())).map(Some)
    }

    pub fn blame(&self, file: usize, error: Error) -> Failure {
        Failure::of_index(&self.set.names()[file], error)
    }

    pub fn copy(&self, py: Python<'_>, hit: SetHit<'_>) -> Result<Hit> {
        self.labels[hit.file()].copy(py, hit.hit())
    }
}

#[pymethods]
impl Snapshot {
    #[new]
    fn new(paths: Vec<PathBuf>, options: &Bound<'_, PyDict>) -> Result<Self> {
        let (py, (opening, spelling)) = (options.py(), options::for_open(options)?);
        let open = |path: &PathBuf| {
            let name = path.to_string_lossy().into_owned();
            // SAFETY: `topstab.open` passes the condition on to its callers. Index files are
            // read-only, and builds replace them by renaming.
            let index = unsafe { opening.open(path) };
            let index = index.map_err(|error| Failure::of_index(&name, error))?;
            Ok((name, Arc::new(index)))
        };
        let files: Vec<_> = py.detach(|| paths.iter().map(open).collect::<Result<_>>())?;
        let labels = files.iter().map(|(name, index)| Labels::new(py, name, index.kept_columns()));
        let (labels, set) = (labels.collect(), IndexSet::new(files)?);
        Ok(Self { points: Points::new(set.schema(), &spelling)?, labels, set })
    }

    #[getter]
    fn fingerprints(&self) -> Vec<String> {
        self.set.indexes().iter().map(|index| index.fingerprint().to_string()).collect()
    }

    #[getter]
    fn numpy_is_utc(&self) -> bool {
        self.points.numpy_is_utc
    }

    /// What each file's manifest says. No other part of a file is read.
    fn describe<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let files = self.set.names().iter().zip(self.set.indexes());
        files.map(|(name, index)| info::describe(py, name, index)).collect()
    }

    fn group_names(&self) -> Result<Vec<&str>> {
        let mut names = BTreeSet::new();
        for (file, index) in self.set.indexes().iter().enumerate() {
            for name in index.group_names() {
                names.insert(name.map_err(|error| self.blame(file, error))?);
            }
        }
        Ok(names.into_iter().collect())
    }

    fn check_group(&self, group: &str) -> Result<()> {
        self.axis(Some(group)).map(drop)
    }

    fn verify(&self, py: Python<'_>) -> Result<()> {
        let set = self.set.clone();
        let work = move || {
            set.names().iter().zip(set.indexes()).try_for_each(|(name, index)| {
                index.verify().map_err(|error| Failure::of_index(name, error))
            })
        };
        // It only reads, so after Ctrl-C it may run out unheeded.
        wait::interruptibly(py, work, || {})
    }

    fn top_k(&self, group: Option<&str>, point: &Any<'_>, k: usize) -> Result<Vec<Hit>> {
        let (at, mut hits) = (self.points.read(point)?, Vec::with_capacity(k.min(32)));
        self.axis(group)?.top_k(at, k, &mut Scratch::new(), &mut hits)?;
        hits.into_iter().map(|hit| self.copy(point.py(), hit)).collect()
    }

    fn top_k_range(
        &self,
        group: Option<&str>,
        start: &Any<'_>,
        end: &Any<'_>,
        k: usize,
    ) -> Result<Vec<Hit>> {
        let (from, to, mut hits) = (self.points.read(start)?, self.points.read(end)?, Vec::new());
        self.axis(group)?.top_k_range(from, to, k, &mut Scratch::new(), &mut hits)?;
        hits.into_iter().map(|hit| self.copy(start.py(), hit)).collect()
    }

    fn count(&self, group: Option<&str>, point: &Any<'_>) -> Result<u64> {
        Ok(self.axis(group)?.count(self.points.read(point)?)?)
    }

    fn count_range(&self, group: Option<&str>, start: &Any<'_>, end: &Any<'_>) -> Result<u64> {
        Ok(self.axis(group)?.count_range(self.points.read(start)?, self.points.read(end)?)?)
    }

    fn best_first(this: Py<Self>, group: Option<&str>, point: &Any<'_>) -> Result<BestFirst> {
        let at = this.get().points.read(point)?;
        BestFirst::new(this, group, at, None)
    }

    fn best_first_range(
        this: Py<Self>,
        group: Option<&str>,
        start: &Any<'_>,
        end: &Any<'_>,
    ) -> Result<BestFirst> {
        let (from, to) = (this.get().points.read(start)?, this.get().points.read(end)?);
        BestFirst::new(this, group, from, Some(to))
    }

    fn timeline(
        this: Py<Self>,
        group: Option<&str>,
        start: &Any<'_>,
        end: &Any<'_>,
        k: usize,
    ) -> Result<Timeline> {
        let (from, to) = (this.get().points.read(start)?, this.get().points.read(end)?);
        Timeline::new(this, group, from, to, k)
    }

    fn top_k_batch<'py>(
        &self,
        py: Python<'py>,
        piece: Piece<'py>,
        groups: Groups,
        k: usize,
        request: Request,
    ) -> Result<Filled<'py>> {
        batch::top_k(py, self, piece, groups, k, request)
    }

    fn count_batch<'py>(
        &self,
        py: Python<'py>,
        piece: Piece<'py>,
        groups: Groups,
    ) -> Result<Vec<u8>> {
        batch::count(py, self, piece, groups)
    }
}
