//! Keyword arguments, named as the command line's flags are.

use std::{fmt::Display, str::FromStr};

use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
    types::PyDict,
};
use topstab_builder::BuildOptions;
use topstab_ingest::Options;
use topstab_reader::OpenOptions;

use crate::errors::about;

type Any<'py> = Bound<'py, PyAny>;

/// The options of `topstab.build`.
pub fn for_build(keywords: &Bound<'_, PyDict>) -> PyResult<(Options, BuildOptions)> {
    let (mut reading, mut writing) = (Options::default(), BuildOptions::default());
    each(keywords, |name, value| {
        match name {
            "left" => reading.left = value.extract()?,
            "right" => reading.right = value.extract()?,
            "weight" => reading.weight = value.extract()?,
            "weight_by_length" => reading.weight_by_length = value.extract()?,
            "group" => reading.group = value.extract()?,
            "keep" => reading.keep = value.extract()?,
            "bounds" => reading.bounds = Some(word(value)?),
            "order" => reading.order = Some(word(value)?),
            "skip_invalid" => reading.skip_invalid = value.extract()?,
            "open_ended" => reading.open_ended = value.extract()?,
            "swap_reversed" => reading.swap_reversed = value.extract()?,
            "allow_rounding" => reading.allow_rounding = value.extract()?,
            "missing" => reading.missing = value.extract()?,
            "input_format" => reading.format = Some(word(value)?),
            "encoding" => reading.encoding = value.extract()?,
            "delimiter" => reading.delimiter = value.extract()?,
            "quoting" => reading.quoting = Some(word(value)?),
            "header" => reading.header = value.extract()?,
            "skip_lines" => reading.skip_lines = value.extract()?,
            "threads" => reading.threads = value.extract()?,
            "temp_dir" => reading.temp_dir = value.extract()?,
            "layout" => {
                writing.layouts =
                    value.try_iter()?.map(|each| word(&each?)).collect::<PyResult<_>>()?
            }
            _ => set_spelling(&mut reading, name, value)?,
        }
        Ok(())
    })?;
    (writing.threads, writing.temp_dir) = (reading.threads, reading.temp_dir.clone());
    Ok((reading, writing))
}

/// The options of `topstab.open`: how to map files, and how to read points.
pub fn for_open(keywords: &Bound<'_, PyDict>) -> PyResult<(OpenOptions, Options)> {
    let (mut opening, mut points) = (OpenOptions::new(), Options::default());
    each(keywords, |name, value| {
        match name {
            "layout" => opening = opening.layout(word(value)?),
            "check_blocks" => opening = opening.check_blocks(value.extract()?),
            "random_access" => opening = opening.random_access(value.extract()?),
            "prefetch" => opening = opening.prefetch(value.extract()?),
            "lock" => opening = opening.lock(value.extract()?),
            _ => set_spelling(&mut points, name, value)?,
        }
        Ok(())
    })?;
    Ok((opening, points))
}

/// The options that cells and points share.
fn set_spelling(options: &mut Options, name: &str, value: &Any<'_>) -> PyResult<()> {
    match name {
        "decimal" => options.decimal = Some(word(value)?),
        "date_format" => options.date_format = value.extract()?,
        "timezone" => options.timezone = Some(value.str()?.extract()?),
        "clock_change" => options.clock_change = Some(word(value)?),
        "epoch" => options.epoch = Some(word(value)?),
        _ => return Err(PyTypeError::new_err("there is no such option")),
    }
    Ok(())
}

/// Calls `set` for each keyword that is not `None`, and names the keyword in its errors.
fn each(
    keywords: &Bound<'_, PyDict>,
    mut set: impl FnMut(&str, &Any<'_>) -> PyResult<()>,
) -> PyResult<()> {
    let py = keywords.py();
    keywords.iter().filter(|(_, value)| !value.is_none()).try_for_each(|(name, value)| {
        let name = name.extract()?;
        set(name, &value).map_err(|error| about(py, name, error))
    })
}

fn word<T: FromStr<Err: Display>>(value: &Any<'_>) -> PyResult<T> {
    let parsed = value.extract::<&str>()?.parse();
    parsed.map_err(|error: T::Err| PyValueError::new_err(error.to_string()))
}
