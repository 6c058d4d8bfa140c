//! The bytes of a topstab index file: header, manifest, records, keys and checksums.
//!
//! This crate is the ground that `topstab-builder` and `topstab-reader` share. Depend on those
//! instead: only the types that they re-export are stable. `format-spec.md` describes the bytes.

#![forbid(unsafe_code)]

mod error;
mod schema;
mod time;
mod value;

#[doc(hidden)]
pub mod checksum;
#[doc(hidden)]
pub mod geometry;
#[doc(hidden)]
pub mod header;
#[doc(hidden)]
pub mod key;
#[doc(hidden)]
pub mod manifest;
#[doc(hidden)]
pub mod records;
#[doc(hidden)]
pub mod section;
#[doc(hidden)]
pub mod sieve;
#[doc(hidden)]
pub mod varint;

pub use checksum::Fingerprint;
pub use error::{FormatError, UnknownName};
pub use schema::{Bounds, Kind, Layout, Order, Schema, Summary};
pub use time::Time;
pub use value::Value;
