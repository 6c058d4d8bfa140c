//! Measurements, kept as JSON so that one experiment can be rerun alone.

use std::{collections::BTreeMap, fs, io::ErrorKind, path::Path};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use topstab_rivals::{
    heap::Cost,
    rival::{CUTOFF, PEERS},
};

use crate::{experiments::Experiment, workload::Workload};

/// One experiment on one workload.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Section {
    pub scale: f64,
    pub rows: u64,
    /// By subject, then case. A rival's subjects are named `rival: method`.
    values: BTreeMap<String, BTreeMap<String, f64>>,
}

impl Section {
    pub fn set(&mut self, subject: impl ToString, case: impl ToString, value: f64) {
        let cases = self.values.entry(subject.to_string()).or_default();
        cases.insert(case.to_string(), (value * 1e6).round() / 1e6);
    }

    pub fn set_cost(&mut self, subject: impl ToString, case: &str, cost: Cost) {
        self.set(subject.to_string(), format!("{case}seconds"), cost.seconds);
        self.set(subject, format!("{case}bytes"), cost.kept_bytes as f64);
    }

    pub fn get(&self, subject: &str, case: &str) -> Option<f64> {
        self.values.get(subject)?.get(case).copied()
    }

    fn least(&self, case: &str, wanted: impl Fn(&str) -> bool) -> Option<(&str, f64)> {
        let subjects = self.values.iter().filter(|(subject, _)| wanted(subject));
        let values = subjects.filter_map(|(name, cases)| Some((name.as_str(), *cases.get(case)?)));
        values.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The subject, or the rival's fastest variant and method.
    pub fn best(&self, name: &str, case: &str) -> Option<(&str, f64)> {
        self.least(case, |subject| {
            let rest = subject.strip_prefix(name);
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([':', ' ']))
        })
    }

    /// The fastest published crate, by any method or without a cutoff.
    pub fn best_peer(&self, case: &str, cutoff: bool) -> Option<(&str, f64)> {
        self.least(case, |subject| {
            PEERS.iter().any(|peer| subject.starts_with(peer))
                && (cutoff || !subject.contains(CUTOFF))
        })
    }

    pub fn speedup(&self, case: &str, cutoff: bool) -> Option<f64> {
        Some(self.best_peer(case, cutoff)?.1 / self.get("tiered", case)?)
    }

    pub fn print(&self) {
        for (subject, cases) in &self.values {
            let digits = |value: f64| if value < 10.0 { 3 } else { 0 };
            let cell = |(case, &value): (_, &f64)| format!("{case} = {value:.*}", digits(value));
            println!("  {subject:34} {}", Vec::from_iter(cases.iter().map(cell)).join(", "));
        }
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Results {
    /// Facts about the hardware and the software, from the latest run.
    pub machine: Vec<(String, String)>,
    sections: BTreeMap<String, Section>,
}

impl Results {
    /// A missing file holds no results.
    pub fn load(path: &Path) -> Result<Self> {
        let failed = || format!("cannot read the results in {}", path.display());
        match fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Self::default()),
            bytes => serde_json::from_slice(&bytes.with_context(failed)?).with_context(failed),
        }
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let draft = path.with_extension("json.new");
        fs::write(&draft, serde_json::to_string_pretty(self)? + "\n")
            .and_then(|()| fs::rename(&draft, path))
            .with_context(|| format!("cannot write {}", path.display()))
    }

    pub fn insert(&mut self, experiment: Experiment, workload: Workload, section: Section) {
        self.sections.insert(format!("{experiment}/{workload}"), section);
    }

    pub fn section(&self, experiment: Experiment, workload: Workload) -> Option<&Section> {
        self.sections.get(&format!("{experiment}/{workload}"))
    }

    /// How many sections were run below full scale, and how many there are.
    pub fn trials(&self) -> (usize, usize) {
        (self.sections.values().filter(|section| section.scale < 1.0).count(), self.sections.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fastest_method_counts() {
        let mut section = Section::default();
        for (subject, nanos) in [
            ("tiered", 10.0),
            ("coitrees: select", 900.0),
            ("coitrees (scalar): cutoff", 500.0),
            ("rust-lapper: select", 700.0),
            ("segment tree: select", 300.0),
            ("sorted segment tree: merge", 20.0),
        ] {
            section.set(subject, "uniform", nanos);
        }
        assert_eq!(section.best("coitrees", "uniform").unwrap().1, 500.0);
        assert_eq!(section.best("segment tree", "uniform").unwrap().1, 300.0);
        assert_eq!(section.speedup("uniform", true), Some(50.0));
        assert_eq!(section.speedup("uniform", false), Some(70.0));
    }
}
