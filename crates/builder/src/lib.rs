//! Writes topstab index files: intervals in, one immutable file out.
//!
//! ```
//! use topstab_builder::{BuildOptions, Builder, Kind, Schema};
//!
//! let mut builder = Builder::new(Schema::new(Kind::Int, Kind::Float))?;
//! builder.push(1, 5, 10.5)?;
//! builder.push(5, 9, 30.0)?;
//! let plan = builder.plan(&BuildOptions::default())?;
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("spans.stab");
//! plan.write_file(&path)?;
//! assert_eq!(std::fs::metadata(&path)?.len(), plan.file_len());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Memory
//!
//! The heap grows with the number of rows and never with the output. Kept columns, and whatever
//! else can outgrow the rows, pass through unnamed temporary files or are computed as they are
//! written. The same rows and layouts give the same bytes, whatever the threads or the machine.

#![forbid(unsafe_code)]

mod bitset;
mod builder;
mod directory;
mod error;
mod events;
mod forest;
mod kept;
mod ladder;
mod options;
mod part;
mod plan;
mod progress;
mod publish;
mod ranked;
mod shared;
mod sink;
mod sort;
mod spool;
mod st_psa;
mod tiered;

pub use builder::{Builder, Skip};
pub use error::Error;
pub use kept::KeptColumns;
pub use options::BuildOptions;
pub use plan::Plan;
pub use progress::Progress;
pub use topstab_format::{
    Bounds, Fingerprint, Kind, Layout, Order, Schema, Summary, Time, UnknownName, Value,
};

/// The most rows in one index, the skipped ones too: 2³² − 2.
pub const MAX_ROWS: u64 = topstab_format::records::MAX_ROWS;

type Result<T, E = Error> = std::result::Result<T, E>;
