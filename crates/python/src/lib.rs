//! `topstab._native`, on which the Python package in `python/topstab` stands.
//!
//! This side does what must be fast. Python's own types, frames and Spark are handled in Python.

mod batch;
mod building;
mod columns;
mod errors;
mod hit;
mod info;
mod iterators;
mod options;
mod snapshot;
mod values;
mod wait;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{building::build, hit::Hit, snapshot::Snapshot};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
