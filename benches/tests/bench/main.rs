//! The benchmark's own tests. None asserts a time.

mod command;
mod rivals;
