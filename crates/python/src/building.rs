//! Files and Arrow streams in, an index file out.

use std::path::{Path, PathBuf};

use arrow_array::ffi_stream::RecordBatchStreamReader;
use pyo3::{
    exceptions::PyTypeError,
    prelude::*,
    types::{PyCapsule, PyDict},
};
use topstab_builder::BuildOptions;
use topstab_ingest::{Input, Options};

use crate::{
    errors::{Result, with_keywords},
    options, wait,
};

/// An [`Input`] that can go to another thread.
enum Source {
    File(PathBuf),
    Table(RecordBatchStreamReader),
}

#[derive(IntoPyObject)]
pub struct Outcome {
    assumed: Vec<String>,
    notes: Vec<String>,
    /// The bytes of each layout, and of the whole `file`.
    sizes: Vec<(String, u64)>,
}

/// Builds from paths and Arrow stream capsules. Without a `path` it only works out the sizes.
#[pyfunction]
pub fn build(
    sources: Vec<Bound<'_, PyAny>>,
    path: Option<PathBuf>,
    options: &Bound<'_, PyDict>,
) -> Result<Outcome> {
    let (reading, writing) = options::for_build(options)?;
    let sources = sources.iter().map(source).collect::<PyResult<_>>()?;
    let progress = writing.progress.clone();
    let work = move || run(sources, path.as_deref(), &reading, &writing);
    wait::interruptibly(options.py(), work, || progress.cancel())
}

fn source(object: &Bound<'_, PyAny>) -> PyResult<Source> {
    let Ok(capsule) = object.cast::<PyCapsule>() else { return object.extract().map(Source::File) };
    let stream = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
    // SAFETY: by the Arrow PyCapsule protocol, a capsule of this name holds a valid stream. The
    // reader moves it out, and leaves a released one for the capsule to drop.
    let reader = unsafe { RecordBatchStreamReader::from_raw(stream.as_ptr().cast()) };
    let refusal = |error| PyTypeError::new_err(format!("cannot read the data as a table: {error}"));
    reader.map(Source::Table).map_err(refusal)
}

fn run(
    sources: Vec<Source>,
    path: Option<&Path>,
    reading: &Options,
    writing: &BuildOptions,
) -> Result<Outcome> {
    let several = sources.len() > 1;
    let input = |(at, source)| match source {
        Source::File(path) => Input::path(path),
        Source::Table(batches) if several => Input::arrow(format!("data[{at}]"), batches),
        Source::Table(batches) => Input::arrow("data", batches),
    };
    let inputs: Vec<_> = sources.into_iter().enumerate().map(input).collect();
    if let Some(path) = path {
        inputs.iter().try_for_each(|input| input.check_output(path))?;
    }
    let (builder, report) = topstab_ingest::read(inputs, reading, &writing.progress)?;
    let plan = builder.plan(writing)?;
    if let Some(path) = path {
        plan.write_file(path)?;
    }
    let size = |&layout| Some((format!("{layout}"), plan.layout_len(layout)?));
    let layouts = writing.layouts.iter().filter_map(size);
    let respell = |lines: &[String]| lines.iter().map(|line| with_keywords(line)).collect();
    Ok(Outcome {
        assumed: respell(&report.assumed),
        notes: respell(&report.notes),
        sizes: layouts.chain([("file".into(), plan.file_len())]).collect(),
    })
}
