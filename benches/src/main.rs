//! Runs the benchmark and writes its report.

use clap::Parser;

fn main() -> anyhow::Result<()> {
    topstab_bench::command::Command::parse().run()
}
