use std::fmt;

use topstab_format::{key::Key, records::Record};

use crate::{Error, Fields, Index, Kind, Order, Value, probe::Rules};

/// One interval of an answer.
#[derive(Clone, Copy)]
pub struct Hit<'a> {
    index: &'a Index<'a>,
    /// A copy, so that a loop over hits can keep it in registers.
    rules: Rules,
    pub(crate) record: Record,
}

impl<'a> Hit<'a> {
    #[inline(always)]
    pub(crate) fn new(index: &'a Index<'a>, record: Record) -> Self {
        Self { index, rules: index.rules, record }
    }

    /// Another hit of the same index.
    #[inline(always)]
    pub(crate) fn with(self, record: Record) -> Self {
        Self { record, ..self }
    }

    /// The position among the input's rows, from 0. Skipped rows count.
    #[inline(always)]
    pub fn row(&self) -> u64 {
        self.record.row.0.into()
    }

    /// The left end as it went in, or [`Value::Missing`] if it is unbounded.
    #[inline(always)]
    pub fn left(&self) -> Value {
        self.end(self.record.left, Key::MIN, self.rules.reserved.left)
    }

    /// The right end as it went in, or [`Value::Missing`] if it is unbounded.
    #[inline(always)]
    pub fn right(&self) -> Value {
        self.end(self.record.right, Key::MAX, self.rules.reserved.right)
    }

    #[inline(always)]
    fn end(&self, key: Key, extreme: Key, is_reserved: bool) -> Value {
        match self.rules.axis {
            Kind::Float => Value::Float(key.to_f64()),
            _ if key == extreme && is_reserved => Value::Missing,
            axis => key.decode(axis),
        }
    }

    /// The weight, or [`Value::Missing`].
    #[inline(always)]
    pub fn weight(&self) -> Value {
        let (rules, key) = (&self.rules, self.record.weight);
        match rules.weight {
            _ if Some(key) == rules.reserved.weight => Value::Missing,
            Kind::Float => Value::Float(key.to_f64()),
            _ => Value::Int(key.0),
        }
    }

    /// Smaller for a better weight, among files of one type and order. Missing weights come last.
    #[inline(always)]
    pub(crate) fn standing(&self) -> i128 {
        let (rules, key) = (&self.rules, self.record.weight);
        let weight = i128::from(key.canonical(rules.weight).0);
        match self.index.schema().order {
            _ if Some(key) == rules.reserved.weight => i128::MAX,
            Order::Largest => -weight,
            _ => weight,
        }
    }

    /// The name of the interval's group, or `None` in an index without groups.
    pub fn group(&self) -> Result<Option<&'a str>, Error> {
        let index = self.index;
        let name = |_| index.groups.name(&index.store, self.record.group as usize);
        Ok(index.schema().group_name.as_ref().map(name).transpose()?)
    }

    /// The row's kept columns. They lie elsewhere in the file, so this can meet damage.
    #[inline]
    pub fn fields(&self) -> Result<Fields<'a>, Error> {
        match &self.index.kept {
            Some(kept) => Ok(kept.fields(&self.index.store, self.record.row)?),
            None => Ok(Fields::default()),
        }
    }
}

impl fmt::Debug for Hit<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Hit");
        out.field("row", &self.row()).field("left", &self.left()).field("right", &self.right());
        out.field("weight", &self.weight()).finish()
    }
}
