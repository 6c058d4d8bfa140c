//! The oracle. It works on values, and shares nothing with the keys of the real code.

use std::cmp::Ordering;

use topstab_reader::{Bounds, Order, Value};

use crate::{Case, Input};

/// Orders two values of one axis exactly, also an integer against a float.
pub fn compare(a: Value, b: Value) -> Ordering {
    match (a, b) {
        (Value::Int(int), Value::Float(float)) => {
            let fraction = if float.floor() == float { Ordering::Equal } else { Ordering::Less };
            i128::from(int).cmp(&(float.floor() as i128)).then(fraction)
        }
        (Value::Float(_), Value::Int(_)) => compare(b, a).reverse(),
        (Value::Date(days), Value::LocalTime(time)) => {
            (i128::from(days) * 86_400, 0).cmp(&(time.seconds().into(), time.nanos()))
        }
        (Value::LocalTime(_), Value::Date(_)) => compare(b, a).reverse(),
        _ => a.partial_cmp(&b).unwrap_or_else(|| panic!("{a:?} and {b:?} do not compare")),
    }
}

/// Whether `a` is before `b`, or at it if `or_equal`. An unbounded end always passes.
fn before(a: Value, b: Value, or_equal: bool) -> bool {
    a == Value::Missing
        || b == Value::Missing
        || compare(a, b).is_lt()
        || (or_equal && compare(a, b).is_eq())
}

impl Case {
    /// The rows of `group` that contain `point`, best first.
    pub fn scan_point(&self, group: &str, point: Value) -> Vec<u64> {
        let closed = self.schema.bounds == Bounds::Closed;
        self.scan(group, |row| before(row.left, point, true) && before(point, row.right, closed))
    }

    /// The rows of `group` that share a point with the range, best first.
    pub fn scan_range(&self, group: &str, from: Value, to: Value) -> Vec<u64> {
        let closed = self.schema.bounds == Bounds::Closed;
        self.scan(group, |row| {
            [row.left, from]
                .iter()
                .all(|&start| [row.right, to].iter().all(|&end| before(start, end, closed)))
        })
    }

    fn scan(&self, group: &str, is_hit: impl Fn(&Input) -> bool) -> Vec<u64> {
        let rows = (0..).zip(&self.rows).filter_map(|(number, row)| Some((number, row.as_ref()?)));
        let mut hits: Vec<_> = rows.filter(|(_, row)| is_hit(row) && row.group == group).collect();
        hits.sort_by(|(_, a), (_, b)| match (a.weight, b.weight) {
            (Value::Missing, _) | (_, Value::Missing) => {
                (a.weight == Value::Missing).cmp(&(b.weight == Value::Missing))
            }
            (a, b) if self.schema.order == Order::Largest => compare(b, a),
            (a, b) => compare(a, b),
        });
        hits.into_iter().map(|(number, _)| number).collect()
    }
}
