//! Turns the results into the tables and charts of the page.

mod charts;
mod losses;
mod paper;
mod table;
mod tables;
mod targets;

use std::{fs, path::Path};

use anyhow::{Context, Result, ensure};

use crate::results::Results;

const OPEN: &str = "<!-- generated: ";
const CLOSE: &str = "<!-- end -->";

/// The contenders in the order of tables and legends.
const CONTENDERS: [&str; 11] = [
    "floor",
    "tiered",
    "st-psa",
    "forest",
    "superintervals",
    "coitrees",
    "rust-lapper",
    "scan",
    "interval tree",
    "segment tree",
    "sorted segment tree",
];

pub fn read_page(page: &Path) -> Result<String> {
    let failed = || format!("cannot read {}; run from the repository's root", page.display());
    fs::read_to_string(page).with_context(failed)
}

fn generate(name: &str, results: &Results) -> Option<String> {
    Some(match name {
        "targets" => targets::table(results),
        "paper" => paper::table(results),
        "losses" => losses::table(results),
        _ => return tables::named(name, results),
    })
}

/// Replaces what stands between each pair of markers, and keeps the rest.
fn fill(page: &str, generate: impl Fn(&str) -> Option<String>) -> Result<String> {
    let mut parts = page.split(OPEN);
    let mut filled = parts.next().unwrap_or_default().to_string();
    for part in parts {
        let (name, rest) = part.split_once(" -->").context("a marker does not end in -->")?;
        let (_, prose) = rest.split_once(CLOSE).with_context(|| format!("{name} lacks {CLOSE}"))?;
        let text = generate(name).with_context(|| format!("there is no table named {name}"))?;
        filled += &format!("{OPEN}{name} -->\n\n{text}\n{CLOSE}{prose}");
    }
    Ok(filled)
}

pub fn write(results: &Path, page: &Path) -> Result<()> {
    ensure!(results.exists(), "there are no results in {}", results.display());
    let results = Results::load(results)?;
    let text = fill(&read_page(page)?, |name| generate(name, &results))?;
    charts::draw(&results, &page.with_file_name("charts"))?;
    fs::write(page, text).with_context(|| format!("cannot write {}", page.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_marked_text_changes() {
        let generate = |name: &str| (name == "a").then(|| "new\n".to_string());
        let filled = fill("x\n<!-- generated: a -->old<!-- end -->\ny", generate).unwrap();
        assert_eq!(filled, "x\n<!-- generated: a -->\n\nnew\n\n<!-- end -->\ny");
        assert_eq!(fill(&filled, generate).unwrap(), filled);
        assert!(fill("<!-- generated: b --><!-- end -->", generate).is_err());
        let unclosed = "<!-- generated: a --> prose <!-- generated: a --><!-- end -->";
        assert!(fill(unclosed, generate).is_err());
    }
}
