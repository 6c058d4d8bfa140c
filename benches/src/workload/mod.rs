//! The intervals and points that are measured.

mod generate;
mod load;
mod points;

use std::{fmt, path::Path};

use anyhow::{Context, Result};
use clap::ValueEnum;
use topstab_rivals::rival::Interval;

pub use load::lines;
pub use points::{Distribution, extent};

/// A set of intervals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Workload {
    /// One-minute Bitcoin price ranges in cents, with Gaussian weights
    Btc,
    /// The same, weighted by length
    BtcLength,
    /// The same, weighted by row number
    BtcRow,
    /// Flights from New York in seconds, weighted by seats
    Flights,
    /// Simple repeats on human chromosome 1, weighted by score
    Bed,
    /// Made-up rail trips in seconds, with Gaussian weights
    Rail,
    /// Made-up intervals, each inside the one before, with Gaussian weights
    Nested,
    /// Made-up intervals of all lengths, the shortest heaviest
    ShortIsHeavy,
}

impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

impl Workload {
    /// The file in the data folder, or `None` for made-up data.
    pub fn file(self) -> Option<&'static str> {
        match self {
            Self::Btc | Self::BtcLength | Self::BtcRow => Some("btc.csv.gz"),
            Self::Flights => Some("flights.csv.gz"),
            Self::Bed => Some("simpleRepeats.chr1.bed.gz"),
            Self::Rail | Self::Nested | Self::ShortIsHeavy => None,
        }
    }

    /// The intervals in input order, or a share `scale` of them.
    pub fn intervals(self, data: Option<&Path>, scale: f64) -> Result<Vec<Interval>> {
        let rows = |full: u32| (f64::from(full) * scale).ceil() as u32;
        let read = |format| {
            let file = data.zip(self.file()).with_context(|| format!("{self} needs --data"))?;
            anyhow::Ok(sample(&load::read(&file.0.join(file.1), format)?, scale))
        };
        let weighted = |weight: fn(i32, Interval) -> i32| {
            let rows = (0..).zip(read(&load::BTC)?);
            Ok(rows.map(|(row, it)| Interval { weight: weight(row, it), ..it }).collect())
        };
        match self {
            Self::Btc => read(&load::BTC),
            Self::BtcLength => weighted(|_, it| it.right - it.left),
            Self::BtcRow => weighted(|row, _| row),
            Self::Flights => read(&load::FLIGHTS),
            Self::Bed => read(&load::BED),
            Self::Rail => Ok(generate::rail(rows(38_753_060))),
            Self::Nested => Ok(generate::nested(rows(2_000_000))),
            Self::ShortIsHeavy => Ok(generate::short_is_heavy(rows(2_000_000))),
        }
    }
}

/// Keeps the first interval, and each other with probability `share`, as the paper does.
pub fn sample(intervals: &[Interval], share: f64) -> Vec<Interval> {
    // A sample of a sample must not repeat the draws that made it.
    let mut rng = fastrand::Rng::with_seed(intervals.len() as u64);
    let kept = intervals.iter().enumerate().filter(|&(row, _)| row == 0 || rng.f64() < share);
    kept.map(|(_, &interval)| interval).collect()
}
