//! The project's targets, each judged by the results.

use super::table::{ABSENT, markdown, number};
use crate::{
    experiments::Experiment::{
        self, Ablation, Batch, Build, Cli, Cold, Costs, FollowUps, Open, Queries,
    },
    results::{Results, Section},
    workload::Workload::{self, Bed, Btc, BtcLength, BtcRow, Flights, Nested, Rail},
};

#[derive(Clone, Copy)]
enum Goal {
    AtLeast(f64),
    AtMost(f64),
}
use Goal::{AtLeast, AtMost};

struct Target {
    measure: &'static str,
    unit: &'static str,
    experiment: Experiment,
    goals: &'static [(Workload, Goal)],
    value: fn(&Section) -> Option<f64>,
}

fn ratio(section: &Section, above: [&str; 2], below: [&str; 2]) -> Option<f64> {
    Some(section.get(above[0], above[1])? / section.get(below[0], below[1])?)
}

/// The growth of a cost at exactly ten times the rows, which a random sample only nearly gives.
fn tenfold(section: &Section, case: &str) -> Option<f64> {
    let share = section.get("tenth", "rows")? / section.rows as f64;
    Some(ratio(section, ["tiered", case], ["tenth", case])? * share * 10.0)
}

const fn large(goal: Goal) -> [(Workload, Goal); 2] {
    [(Btc, goal), (Rail, goal)]
}

const TARGETS: &[Target] = &[
    Target {
        measure: "Speed-up over the fastest peer",
        unit: "×",
        experiment: Queries,
        goals: &[
            (Btc, AtLeast(100.0)),
            (Rail, AtLeast(100.0)),
            (Flights, AtLeast(6.0)),
            (Bed, AtLeast(1.0)),
        ],
        value: |it| it.speedup("uniform", true),
    },
    Target {
        measure: "Speed-up over `st-psa`",
        unit: "×",
        experiment: Ablation,
        goals: &[
            (Btc, AtLeast(3.0)),
            (BtcLength, AtLeast(1.0)),
            (BtcRow, AtLeast(1.0)),
            (Flights, AtLeast(1.0)),
            (Bed, AtLeast(1.0)),
        ],
        value: |it| ratio(it, ["st-psa", "uniform"], ["tiered", "uniform"]),
    },
    Target {
        measure: "Batch call over single queries",
        unit: "×",
        experiment: Batch,
        goals: &[(Rail, AtLeast(1.5)), (Nested, AtLeast(1.5))],
        value: |it| ratio(it, ["single", "uniform"], ["batch", "uniform"]),
    },
    Target {
        measure: "Batch calls, two threads over one",
        unit: "×",
        experiment: Batch,
        goals: &[(Rail, AtLeast(1.8)), (Nested, AtLeast(1.8))],
        value: |it| ratio(it, ["batch", "uniform"], ["two threads", "uniform"]),
    },
    Target {
        measure: "File size, bytes a row",
        unit: "",
        experiment: Build,
        goals: &large(AtMost(64.0)),
        value: |it| Some(it.get("tiered", "bytes")? / it.rows as f64),
    },
    Target {
        measure: "Build time ÷ superintervals', not synced",
        unit: "×",
        experiment: Build,
        goals: &large(AtMost(2.0)),
        value: |it| ratio(it, ["tiered", "seconds"], ["superintervals", "seconds"]),
    },
    Target {
        measure: "Build time ÷ superintervals', synced to disk",
        unit: "×",
        experiment: Build,
        goals: &large(AtMost(2.0)),
        value: |it| ratio(it, ["tiered", "synced seconds"], ["superintervals", "seconds"]),
    },
    Target {
        measure: "Peak heap of the build, bytes a row",
        unit: "",
        experiment: Build,
        goals: &large(AtMost(64.0)),
        value: |it| Some(it.get("tiered", "heap")? / it.rows as f64),
    },
    Target {
        measure: "`build-index` time ÷ DuckDB's into a file",
        unit: "×",
        experiment: Cli,
        goals: &[(Btc, AtMost(1.0)), (Flights, AtMost(1.0))],
        value: |it| ratio(it, ["build-index", "seconds"], ["DuckDB in a file", "seconds"]),
    },
    Target {
        measure: "Build time at ten times the rows",
        unit: "×",
        experiment: Build,
        goals: &large(AtMost(13.0)),
        value: |it| tenfold(it, "seconds"),
    },
    Target {
        measure: "Heap at ten times the rows",
        unit: "×",
        experiment: Build,
        goals: &large(AtMost(10.0)),
        value: |it| tenfold(it, "heap"),
    },
    Target {
        measure: "Major faults of a cold open and query, worst trial",
        unit: "",
        experiment: Cold,
        goals: &large(AtMost(8.0)),
        value: |it| it.get("default", "most faults"),
    },
    Target {
        measure: "Open time, 10 GB ÷ 1 MB",
        unit: "×",
        experiment: Open,
        goals: &[(Nested, AtMost(1.5))],
        value: |it| ratio(it, ["large", "nanos"], ["small", "nanos"]),
    },
    Target {
        measure: "Range over the whole axis ÷ point",
        unit: "×",
        experiment: FollowUps,
        goals: &[(Btc, AtMost(10.0))],
        value: |it| ratio(it, ["Range, whole axis", "uniform"], ["Point", "uniform"]),
    },
    Target {
        measure: "`query --points`, TSV hits a second",
        unit: " million",
        experiment: Cli,
        goals: &[(Btc, AtLeast(10.0))],
        value: |it| Some(it.get("points", "into a file")? / 1e6),
    },
    Target {
        measure: "Warm query, block checks on ÷ off",
        unit: "×",
        experiment: Costs,
        goals: &[(Btc, AtMost(1.2)), (Flights, AtMost(1.2)), (Rail, AtMost(1.2))],
        value: |it| ratio(it, ["default", "warm"], ["checks off", "warm"]),
    },
];

