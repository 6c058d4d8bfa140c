//! Benchmarks of topstab against its rivals.
