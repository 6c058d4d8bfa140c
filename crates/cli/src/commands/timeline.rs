use std::{ops::Bound, path::PathBuf, slice};

use clap::Args;
use topstab_reader::{Span, Value};

use crate::{
    args::{Limit, Spelling},
    ask::{groups, points::Points},
    failure::{Failure, Result},
    files::{self, Opening},
    output::{Align, FormatArg, HitWriter, Output, Page},
};

const EXAMPLES: &str = "\
Examples:
  topstab timeline flights.stab --from 2013-07-04T10:00Z --to 2013-07-04T22:00Z -k 1";

/// Print the spans of a range over which the top k stays the same, each with its hits
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Timeline {
    /// The index file
    file: PathBuf,
    /// The start of the range
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    from: String,
    /// The end of the range, which is included if the index's bounds are closed
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    to: String,
    #[command(flatten)]
    limit: Limit,
    /// The group to ask in
    #[arg(long, value_name = "NAME", allow_negative_numbers = true)]
    group: Option<String>,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    spelling: Spelling,
    #[command(flatten)]
    opening: Opening,
}

impl Timeline {
    pub fn run(self) -> Result {
        let set = files::open_set(slice::from_ref(&self.file), self.opening.options())?;
        let (index, style) = (&set.indexes()[0], self.format.style());
        let blame = |error| Failure::of_index(&set.names()[0], error);
        // It suggests names if the group is unknown, or if one is needed.
        groups::axis(&set, self.group.as_deref())?;
        let [from, to] =
            Points::new(&set, &self.spelling.options())?.range(&self.from, &self.to)?;
        let axis = match &self.group {
            _ if files::are_empty(&set) => Ok(None),
            Some(group) => index.group(group),
            None => index.axis().map(Some),
        };

        let (writer, ends) =
            (HitWriter::new(&set, index.kept_columns()), Align::of(set.schema().axis));
        let mut columns =
            vec![("from".into(), ends), ("to".into(), ends), ("bounds".into(), Align::Left)];
        columns.extend(writer.columns(style));
        Output::new(style, &columns)?.print(|page| {
            let Some(axis) = axis.map_err(blame)? else { return Ok(()) };
            let mut timeline = axis.timeline(from.point, to.point, self.limit.k).map_err(blame)?;
            while let Some(span) = timeline.next_span().map_err(blame)? {
                print_ends(&span, page);
                if !writer.answer(page, span.hits().map(|hit| Ok((0, hit))))? {
                    writer.blank(page)?;
                }
            }
            Ok(())
        })
    }
}

fn print_ends(span: &Span<'_, '_>, page: &mut Page<'_>) {
    let split = |bound, [included, excluded]: [&'static str; 2]| match bound {
        Bound::Included(value) => (value, included),
        Bound::Excluded(value) => (value, excluded),
        Bound::Unbounded => (Value::Missing, excluded),
    };
    let ((from, opening), (to, closing)) =
        (split(span.from(), ["[", "("]), split(span.to(), ["]", ")"]));
    page.open("", b'{');
    page.value("from", from);
    page.value("to", to);
    page.text("bounds", &[opening, closing].concat());
}
