//! Reads the files and tables that people have into a [`Builder`].
#![allow(dead_code, unused)]

mod error;
mod options;
mod report;

use std::io::Read;
use std::path::{Path, PathBuf};

pub use arrow_array;
pub use error::Error;
pub use options::{ClockChange, DecimalMark, EpochUnit, Format, Options, Quoting};
pub use report::Report;
use topstab_builder::{Builder, Progress, Schema, Value};
use topstab_reader::Point;

/// One source of rows.
pub struct Input<'a>(Box<dyn Read + Send + 'a>);

impl<'a> Input<'a> {
    /// A file of any supported format, an index included.
    pub fn path(path: impl Into<PathBuf>) -> Self { unimplemented!() }
    /// Standard input.
    pub fn stdin() -> Self { unimplemented!() }
    /// The bytes of a file.
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'a) -> Self { unimplemented!() }
    /// An Arrow table.
    pub fn arrow(name: impl Into<String>, batches: impl arrow_array::RecordBatchReader + 'a) -> Self { unimplemented!() }
    /// Refuses an output path that is this input, unless the input is an index.
    pub fn check_output(&self, output: &Path) -> Result<(), Error> { unimplemented!() }
}

/// Reads the inputs, in order, as one table.
pub fn read<'a>(inputs: impl IntoIterator<Item = Input<'a>>, options: &Options, progress: &Progress) -> Result<(Builder, Report), Error> { unimplemented!() }

/// Reads query points by the rules that cells are read by.
#[derive(Clone, Debug)]
pub struct PointParser;

impl PointParser {
    /// A parser for an index with this schema.
    pub fn new(schema: &Schema, options: &Options) -> Result<Self, Error> { unimplemented!() }
    /// Reads text.
    pub fn parse(&self, text: &str) -> Result<ParsedPoint, Error> { unimplemented!() }
    /// Fits a typed value to the axis.
    pub fn convert(&self, value: Value) -> Result<ParsedPoint, Error> { unimplemented!() }
}

/// A point that fits the axis.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ParsedPoint {
    /// What to query.
    pub point: Point,
    /// The point, or the nearest value to it, for display.
    pub value: Value,
}
