use std::path::PathBuf;

use clap::Args;
use topstab_reader::{Bounds, Hit, Index, OpenOptions, Order, Value};

use crate::{
    failure::{Failure, Result},
    files,
    messages::{count, name, note},
    output::{Align, Column, Format, FormatArg, Output, Page, distinct_names, escape},
};

const EXAMPLES: &str = "\
Examples:
  topstab export flights.stab > flights.tsv
  topstab export flights.stab --format jsonl";

/// Print the rows of an index in input order, and how to build it again from them
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    /// The index file
    file: PathBuf,
    #[command(flatten)]
    format: FormatArg,
}

impl Export {
    pub fn run(self) -> Result {
        let (index, style) = (files::open(&self.file, OpenOptions::new())?, self.format.style());
        let columns = columns(&index);
        let mut rows = Rows {
            index: &index,
            name: name(&self.file),
            columns: &columns,
            seen: Seen::default(),
        };
        Output::new(style, &columns)?.print(|page| rows.print(page))?;
        rows.explain(style.format);
        Ok(())
    }
}

/// The group, the ends, the weight unless it is the length, and the kept columns.
fn columns(index: &Index<'_>) -> Vec<Column> {
    let (schema, ends) = (index.schema(), Align::of(index.schema().axis));
    let all = (schema.group_name.iter().map(|name| (name, Align::Left)))
        .chain([(&schema.left_name, ends), (&schema.right_name, ends)])
        .chain((!schema.weight_is_length).then_some((&schema.weight_name, Align::Right)))
        .chain(index.kept_columns().iter().map(|name| (name, Align::Left)));
    let names = distinct_names(all.clone().map(|(name, _)| name.as_str()));
    names.into_iter().zip(all.map(|(_, align)| align)).collect()
}

struct Rows<'a> {
    index: &'a Index<'a>,
    name: String,
    columns: &'a [Column],
    seen: Seen,
}

/// What a reader of the rows has to know.
#[derive(Default)]
struct Seen {
    open_ends: bool,
    formulas: u64,
}

enum Cell<'a> {
    Text(&'a str),
    Value(Value),
}

impl Rows<'_> {
    fn print(&mut self, page: &mut Page<'_>) -> Result {
        let (index, mut next) = (self.index, 0);
        for hit in index.rows() {
            let hit = hit.map_err(|error| Failure::of_index(&self.name, error))?;
            (next..hit.row()).try_for_each(|_| self.skipped(page))?;
            self.row(hit, page)?;
            next = hit.row() + 1;
        }
        (next..index.summary().rows).try_for_each(|_| self.skipped(page))
    }

    /// A row without ends is skipped again, so the rows after it keep their numbers.
    fn skipped(&mut self, page: &mut Page<'_>) -> Result {
        let (left, json) = (usize::from(self.index.schema().group_name.is_some()), page.is_json());
        let is_end = |place| !json && (left..left + 2).contains(&place);
        let cell =
            |place| if is_end(place) { Cell::Text("NA") } else { Cell::Value(Value::Missing) };
        self.line((0..).map(cell), page)
    }

    fn row(&mut self, hit: Hit<'_>, page: &mut Page<'_>) -> Result {
        let blame = |error| Failure::of_index(&self.name, error);
        let (group, fields) = (hit.group().map_err(blame)?, hit.fields().map_err(blame)?);
        let ends = match [hit.left(), hit.right()] {
            // Two empty cells would read as a row to skip.
            [Value::Missing, Value::Missing] => {
                [f64::NEG_INFINITY, f64::INFINITY].map(Value::Float)
            }
            ends => ends,
        };
        self.seen.open_ends |= ends.contains(&Value::Missing);
        let weight = (!self.index.schema().weight_is_length).then(|| hit.weight());
        let values = ends.into_iter().chain(weight).map(Cell::Value);
        self.line(
            group.map(Cell::Text).into_iter().chain(values).chain(fields.map(Cell::Text)),
            page,
        )
    }

    fn line<'c>(&mut self, cells: impl Iterator<Item = Cell<'c>>, page: &mut Page<'_>) -> Result {
        page.open("", b'{');
        for ((name, _), cell) in self.columns.iter().zip(cells) {
            page.users_key(name);
            match cell {
                Cell::Value(value) => page.value("", value),
                Cell::Text(text) => {
                    self.seen.formulas += u64::from(escape::is_formula(text));
                    page.text("", text);
                }
            }
        }
        page.close(b'}');
        page.end_line()
    }

    fn explain(&self, format: Format) {
        let summary = self.index.summary();
        if let skipped @ 1.. = summary.rows.saturating_sub(summary.intervals) {
            let rows = count(skipped, "skipped row");
            note(format_args!("a row without ends keeps the place of each of the {rows}"));
        }
        if format == Format::Csv && self.seen.formulas > 0 {
            note(format_args!(
                "an apostrophe keeps {} from running as a formula; tsv and jsonl are exact",
                count(self.seen.formulas, "cell")
            ));
        }
        if format != Format::Table {
            note(format_args!(
                "to index these rows again, give build-index {}",
                self.flags(format)
            ));
        }
    }

    /// Columns go by position, which needs no quoting in any shell.
    fn flags(&self, format: Format) -> String {
        let schema = self.index.schema();
        let left = 1 + usize::from(schema.group_name.is_some());
        let flags = [
            schema.group_name.as_ref().map(|_| "--group 1".into()),
            Some(format!("--left {left} --right {}", left + 1)),
            Some(match schema.weight_is_length {
                true => "--weight-by-length".into(),
                false => format!("--weight {}", left + 2),
            }),
            (schema.bounds != Bounds::default()).then(|| format!("--bounds {}", schema.bounds)),
            (schema.order != Order::default()).then(|| format!("--order {}", schema.order)),
            schema.timezone.as_ref().map(|zone| format!("--timezone {zone}")),
            self.seen.open_ends.then(|| "--open-ended".into()),
            (format != Format::Jsonl).then(|| "--header --decimal point".into()),
            (format == Format::Tsv).then(|| "--input-format tsv --quoting escapes".into()),
        ];
        flags.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}
