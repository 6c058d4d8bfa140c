//! Takes rows, checks them and turns their values into keys.

use std::{collections::HashMap, fmt};

use topstab_format::{
    key::{Key, MAX_DIGITS, Place, Reserved},
    records::Row,
};

use crate::{
    BuildOptions, Error, KeptColumns, Kind, MAX_ROWS, Plan, Result, Schema, Summary, Value,
    ranked::Interval,
};

/// Why a row has no interval. The index counts each reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Skip {
    /// The row has neither end.
    NoEnds,
    /// The row could not be read.
    Invalid,
}

/// Collects intervals. Rows are numbered from 0 in the order of the calls.
pub struct Builder {
    pub(crate) schema: Schema,
    pub(crate) summary: Summary,
    pub(crate) reserved: Reserved,
    pub(crate) intervals: Vec<Interval>,
    /// The intervals without a weight, ascending.
    pub(crate) unweighted: Vec<u32>,
    /// Each interval's group, numbered in order of appearance.
    pub(crate) groups: Vec<u32>,
    pub(crate) group_ids: HashMap<Box<str>, u32>,
    pub(crate) kept: Option<KeptColumns>,
    last_group: String,
    /// Whether a real end has the smallest key, and the largest.
    extremes: [bool; 2],
}

impl Builder {
    /// Starts an index with no rows.
    pub fn new(schema: Schema) -> Result<Self> {
        if let Kind::Instant { digits } | Kind::LocalTime { digits } = schema.axis
            && digits > MAX_DIGITS
        {
            return Err(Error::Usage("a time has at most 9 fraction digits"));
        }
        if !matches!(schema.weight, Kind::Int | Kind::Float) {
            return Err(Error::Usage("weights are integers or floats"));
        }
        let mut schema = schema;
        if schema.weight_is_length {
            schema.weight = if schema.axis == Kind::Float { Kind::Float } else { Kind::Int };
        }
        Ok(Self {
            schema,
            summary: Summary::default(),
            reserved: Reserved::default(),
            intervals: Vec::new(),
            unweighted: Vec::new(),
            groups: Vec::new(),
            group_ids: HashMap::new(),
            kept: None,
            last_group: String::new(),
            extremes: [false; 2],
        })
    }

    /// What the intervals mean. The type of weights that are lengths follows the axis.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// Makes room for `additional` more intervals, if that much memory can be had.
    pub fn reserve(&mut self, additional: usize) {
        // Only a hint: pushing still grows the array.
        let _ = self.intervals.try_reserve_exact(additional);
    }

    /// Adds a row to an index without groups. After an error the builder is as it was.
    ///
    /// A [`Value::Missing`] end is unbounded. A missing or NaN weight ranks last. If the schema
    /// takes lengths as weights, `weight` is ignored.
    #[inline]
    pub fn push(
        &mut self,
        left: impl Into<Value>,
        right: impl Into<Value>,
        weight: impl Into<Value>,
    ) -> Result<()> {
        if self.schema.group_name.is_some() {
            return Err(Error::Usage("the schema has groups, so every row needs one"));
        }
        self.add(left.into(), right.into(), weight.into())
    }

    /// Adds a row to `group`, like [`push`](Self::push). The schema must have a `group_name`.
    pub fn push_in(
        &mut self,
        group: &str,
        left: impl Into<Value>,
        right: impl Into<Value>,
        weight: impl Into<Value>,
    ) -> Result<()> {
        if self.schema.group_name.is_none() {
            return Err(Error::Usage("the schema has no group_name, so no row can have a group"));
        }
        self.add(left.into(), right.into(), weight.into())?;
        let id = match self.groups.last() {
            Some(&id) if group == self.last_group => id,
            _ => {
                group.clone_into(&mut self.last_group);
                self.group_ids.get(group).copied().unwrap_or_else(|| {
                    let id = self.group_ids.len() as u32;
                    self.group_ids.insert(group.into(), id);
                    self.summary.groups += 1;
                    id
                })
            }
        };
        self.groups.push(id);
        Ok(())
    }

    /// Uses up a row number, so that later rows keep their places in the input.
    pub fn skip(&mut self, reason: Skip) -> Result<()> {
        self.check_room()?;
        self.summary.rows += 1;
        match reason {
            Skip::NoEnds => self.summary.skipped_no_ends += 1,
            Skip::Invalid => self.summary.skipped_invalid += 1,
        }
        Ok(())
    }

