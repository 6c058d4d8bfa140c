//! `--where` and `--distinct`: choose among the hits as they come, best first.

use std::{borrow::Cow, collections::HashSet};

use clap::Args;
use topstab_reader::{Hit, IndexSet, SetHit, Value};

use super::points::{Points, as_float};
use crate::{
    failure::{Failure, Result},
    messages::{list, quote},
    output::kept_columns,
};

#[derive(Args)]
#[command(next_help_heading = "Choosing hits")]
pub struct Filters {
    /// Only hits with this value. Repeat it: one value of each column named must match
    #[arg(long = "where", value_name = "COL=VALUE", value_parser = parse_condition)]
    conditions: Vec<(String, String)>,
    /// Only the best hit for each value of this column. Repeat it for combinations
    #[arg(long, value_name = "COL")]
    distinct: Vec<String>,
}

fn parse_condition(text: &str) -> Result<(String, String), &'static str> {
    let (column, value) = text.split_once('=').ok_or("write it as COL=VALUE")?;
    Ok((column.into(), value.into()))
}

#[derive(PartialEq)]
enum Column {
    Left,
    Right,
    Weight,
    /// Its position in each file. A file without it has empty text there.
    Kept(Vec<Option<usize>>),
}

/// [`Filters`] with their columns found in a set of files.
pub struct Filter<'a> {
    set: &'a IndexSet<'a>,
    conditions: Vec<(Column, Vec<String>)>,
    distinct: Vec<Column>,
}

impl<'a> Filter<'a> {
    pub fn new(filters: &Filters, set: &'a IndexSet<'a>, points: &Points) -> Result<Self> {
        let mut conditions: Vec<(Column, Vec<String>)> = Vec::new();
        for (name, text) in &filters.conditions {
            let column = find(set, name)?;
            let wanted = match column {
                Column::Kept(_) => text.clone(),
                _ if text.is_empty() => String::new(),
                Column::Left | Column::Right => canonical(points.parse(text)?.value),
                Column::Weight => {
                    let number = text.parse().map(Value::Int).or(text.parse().map(Value::Float));
                    let refusal =
                        |_| Failure::Usage(format!("the weight {} is not a number", quote(text)));
                    canonical(number.map_err(refusal)?)
                }
            };
            match conditions.iter_mut().find(|(known, _)| *known == column) {
                Some((_, values)) => values.push(wanted),
                None => conditions.push((column, vec![wanted])),
            }
        }
        let distinct =
            filters.distinct.iter().map(|name| find(set, name)).collect::<Result<_>>()?;
        Ok(Self { set, conditions, distinct })
    }

    pub fn passes_all(&self) -> bool {
        self.conditions.is_empty() && self.distinct.is_empty()
    }

    /// Keeps the hits of one answer that pass, and every failure.
    pub fn apply<'h>(
        &self,
        hits: impl Iterator<Item = Result<SetHit<'h>>>,
    ) -> impl Iterator<Item = Result<SetHit<'h>>> {
        let mut seen = HashSet::new();
        let mut passes = move |hit: SetHit<'h>| -> Result<bool> {
            for (column, values) in &self.conditions {
                let cell = self.cell(column, hit)?;
                if !values.iter().any(|value| *value == cell) {
                    return Ok(false);
                }
            }
            let cells = self.distinct.iter().map(|column| self.cell(column, hit));
            Ok(self.distinct.is_empty() || seen.insert(cells.collect::<Result<Vec<_>>>()?))
        };
        hits.filter_map(move |hit| hit.and_then(|hit| Ok(passes(hit)?.then_some(hit))).transpose())
    }

    fn cell<'h>(&self, column: &Column, found: SetHit<'h>) -> Result<Cow<'h, str>> {
        let (file, hit): (usize, Hit<'h>) = (found.file(), found.hit());
        Ok(match column {
            Column::Left => canonical(hit.left()).into(),
            Column::Right => canonical(hit.right()).into(),
            Column::Weight => canonical(hit.weight()).into(),
            Column::Kept(places) => {
                let damage = |error| Failure::of_index(&self.set.names()[file], error);
                let mut fields = hit.fields().map_err(damage)?;
                places[file].and_then(|place| fields.nth(place)).unwrap_or_default().into()
            }
        })
    }
}

/// One text for equal values, such as 5 and 5.0, or a date and its midnight.
fn canonical(value: Value) -> String {
    match value {
        Value::Int(number) => as_float(number).to_string(),
        Value::Float(number) => Value::Float(number + 0.0).to_string(),
        _ => value.to_string().trim_end_matches("T00:00:00").into(),
    }
}

/// The column of exactly that name, or else of that name in another letter case.
fn find(set: &IndexSet<'_>, name: &str) -> Result<Column> {
    let (schema, kept) = (set.schema(), kept_columns(set));
    let own = [schema.left_name.as_str(), &schema.right_name, &schema.weight_name];
    let names: Vec<&str> = own.into_iter().chain(kept.iter().map(String::as_str)).collect();
    let fold = |name: &str| name.trim().to_lowercase();
    let alike = |known: &&str| fold(known) == fold(name);
    let place = (names.iter().rposition(|known| *known == name))
        .or_else(|| names.iter().position(alike))
        .or_else(|| ["left", "right", "weight"].iter().position(alike))
        // An input without a header has its columns named after their positions.
        .or_else(|| names.iter().position(|known| known.strip_prefix("column") == Some(name)));
    match place {
        Some(0) => Ok(Column::Left),
        Some(1) => Ok(Column::Right),
        Some(2) => Ok(Column::Weight),
        Some(place) => {
            let columns = set.indexes().iter().map(|index| index.kept_columns());
            let places = columns.map(|own| own.iter().position(|own| own == names[place]));
            Ok(Column::Kept(places.collect()))
        }
        None if schema.group_name.as_deref().as_ref().is_some_and(alike) => Err(Failure::Usage(
            format!("{} is the column of groups; choose one with --group", quote(name)),
        )),
        None => Err(Failure::Usage(format!(
            "the index has no column {}; it has {} (build-index --keep chooses them)",
            quote(name),
            list(&names)
        ))),
    }
}
