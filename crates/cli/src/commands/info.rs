use std::path::PathBuf;

use clap::{Args, ValueEnum};
use indicatif::HumanCount;
use serde_json::json;
use topstab_reader::{Error, Index, Kind, OpenOptions, Schema, Value};

use crate::{
    failure::{Failure, Result},
    files,
    messages::{count, list, name, quote, size},
    output::{self, escape},
};

const EXAMPLES: &str = "\
Examples:
  topstab info flights.stab
  topstab info flights.stab --format json";

/// The group names that are shown.
const GROUPS: usize = 100;

/// Describe an index: its types, rows, groups, layouts and fingerprint
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Info {
    /// The index file
    file: PathBuf,
    /// How to print it
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    #[value(alias = "table")]
    Text,
    #[value(alias = "jsonl")]
    Json,
}

impl Info {
    pub fn run(self) -> Result {
        let (index, file) = (files::open(&self.file, OpenOptions::new())?, name(&self.file));
        let facts = Facts::of(&index).map_err(|error| Failure::of_index(&file, error))?;
        output::print(match self.format {
            Format::Text => facts.text(&file),
            Format::Json => escape::json(&facts.json(&self.file.to_string_lossy())) + "\n",
        })
    }
}

/// `"start" to "end": integer, closed`.
pub fn describe_ends(schema: &Schema) -> String {
    let digits = match digits(schema.axis) {
        Some(digits @ 1..) => format!(" with {}", count(digits.into(), "fraction digit")),
        _ => String::new(),
    };
    let (left, right) = (quote(&schema.left_name), quote(&schema.right_name));
    format!("{left} to {right}: {}{digits}, {}", schema.axis, schema.bounds)
}

/// `"seats": integer, largest first`.
pub fn describe_weight(schema: &Schema) -> String {
    let source = match (schema.weight_is_length, schema.axis, digits(schema.axis)) {
        (false, ..) => quote(&schema.weight_name),
        (true, Kind::Date, _) => "the length in days".into(),
        (true, _, Some(0)) => "the length in seconds".into(),
        (true, _, Some(digits)) => format!("the length in units of 1e-{digits} s"),
        (true, ..) => "the length".into(),
    };
    format!("{source}: {}, {} first", schema.weight, schema.order)
}

fn digits(kind: Kind) -> Option<u8> {
    match kind {
        Kind::Instant { digits } | Kind::LocalTime { digits } => Some(digits),
        _ => None,
    }
}

struct Facts<'a> {
    index: &'a Index<'a>,
    groups: Vec<&'a str>,
    /// Only for a single axis, as finding it for every group would read them all.
    extent: Option<(Value, Value)>,
}

impl<'a> Facts<'a> {
    fn of(index: &'a Index<'a>) -> Result<Self, Error> {
        let extent = match index.axis() {
            Err(Error::GroupNeeded(_)) => None,
            axis => axis?.extent()?,
        };
        Ok(Self {
            index,
            groups: index.group_names().take(GROUPS).collect::<Result<_, _>>()?,
            extent,
        })
    }

    fn text(&self, file: &str) -> String {
        let (index, schema, summary) = (self.index, self.index.schema(), self.index.summary());
        let mut text = String::new();
        let mut line = |label: &str, value: String| text += &format!("{label:12} {value}\n");
        line("file", file.into());
        line("size", format!("{} ({})", size(index.file_len()), count(index.file_len(), "byte")));
        line("format", index.format_version().to_string());
        line("fingerprint", index.fingerprint().to_string());
        line("rows", HumanCount(summary.rows).to_string());
        let (intervals, unweighted) =
            (HumanCount(summary.intervals), HumanCount(summary.missing_weights));
        line("intervals", format!("{intervals} ({unweighted} without a weight)"));
        let (no_ends, invalid) =
            (HumanCount(summary.skipped_no_ends), HumanCount(summary.skipped_invalid));
        line("skipped", format!("{no_ends} with neither end, {invalid} invalid"));
        line("ends", describe_ends(schema));
        if let Some((first, last)) = self.extent {
            let end = |end: Value| {
                if end == Value::Missing { "unbounded".into() } else { end.to_string() }
            };
            line("extent", format!("{} to {}", end(first), end(last)));
        }
        if let Some(zone) = &schema.timezone {
            line("time zone", escape::printable(zone));
        }
        line("weight", describe_weight(schema));
        if let Some(column) = &schema.group_name {
            let number = HumanCount(summary.groups);
            let colon = if self.groups.is_empty() { "" } else { ": " };
            line("groups", format!("{number} by {}{colon}{}", quote(column), list(&self.groups)));
        }
        let kept = index.kept_columns();
        line("kept", if kept.is_empty() { "none".into() } else { list(kept) });
        for &layout in index.layouts() {
            line("layout", format!("{layout}, {}", size(index.layout_len(layout).unwrap_or(0))));
        }
        for tier in index.tiers() {
            let (depth, windows) = (HumanCount(tier.depth), count(tier.windows, "window"));
            line("tier", format!("k up to {depth}: {windows}, {}", size(tier.bytes)));
        }
        line("kernel", index.kernel().to_string());
        text
    }

    fn json(&self, file: &str) -> serde_json::Value {
        let (index, schema, summary) = (self.index, self.index.schema(), self.index.summary());
        let layouts =
            index.layouts().iter().map(|&layout| (layout.to_string(), index.layout_len(layout)));
        let tiers = index.tiers().into_iter().map(|tier| {
            json!({"depth": tier.depth, "windows": tier.windows, "entries": tier.entries, "bytes": tier.bytes})
        });
        let end = |end| match end {
            Value::Int(number) => json!(number),
            Value::Float(number) => json!(number),
            Value::Missing => json!(null),
            time => json!(time.to_string()),
        };
        json!({
            "file": file,
            "bytes": index.file_len(),
            "format_version": index.format_version(),
            "fingerprint": index.fingerprint().to_string(),
            "rows": summary.rows,
            "intervals": summary.intervals,
            "missing_weights": summary.missing_weights,
            "skipped_no_ends": summary.skipped_no_ends,
            "skipped_invalid": summary.skipped_invalid,
            "axis": schema.axis.to_string(),
            "digits": digits(schema.axis),
            "extent": self.extent.map(|(first, last)| [end(first), end(last)]),
            "timezone": schema.timezone,
            "bounds": schema.bounds.to_string(),
            "weight": schema.weight.to_string(),
            "weight_is_length": schema.weight_is_length,
            "order": schema.order.to_string(),
            "left_name": schema.left_name,
            "right_name": schema.right_name,
            "weight_name": schema.weight_name,
            "group_name": schema.group_name,
            "groups": summary.groups,
            "first_groups": self.groups,
            "kept_columns": index.kept_columns(),
            "layouts": layouts.collect::<serde_json::Value>(),
            "tiers": tiers.collect::<serde_json::Value>(),
            "kernel": index.kernel().to_string(),
        })
    }
}
