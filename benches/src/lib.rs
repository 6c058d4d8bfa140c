//! The benchmark of topstab. `docs/benchmarks.md` describes the method.

pub mod command;
mod experiments;
mod floor;
pub mod ours;
mod race;
mod report;
mod results;
mod settings;
mod stage;
mod system;
pub mod workload;
