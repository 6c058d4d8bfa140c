//! The options that all experiments share.

use std::{env, path::PathBuf};

/// The paper's number of hits.
pub const K: usize = 25;

#[derive(Clone, Debug, clap::Args)]
pub struct Settings {
    /// The folder of the public data sets; without it, only generated workloads run
    #[arg(long, value_name = "DIR")]
    pub data: Option<PathBuf>,
    /// The share of rows, points and time to use, for trials
    #[arg(long, default_value_t = 1.0, value_parser = share)]
    pub scale: f64,
    /// Turns of each contender, of which the median counts
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..=100))]
    pub rounds: u8,
    /// The largest st-psa file to write, in GB; it must fit in the page cache
    #[arg(long, value_name = "GB", default_value_t = 17)]
    st_psa_limit: u16,
    /// Where index files go; cold runs need a real disk
    #[arg(long, value_name = "DIR", default_value_os_t = env::temp_dir())]
    pub temp_dir: PathBuf,
    /// A Python that has the duckdb package
    #[arg(long, value_name = "PROGRAM", default_value = "python3")]
    pub python: PathBuf,
    /// The topstab program [default: the one beside this program]
    #[arg(long, value_name = "PROGRAM")]
    pub topstab: Option<PathBuf>,
}

fn share(text: &str) -> Result<f64, &'static str> {
    let share = text.parse().ok().filter(|share| (1e-4..=1.0).contains(share));
    share.ok_or("expected a number from 0.0001 to 1")
}

impl Settings {
    pub fn points(&self) -> usize {
        ((1e6 * self.scale) as usize).max(1000)
    }

    pub fn st_psa_bytes(&self) -> u64 {
        (f64::from(self.st_psa_limit) * 1e9 * self.scale) as u64
    }
}
