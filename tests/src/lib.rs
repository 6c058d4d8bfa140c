//! Tests of the builder against the reader.
