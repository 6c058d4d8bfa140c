//! Markdown tables and the figures in them.

use clap::ValueEnum;

use crate::{
    experiments::Experiment,
    results::{Results, Section},
    workload::Workload,
};

pub const ABSENT: &str = "–";

/// A whole number, with commas.
pub fn count(value: f64) -> String {
    let mut text = format!("{value:.0}");
    for place in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(place, ',');
    }
    text
}

/// At least three significant digits.
pub fn number(value: f64) -> String {
    match value {
        0.0 | 99.95.. => count(value),
        9.995.. => format!("{value:.1}"),
        0.9995.. => format!("{value:.2}"),
        _ => format!("{value:.*}", (2.0 - value.log10().floor()) as usize),
    }
}

fn in_units(value: f64, units: [&str; 4]) -> String {
    let step = (0..3).find(|&step| value < 999.5 * 1e3f64.powi(step)).unwrap_or(3);
    format!("{} {}", number(value / 1e3f64.powi(step)), units[step as usize])
}

pub fn nanos(value: f64) -> String {
    in_units(value, ["ns", "µs", "ms", "s"])
}

pub fn seconds(value: f64) -> String {
    nanos(value * 1e9)
}

pub fn bytes(value: f64) -> String {
    in_units(value, ["B", "kB", "MB", "GB"])
}

pub fn times(value: f64) -> String {
    format!("{}×", number(value))
}

pub fn millions(value: f64) -> String {
    format!("{} million", number(value / 1e6))
}

/// A table whose first `labels` columns are text and whose others are figures.
pub fn markdown(header: &[impl ToString], labels: usize, rows: &[Vec<String>]) -> String {
    if rows.is_empty() {
        return "Not measured.\n".into();
    }
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let rule = (0..header.len()).map(|i| if i < labels { "---" } else { "---:" }.to_string());
    let head = [header.iter().map(ToString::to_string).collect(), rule.collect()];
    head.into_iter().chain(rows.iter().cloned()).map(line).collect()
}

/// The sections of one experiment that have been run.
pub fn sections(results: &Results, experiment: Experiment) -> Vec<(Workload, &Section)> {
    let workloads = Workload::value_variants().iter();
    workloads.filter_map(|&it| Some((it, results.section(experiment, it)?))).collect()
}

/// A table with a column for each workload of one experiment.
pub struct Grid<'a> {
    columns: Vec<(Workload, &'a Section)>,
    rows: Vec<Vec<String>>,
}

impl<'a> Grid<'a> {
    pub fn new(results: &'a Results, experiment: Experiment) -> Self {
        Self { columns: sections(results, experiment), rows: Vec::new() }
    }

    /// Adds a row, unless it would be empty.
    pub fn row(&mut self, label: &str, cell: impl Fn(&Section) -> Option<String>) -> &mut Self {
        let cells: Vec<_> = self.columns.iter().map(|(_, section)| cell(section)).collect();
        if cells.iter().any(Option::is_some) {
            let cells = cells.into_iter().map(|cell| cell.unwrap_or(ABSENT.into()));
            self.rows.push([label.to_string()].into_iter().chain(cells).collect());
        }
        self
    }

    pub fn value(&mut self, label: &str, key: [&str; 2], show: fn(f64) -> String) -> &mut Self {
        self.row(label, |section| section.get(key[0], key[1]).map(show))
    }

    pub fn finish(&self) -> String {
        let names = self.columns.iter().map(|(workload, _)| workload.to_string());
        markdown(&Vec::from_iter([String::new()].into_iter().chain(names)), 1, &self.rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_three_digits() {
        let figures = [0.0, 0.01234, 1.234, 99.96, 999.0, 123_456.0, 1_234_567.8].map(number);
        assert_eq!(figures, ["0", "0.0123", "1.23", "100", "999", "123,456", "1,234,568"]);
        assert_eq!([85.26, 999.7, 4.2e12].map(nanos), ["85.3 ns", "1.00 µs", "4,200 s"]);
    }
}
