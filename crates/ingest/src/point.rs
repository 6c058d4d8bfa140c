//! Query points, read by the rules that cells are read by.

use topstab_builder::{Kind, Schema, Value};
use topstab_reader::Point;

use crate::cells::number::Decimal;
use crate::cells::zone::Zone;
use crate::cells::{Cell, Field, Rules, Signs, Why};
use crate::words::quote;
use crate::{DecimalMark, Error, Options};

const NAN: Why = "is not a point: NaN and missing values are in no interval";

/// Reads query points for one index.
///
/// ```
/// use topstab_builder::{Kind, Schema};
/// use topstab_ingest::{Options, PointParser};
///
/// let schema = Schema::new(Kind::Instant { digits: 0 }, Kind::Int);
/// let mut options = Options::default();
/// options.timezone = Some("America/New_York".into());
/// let noon = PointParser::new(&schema, &options)?.parse("4 July 2013 12:00")?;
/// assert_eq!(noon.value.to_string(), "2013-07-04T16:00:00Z");
/// # Ok::<(), topstab_ingest::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PointParser {
    axis: Kind,
    rules: Rules,
    zone: Option<Zone>,
}

/// A point that fits the axis.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ParsedPoint {
    /// What to query.
    pub point: Point,
    /// The point, or the nearest value to it, for display.
    pub value: Value,
}

impl From<Value> for ParsedPoint {
    fn from(value: Value) -> Self {
        Self { point: value.into(), value }
    }
}

impl PointParser {
    /// A parser for an index with this schema.
    ///
    /// Of the options it uses `timezone`, `clock_change`, `date_format`, `epoch` and `decimal`.
    /// Without a `timezone`, local times are in the zone that the index was built with.
    pub fn new(schema: &Schema, options: &Options) -> Result<Self, Error> {
        let mut options = options.clone();
        options.timezone = options.timezone.or_else(|| schema.timezone.clone());
        options.missing.clear();
        let mut rules = Rules::new(&options)?;
        let zone = rules.zone.clone();
        if !matches!(schema.axis, Kind::Instant { .. }) {
            rules.zone = None;
        }
        if matches!(schema.axis, Kind::Int | Kind::Float) && rules.epoch.is_some() {
            return Err(Error::Usage(
                "--epoch does not apply: the index holds plain numbers, not times".into(),
            ));
        }
        Ok(Self { axis: schema.axis, rules, zone })
    }

    /// Reads a point from text. Every failure is an [`Error::Usage`].
    pub fn parse(&self, text: &str) -> Result<ParsedPoint, Error> {
        let signs = &mut Signs::default();
        let cell = self.rules.end(Field::Text(text), signs);
        let point = match (cell, self.axis) {
            (Ok(Cell::Int(_)), _) => cell.and_then(|cell| self.fit(cell)),
            (Ok(Cell::Marked(DecimalMark::Comma, _)), Kind::Int | Kind::Float) => {
                Err("may have a decimal comma or a thousands separator (say which with --decimal)")
            }
            (Ok(Cell::Float(_)), Kind::Float) => cell.and_then(|cell| self.fit(cell)),
            (_, Kind::Int | Kind::Float) => {
                match Decimal::parse(text.trim(), self.rules.decimal, signs) {
                    Some(number) => Ok(self.exactly(&number)),
                    None => cell.and_then(|cell| self.fit(cell)),
                }
            }
            _ => cell.and_then(|cell| self.fit(cell)),
        };
        point.map_err(|why| Error::Usage(format!("the point {} {why}", quote(text))))
    }

    /// Fits a typed value to the axis, as [`parse`](Self::parse) does for its text.
    pub fn convert(&self, value: Value) -> Result<ParsedPoint, Error> {
        let cell = self.rules.end(Field::Typed(Cell::from_value(value)), &mut Signs::default());
        cell.and_then(|cell| self.fit(cell))
            .map_err(|why| Error::Usage(format!("the point {} {why}", quote(&value.to_string()))))
    }

    /// On an integer axis, a decimal that no float can tell from an integer still falls beside it.
    fn exactly(&self, number: &Decimal) -> ParsedPoint {
        let value = Value::Float(number.float());
        let floor = number.floor(0).filter(|_| self.axis == Kind::Int);
        match floor.map(|(floor, exact)| (i64::try_from(floor), exact)) {
            Some((Ok(whole), true)) => ParsedPoint { point: whole.into(), value },
            // A float that keeps the fraction also keeps the order of two points in one gap.
            Some((Ok(_), false)) if number.float().fract() != 0.0 => value.into(),
            Some((Ok(whole), false)) => ParsedPoint { point: Point::between(whole), value },
            // Just past the integers, the nearest float is the smallest of them.
            Some((Err(_), _)) => {
                ParsedPoint { point: Value::Float(number.float() * 2.0).into(), value }
            }
            None => value.into(),
        }
    }

    #[inline]
    fn fit(&self, cell: Cell) -> Result<ParsedPoint, Why> {
        let of_numbers = matches!(self.axis, Kind::Int | Kind::Float);
        let of_instants = matches!(self.axis, Kind::Instant { .. });
        let value = match (cell, cell.time(), &self.zone) {
            (Cell::Missing | Cell::Unbounded, ..) => return Err(NAN),
            (Cell::Int(_) | Cell::Float(_), ..) if of_numbers => cell.value(),
            _ if of_numbers => return Err("is a time, but the index holds numbers"),
            (Cell::DayOrMonth, ..) => {
                return Err("could have the day or the month first (say which with \
                            --date-format %d/%m/%Y or %m/%d/%Y, or write it as 2013-07-04)");
            }
            (_, None, _) => {
                return Err("is a number, but the index holds times (write a time such as \
                            2013-07-04T16:00:00Z, or give the number's unit with --epoch)");
            }
            (Cell::Instant(_), ..) if of_instants => cell.value(),
            (Cell::Instant(time), _, Some(zone)) => Value::LocalTime(zone.local(time)),
            (Cell::Instant(_), _, None) => {
                return Err("is an instant, but the index holds local times of unknown time zone \
                            (leave out the offset, or give their zone with --timezone)");
            }
            _ if !of_instants => cell.value(),
            (_, Some(midnight), Some(zone)) => Value::Instant(zone.start_of_day(midnight)),
            (_, Some(_), None) => {
                return Err(
                    "has no time zone, but the index holds instants (add a time with Z or \
                            an offset, or give the zone with --timezone)",
                );
            }
        };
        Ok(value.into())
    }
}
