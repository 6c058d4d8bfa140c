//! BED and its kin: bedGraph, narrowPeak, broadPeak and gappedPeak.

use topstab_builder::Bounds;

use super::blocks::Blocks;
use super::delimited::{Shape, read_rows};
use super::records::{BLANKS, Dialect};
use super::sample::{Row, Sample, given_separator};
use crate::cells::is_missing;
use crate::rows::{Known, Table, Weight};
use crate::{Error, Options, Quoting};

#[rustfmt::skip]
const BED: [&str; 12] = [
    "chrom", "start", "end", "name", "score", "strand", "thickStart", "thickEnd", "itemRgb",
    "blockCount", "blockSizes", "blockStarts",
];
const PEAK: [&str; 4] = ["signalValue", "pValue", "qValue", "peak"];
const ENDINGS: [&str; 6] = ["bedgraph", "bdg", "bg", "narrowpeak", "broadpeak", "gappedpeak"];

pub(super) fn is_comment(line: &str) -> bool {
    line.starts_with('#') || matches!(line.split_whitespace().next(), Some("track" | "browser"))
}

fn lines(head: &str) -> impl Iterator<Item = &str> {
    head.split(['\n', '\r']).filter(|line| !line.trim().is_empty())
}

/// BED has no mark, so it is known by its name, by a track line, or by a row like `chr1 10 20`.
pub(super) fn is_bed(name: &str, head: &str, options: &Options) -> bool {
    let ending = super::ending(name);
    let numbered =
        ending.strip_prefix("bed").is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_digit()));
    if numbered || ENDINGS.contains(&ending.as_str()) {
        return true;
    }
    let mut words = lines(head).find(|line| !is_comment(line)).unwrap_or("").split_whitespace();
    let chrom = words.next().and_then(|word| word.strip_prefix("chr"));
    let is_chrom = chrom
        .is_some_and(|id| id.starts_with(|c: char| c.is_ascii_digit() || c.is_ascii_uppercase()));
    let has_ends = words.take(2).filter(|word| word.parse::<u64>().is_ok()).count() == 2;
    let has_track =
        lines(head).take_while(|line| is_comment(line)).any(|line| !line.starts_with('#'));
    let told_otherwise = options.left.is_some() && matches!(ending.as_str(), "csv" | "tsv");
    has_ends && (has_track || is_chrom) && !told_otherwise
}

pub(super) fn read(mut blocks: Blocks<'_>, table: &mut Table<'_>) -> Result<(), Error> {
    let (options, head) = (table.options, blocks.head());
    let first = lines(head).find(|line| !is_comment(line)).unwrap_or("");
    let separator = if first.contains('\t') { b'\t' } else { BLANKS };
    let dialect = Dialect {
        separator: given_separator(options)?.unwrap_or(separator),
        quoting: options.quoting.unwrap_or(Quoting::None),
    };
    let preamble = lines(head).take_while(|line| is_comment(line));
    let hints =
        preamble.filter(|line| line.starts_with("track")).collect::<String>().to_lowercase()
            + " type="
            + &super::ending(&blocks.origin.name);
    let is = |kind: &str| hints.contains(&format!("type={kind}"));
    let sample = Sample::new(head, blocks.line, dialect, is_comment);
    let mut rows: Vec<_> = sample.rows.iter().filter(|row| !row.is_comment).collect();
    let is_wordy = |row: &&Row| row.value_count() == 0 && row.fields.len() >= 3;
    let header =
        rows.first().copied().filter(|row| options.header.unwrap_or_else(|| is_wordy(row)));
    rows.drain(..usize::from(header.is_some()));
    let used =
        |row: &&Row| row.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |at| at + 1);
    let width = match rows.first().or(header.as_ref()) {
        Some(first) => {
            rows.iter().map(used).max().unwrap_or(usize::MAX).min(first.fields.len()).max(3)
        }
        None => 3,
    };

    let numeric = |at: usize| {
        let words = rows.iter().filter(|row| {
            row.fields.get(at).is_some_and(|field| !row.values[at] && !is_missing(field.trim()))
        });
        words.count() * 2 <= rows.len()
    };
    let has_value = || rows.iter().any(|row| row.values.get(3) == Some(&true));
    let is_graph = width == 4 && numeric(3) && has_value();
    let plain = match () {
        _ if is_graph => 3,
        _ if is("narrowpeak") || is("broadpeak") || width == 10 => 6,
        _ if is("gappedpeak") => 12,
        _ => usize::MAX,
    };
    let name = |at: usize| match (header.and_then(|row| row.fields.get(at)), at.checked_sub(plain))
    {
        (Some(name), _) => name.trim(),
        _ if is_graph && at == 3 => "value",
        (_, Some(extra)) => PEAK.get(extra).unwrap_or(&""),
        _ => BED.get(at).unwrap_or(&""),
    };
    let names: Vec<_> = (0..width).map(|at| name(at).to_owned()).collect();
    let weight = match () {
        _ if is_graph => Weight::Column(3),
        _ if width > 4 && numeric(4) => Weight::Column(4),
        _ => Weight::None,
    };
    let known = Known { ends: [1, 2], weight, group: Some(0), positional: true };
    let shape =
        Shape { dialect, names, has_header: header.is_some(), padded: false, known: Some(known) };
    blocks.skip(
        header.map(|row| row.span.end).or(rows.first().map(|row| row.span.start)).unwrap_or(0),
    );
    read_rows(blocks, shape, table, |table| {
        if options.format.is_none() {
            table.assume("the format is BED (--input-format)".into());
        }
        if options.bounds.is_none() {
            table.assume("intervals are half-open, as in BED (--bounds)".into());
        }
        if weight == Weight::None && options.weight.is_none() && !options.weight_by_length {
            table.assume(
                "there is no score, so rows rank in input order (--weight-by-length)".into(),
            );
        }
        table.imply_bounds(Bounds::HalfOpen)
    })
}
