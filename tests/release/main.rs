//! What a release promises about files: old ones still open, and the spec describes them.

mod dump;
mod golden;
mod spec_reader;