fn row(target: &Target, workload: Workload, goal: Goal, results: &Results) -> Vec<String> {
    let section = results.section(target.experiment, workload);
    let value = section.and_then(target.value);
    let (sign, limit, met) = match goal {
        AtLeast(limit) => ("≥", limit, value.map(|value| value >= limit)),
        AtMost(limit) => ("≤", limit, value.map(|value| value <= limit)),
    };
    let verdict = match met {
        None => "not measured",
        Some(_) if section.is_some_and(|it| it.scale < 1.0) => "trial only",
        Some(true) => "met",
        Some(false) => "**missed**",
    };
    let unit = target.unit;
    let measured = value.map_or(ABSENT.into(), |value| number(value) + unit);
    let goal = format!("{sign} {limit}{unit}");
    let sampled = section.is_some_and(|it| it.get("sample", "rows").is_some());
    let workload = format!("{workload}{}", if sampled { ", a sample" } else { "" });
    vec![target.measure.into(), workload, goal, measured, verdict.into()]
}

pub fn table(results: &Results) -> String {
    let rows = TARGETS.iter().flat_map(|target| {
        target.goals.iter().map(|&(workload, goal)| row(target, workload, goal, results))
    });
    let header = ["Measure", "Workload", "Target", "Measured", ""];
    let table = markdown(&header, 2, &Vec::from_iter(rows));
    match results.trials() {
        (0, _) => table,
        (trials, all) => {
            format!(
                "**{trials} of the {all} runs on this page are trials below full scale.**

{table}"
            )
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn verdicts_follow_the_results() {
        let mut results = Results::default();
        for (workload, scale) in [(Btc, 1.0), (Flights, 1.0), (Bed, 0.5)] {
            let mut section = Section::default();
            section.scale = scale;
            section.set("tiered", "uniform", 10.0);
            section.set("coitrees: select", "uniform", 60.0);
            results.insert(Queries, workload, section);
        }
        let table = table(&results);
        for row in [
            "| btc | ≥ 100× | 6.00× | **missed** |",
            "| rail | ≥ 100× | – | not measured |",
            "| flights | ≥ 6× | 6.00× | met |",
            "| bed | ≥ 1× | 6.00× | trial only |",
        ] {
            assert!(table.contains(row), "{row} is not in {table}");
        }
    }

    #[test]
    fn every_target_has_an_experiment() {
        for target in TARGETS {
            let covered = target.goals.iter().all(|goal| target.experiment.covers(goal.0));
            assert!(covered, "{}", target.measure);
        }
    }
}
