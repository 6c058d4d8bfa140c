//! Reads points for a set of files.

use std::sync::Once;

use topstab_ingest::{Options, ParsedPoint, PointParser};
use topstab_reader::{IndexSet, Kind, Value};

use crate::{failure::Result, messages::note};

static DATES_ARE_MIDNIGHTS: Once = Once::new();

pub struct Points {
    parser: PointParser,
    axis: Kind,
}

impl Points {
    pub fn new(set: &IndexSet<'_>, spelling: &Options) -> Result<Self> {
        let mut schema = set.schema().clone();
        // Files built in different zones leave the zone of a point for the user to say.
        let mut zones = set.indexes().iter().filter_map(|index| index.schema().timezone.as_ref());
        schema.timezone = zones.next().filter(|&first| zones.all(|zone| zone == first)).cloned();
        Ok(Self { parser: PointParser::new(&schema, spelling)?, axis: schema.axis })
    }

    /// The point, with its value in the type of the axis where that is exact.
    #[inline]
    pub fn parse(&self, text: &str) -> Result<ParsedPoint> {
        let mut parsed = self.parser.parse(text)?;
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
