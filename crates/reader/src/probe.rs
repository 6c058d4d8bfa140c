//! Turns points and ranges into comparisons of keys, so that no layout knows types or bounds.

use std::cmp::Ordering;

use topstab_format::key::{Key, Place, Reserved};

use crate::{Bounds, Error, Kind, Point};

/// A point: an interval contains it if it starts by `max_left` and ends at `min_right` or later.
#[derive(Clone, Copy, Default)]
pub(crate) struct Probe {
    pub max_left: Key,
    pub min_right: Key,
}

impl Probe {
    #[inline(always)]
    pub fn admits(self, left: Key, right: Key) -> bool {
        (left <= self.max_left) & (right >= self.min_right)
    }
}

/// What one file's keys mean.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    pub axis: Kind,
    pub weight: Kind,
    pub closed: bool,
    pub reserved: Reserved,
}

impl Rules {
    pub fn new(schema: &crate::Schema, reserved: Reserved) -> Self {
        let closed = schema.bounds == Bounds::Closed;
        Self { axis: schema.axis, weight: schema.weight, closed, reserved }
    }

    /// `None` if no interval of this file can contain the place.
    #[inline(always)]
    pub fn probe(&self, place: Place) -> Option<Probe> {
        let (max_left, min_right) = (self.max_left(place, true)?, self.min_right(place)?);
        Some(Probe { max_left, min_right })
    }

    /// Whether the point lies in the gap after `max_left`, and that has other hits than the key.
    #[inline(always)]
    pub fn in_gap(&self, probe: Probe) -> bool {
        self.closed && probe.min_right > probe.max_left
    }

    /// The largest left end before `place`, or at it if `inclusive`.
    #[inline(always)]
    pub fn max_left(&self, place: Place, inclusive: bool) -> Option<Key> {
        // No half-open interval starts at the last key, and unbounded ones leave the sweep there.
        let last = Key(i64::MAX - i64::from(!self.closed));
        match place {
            Place::Near { key, after } if inclusive || after => Some(key.min(last)),
            Place::Near { key, .. } if key > Key::MIN => Some(Key(self.lowest_equal(key).0 - 1)),
            Place::Near { .. } | Place::Below => self.reserved.left.then_some(Key::MIN),
            Place::Above => Some(last),
        }
    }

    /// The smallest right end of an interval that has not ended by `place`.
    #[inline(always)]
    pub fn min_right(&self, place: Place) -> Option<Key> {
        match place {
            Place::Near { key, after: false } if self.closed => Some(self.lowest_equal(key)),
            Place::Near { key, .. } if key < Key::MAX => Some(Key(key.0 + 1)),
            Place::Near { .. } | Place::Above => self.reserved.right.then_some(Key::MAX),
            Place::Below => Some(Key::MIN),
        }
    }

    #[inline(always)]
    fn lowest_equal(&self, key: Key) -> Key {
        if key == Key(0) && self.axis == Kind::Float { Key::NEGATIVE_ZERO } else { key }
    }

    /// The places of a range's ends, or `None` for a half-open range that holds no point.
    pub fn range(&self, from: Point, to: Point) -> Result<Option<[Place; 2]>, Error> {
        let places = [from.place(self.axis)?, to.place(self.axis)?];
        let order = places[0].cmp(&places[1]).then_with(|| match places[0] {
            Place::Near { after: false, .. } => Ordering::Equal,
            _ => from.order_within_gap(to),
        });
        match order {
            Ordering::Greater => Err(Error::ReversedRange { from, to }),
            order => Ok((self.closed || order.is_lt()).then_some(places)),
        }
    }
}
