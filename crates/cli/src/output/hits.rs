//! Prints hits: a line each, or an array in a JSON object.

use std::collections::HashSet;

use topstab_reader::{Hit, IndexSet, Kind, Value};

use super::{Align, Column, Format, Page, Style};
use crate::failure::{Failure, Result};

/// The kept columns of all the files, each name once.
pub fn kept_columns(set: &IndexSet<'_>) -> Vec<String> {
    let mut seen = HashSet::new();
    let names = set.indexes().iter().flat_map(|index| index.kept_columns());
    names.filter(|name| seen.insert(name.as_str())).cloned().collect()
}

pub struct HitWriter<'a> {
    set: &'a IndexSet<'a>,
    /// The kept columns of the header.
    kept: &'a [String],
    /// For each file whose columns are not the header's, where it has each of the header's.
    places: Vec<Option<Vec<Option<usize>>>>,
}

impl<'a> HitWriter<'a> {
    pub fn new(set: &'a IndexSet<'a>, kept: &'a [String]) -> Self {
        let places = set.indexes().iter().map(|index| {
            let own = index.kept_columns();
            let place = |name| own.iter().position(|own| own == name);
            (own != kept).then(|| kept.iter().map(place).collect())
        });
        Self { set, kept, places: places.collect() }
    }

    /// Programs get fixed names for the ends and the weight, and people get their own.
    pub fn columns(&self, style: Style) -> Vec<Column> {
        let schema = self.set.schema();
        let [left, right, weight] = match style.format {
            Format::Table => [&schema.left_name[..], &schema.right_name, &schema.weight_name],
            _ => ["left", "right", "weight"],
        };
        let file = self.names_files().then_some(("file", Align::Left));
        let ends = Align::of(schema.axis);
        let own = [("row", Align::Right), (left, ends), (right, ends), (weight, Align::Right)];
        let kept = self.kept.iter().map(|name| (name.as_str(), Align::Left));
        let all = file.into_iter().chain(own).chain(kept);
        all.map(|(name, align)| (name.to_owned(), align)).collect()
    }

    fn names_files(&self) -> bool {
        self.set.names().len() > 1
    }

    /// Ends the line that holds the question, with its answer. Returns whether there was a hit.
    #[inline]
    pub fn answer<'h>(
        &self,
        page: &mut Page<'_>,
        hits: impl Iterator<Item = Result<(usize, Hit<'h>)>>,
    ) -> Result<bool> {
        let mut any = false;
        if page.is_json() {
            page.open("hits", b'[');
            for found in hits {
                let (file, hit) = found?;
                page.spill_if_full()?;
                page.hit((file, hit.row()), |page| self.hit(page, file, hit))?;
                any = true;
            }
            page.close(b']');
            page.close(b'}');
            page.end_line()?;
        } else {
            page.take_lead();
            for found in hits {
                let (file, hit) = found?;
                page.repeat_lead();
                page.hit((file, hit.row()), |page| self.hit(page, file, hit))?;
                page.end_line()?;
                any = true;
            }
        }
        Ok(any)
    }

    /// After an answer without hits, gives the question a line of its own if it has none.
    pub fn blank(&self, page: &mut Page<'_>) -> Result {
        if page.is_json() {
            return Ok(());
        }
        page.repeat_lead();
        page.raw("", if page.is_table() { "no hits" } else { "" });
        (1..usize::from(self.names_files()) + 4 + self.kept.len()).for_each(|_| page.raw("", ""));
        page.end_line()
    }

    fn hit(&self, page: &mut Page<'_>, file: usize, hit: Hit<'_>) -> Result {
        // On a float axis an infinity is the unbounded end.
        let json = page.is_json();
        let end = |end, open| if json && end == Value::Float(open) { Value::Missing } else { end };
        page.open("", b'{');
        if self.names_files() {
            page.text("file", &self.set.names()[file]);
        }
        page.number("row", hit.row());
        page.value("left", end(hit.left(), f64::NEG_INFINITY));
        page.value("right", end(hit.right(), f64::INFINITY));
        page.value("weight", hit.weight());
        if json || !self.kept.is_empty() {
            self.fields(page, file, hit)?;
        }
        page.close(b'}');
        Ok(())
    }

    fn fields(&self, page: &mut Page<'_>, file: usize, hit: Hit<'_>) -> Result {
        let fields =
            hit.fields().map_err(|error| Failure::of_index(&self.set.names()[file], error))?;
        page.open("fields", b'{');
        match &self.places[file] {
            Some(places) if !page.is_json() => {
                let fields: Vec<_> = fields.collect();
                for place in places {
                    page.text("", place.and_then(|place| fields.get(place)).unwrap_or(&""));
                }
            }
            _ => {
                for (name, field) in self.set.indexes()[file].kept_columns().iter().zip(fields) {
                    page.users_key(name);
                    page.text("", field);
                }
            }
        }
        page.close(b'}');
        Ok(())
    }
}

impl Align {
    /// Numbers line up on the right, and times on the left.
    pub fn of(kind: Kind) -> Self {
        if matches!(kind, Kind::Int | Kind::Float) { Self::Right } else { Self::Left }
    }
}