    /// Stores other columns with the intervals. They need one entry for each row, skipped or not.
    pub fn set_kept(&mut self, kept: KeptColumns) {
        self.kept = Some(kept);
    }

    /// Sorts the rows and works out the exact size of the file, without writing it.
    pub fn plan(self, options: &BuildOptions) -> Result<Plan> {
        Plan::new(self, options)
    }

    #[inline]
    fn check_room(&self) -> Result<()> {
        if self.summary.rows < MAX_ROWS { Ok(()) } else { Err(Error::TooManyRows) }
    }

    #[inline(always)]
    fn add(&mut self, left: Value, right: Value, weight: Value) -> Result<()> {
        self.check_room()?;
        let axis = self.schema.axis;
        let ends = [end_key(left, axis, false)?, end_key(right, axis, true)?];
        if ends[0] > ends[1] && ends[0] > ends[1].canonical(axis) {
            return Err(Error::Reversed { left, right });
        }
        let unbounded = [left, right].map(|end| matches!(end, Value::Missing));
        let weight = match weight {
            _ if self.schema.weight_is_length => Some(length(ends, unbounded, axis)?),
            Value::Missing => None,
            Value::Float(number) if number.is_nan() => None,
            value => Some(exact_key(value, self.schema.weight)?),
        };
        if ends[0] == Key::MIN || ends[1] == Key::MAX {
            self.note_extremes(ends, unbounded)?;
        }
        if weight.is_none() {
            self.unweighted.push(self.intervals.len() as u32);
            self.summary.missing_weights += 1;
        }
        let weight = weight.unwrap_or_default();
        self.intervals.push(Interval {
            left: ends[0],
            right: ends[1],
            weight,
            row: Row(self.summary.rows as u32),
        });
        self.summary.rows += 1;
        self.summary.intervals += 1;
        Ok(())
    }

    /// An extreme key is either a real value or "unbounded" throughout a file.
    #[cold]
    fn note_extremes(&mut self, ends: [Key; 2], unbounded: [bool; 2]) -> Result<()> {
        let reserved = [self.reserved.left || unbounded[0], self.reserved.right || unbounded[1]];
        let mut extremes = self.extremes;
        for (side, extreme) in [Key::MIN, Key::MAX].into_iter().enumerate() {
            extremes[side] |= (0..2).any(|end| ends[end] == extreme && !unbounded[end]);
            if extremes[side] && reserved[side] {
                return Err(Error::ExtremeBesideUnbounded(extreme.decode(self.schema.axis)));
            }
        }
        self.extremes = extremes;
        [self.reserved.left, self.reserved.right] = reserved;
        Ok(())
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Builder");
        out.field("schema", &self.schema).field("summary", &self.summary).finish_non_exhaustive()
    }
}

#[inline(always)]
fn exact_key(value: Value, kind: Kind) -> Result<Key> {
    match Place::of(value, kind) {
        Some(Place::Near { key, after: false }) => Ok(key),
        _ => Err(Error::Inexact { value, kind }),
    }
}

#[inline(always)]
fn end_key(value: Value, axis: Kind, is_right: bool) -> Result<Key> {
    match value {
        Value::Missing if axis == Kind::Float => {
            Ok(Key::from_f64(if is_right { f64::INFINITY } else { f64::NEG_INFINITY }))
        }
        Value::Missing => Ok(if is_right { Key::MAX } else { Key::MIN }),
        Value::Float(number) if number.is_nan() => Err(Error::NanEnd),
        value => exact_key(value, axis),
    }
}

#[inline]
fn length(ends: [Key; 2], unbounded: [bool; 2], axis: Kind) -> Result<Key> {
    let length = if axis == Kind::Float {
        let [left, right] = ends.map(Key::to_f64);
        let length = if left == right { 0.0 } else { right - left };
        let overflowed = length.is_infinite() && left.is_finite() && right.is_finite();
        (!overflowed).then(|| Key::from_f64(length))
    } else {
        ends[1].0.checked_sub(ends[0].0).filter(|_| unbounded == [false; 2]).map(Key)
    };
    length.ok_or(Error::NoLength)
}
