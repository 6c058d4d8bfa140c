//! Reads points for a set of files.

use std::sync::Once;

use topstab_ingest::{Options, ParsedPoint, PointParser};
use topstab_reader::{IndexSet, Kind, Value};

use crate::{
    failure::{Failure, Result},
    files,
    messages::note,
};

static DATES_ARE_MIDNIGHTS: Once = Once::new();

pub struct Points {
    parser: PointParser,
    axis: Kind,
    /// Files without rows took their type from nothing, so they are tried with times too.
    others: Vec<PointParser>,
}

impl Points {
    pub fn new(set: &IndexSet<'_>, spelling: &Options) -> Result<Self> {
        let mut schema = set.schema().clone();
        // Files built in different zones leave the zone of a point for the user to say.
        let mut zones = set.indexes().iter().filter_map(|index| index.schema().timezone.as_ref());
        schema.timezone = zones.next().filter(|&first| zones.all(|zone| zone == first)).cloned();
        let (parser, axis) = (PointParser::new(&schema, spelling)?, schema.axis);
        let times = [Kind::Instant { digits: 0 }, Kind::LocalTime { digits: 0 }];
        let others = times.into_iter().filter(|_| files::are_empty(set)).map(|kind| {
            schema.axis = kind;
            PointParser::new(&schema, spelling)
        });
        Ok(Self { parser, axis, others: others.collect::<Result<_, _>>()? })
    }

    /// The ends of a range. Reversed ones are refused even where no file would be asked.
    pub fn range(&self, from: &str, to: &str) -> Result<[ParsedPoint; 2]> {
        let (from, to) = (self.parse(from)?, self.parse(to)?);
        if from.value > to.value {
            return Err(Failure::reversed(from.point, to.point));
        }
        Ok([from, to])
    }

    /// The point, with its value in the type of the axis where that is exact.
    #[inline]
    pub fn parse(&self, text: &str) -> Result<ParsedPoint> {
        let mut parsed = self.parser.parse(text).or_else(|error| {
            self.others.iter().find_map(|other| other.parse(text).ok()).ok_or(error)
        })?;
        match (parsed.value, self.axis) {
            (Value::Int(number), Kind::Float) => parsed.value = as_float(number),
            (Value::LocalTime(time), Kind::Date)
                if time.seconds() % 86_400 != 0 || time.nanos() != 0 =>
            {
                DATES_ARE_MIDNIGHTS.call_once(|| {
                    note(
                        "the index holds dates, and each stands for its midnight: a later time of \
                         day is past an interval that ends on that date",
                    );
                });
            }
            _ => {}
        }
        Ok(parsed)
    }
}

/// The number as a float, unless that would round it.
pub fn as_float(number: i64) -> Value {
    let float = number as f64;
    if float as i128 == i128::from(number) { Value::Float(float) } else { Value::Int(number) }
}
