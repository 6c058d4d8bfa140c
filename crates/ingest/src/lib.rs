//! Reads the files and tables that people have into a [`Builder`].
//!
//! CSV, TSV, JSON Lines, BED, Parquet, Arrow tables and index files are read, plain or packed with
//! gzip, zstd or zip. Encodings, separators, headers and types are worked out from the content, and
//! what is ambiguous is refused with a message that names the option that settles it.
//!
//! ```
//! use topstab_builder::{BuildOptions, Progress};
//! use topstab_ingest::{Input, Options, read};
//!
//! let csv = "Start;End;Weight\n1,5;4,25;10\n2;9,75;\n";
//! let input = Input::reader("prices.csv", csv.as_bytes());
//! let (builder, report) = read([input], &Options::default(), &Progress::default())?;
//! assert!(report.notes[0].starts_with("1 row without a weight"));
//!
//! let mut index = Vec::new();
//! builder.plan(&BuildOptions::default())?.write_to(&mut index)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Reading holds about 28 bytes a row in memory. Groups and kept columns wait in a temporary file.

#![deny(unsafe_code)]

mod arrow;
mod cells;
mod container;
mod error;
mod input;
mod limits;
mod merge;
mod options;
mod point;
mod report;
mod rows;
mod text;
mod words;

/// The version of Arrow that [`Input::arrow`] takes.
pub use arrow_array;
pub use error::Error;
pub use input::Input;
pub use options::{ClockChange, DecimalMark, EpochUnit, Format, Options, Quoting};
pub use point::{ParsedPoint, PointParser};
pub use report::Report;
use topstab_builder::{Builder, Progress};

/// Reads the inputs, in order, as one table whose columns are matched by name.
///
/// `progress` goes through the stage `reading`, in bytes of input, and can cancel the call.
pub fn read<'a>(
    inputs: impl IntoIterator<Item = Input<'a>>,
    options: &Options,
    progress: &Progress,
) -> Result<(Builder, Report), Error> {
    read_all(inputs.into_iter().collect(), options, progress)
}

fn read_all(
    inputs: Vec<Input<'_>>,
    options: &Options,
    progress: &Progress,
) -> Result<(Builder, Report), Error> {
    if options.weight_by_length && options.weight.is_some() {
        return Err(Error::Usage("give --weight or --weight-by-length, not both".into()));
    }
    let rules = cells::Rules::new(options)?;
    let sizes: Vec<_> = inputs.iter().map(Input::size).collect::<Result<_, _>>()?;
    progress.start("reading", sizes.into_iter().sum::<Option<u64>>().unwrap_or(0));
    let mut table = rows::Table::new(options, &rules, progress);
    inputs.into_iter().try_for_each(|input| input.read(&mut table))?;
    table.finish()
}
