//! Points in and values out. `topstab._values` knows Python's types; a time crosses as a [`Raw`].

use pyo3::{
    IntoPyObjectExt,
    prelude::*,
    sync::PyOnceLock,
    types::{PyFloat, PyInt, PyString},
};
use topstab_ingest::{Options, PointParser};
use topstab_reader::{Kind, Point, Schema, Time, Value};

use crate::errors::Result;

/// A [`Value`] other than a missing one, in types that pickle.
#[derive(FromPyObject, IntoPyObject)]
pub enum Raw {
    /// The name of the [`Kind`], then days and 0, or seconds and nanoseconds.
    Time(String, i64, u32),
    Int(i64),
    Float(f64),
}

impl Raw {
    pub fn of(value: Value) -> Option<Self> {
        Some(match value {
            Value::Int(number) => Self::Int(number),
            Value::Float(number) => Self::Float(number),
            Value::Date(days) => Self::Time("date".into(), days, 0),
            Value::Instant(time) => Self::Time("instant".into(), time.seconds(), time.nanos()),
            Value::LocalTime(time) => Self::Time("local time".into(), time.seconds(), time.nanos()),
            _ => return None,
        })
    }
}

impl From<Raw> for Value {
    fn from(raw: Raw) -> Self {
        match raw {
            Raw::Int(number) => number.into(),
            Raw::Float(number) => number.into(),
            Raw::Time(kind, whole, nanos) => time(&kind)(whole, nanos),
        }
    }
}

/// What makes times of the kind with this name, from the numbers of a [`Raw::Time`].
pub fn time(kind: &str) -> fn(i64, u32) -> Value {
    match kind {
        "date" => |days, _| Value::Date(days),
        "instant" => |seconds, nanos| Time::new(seconds, nanos).map(Value::Instant).into(),
        _ => |seconds, nanos| Time::new(seconds, nanos).map(Value::LocalTime).into(),
    }
}

pub fn to_python(py: Python<'_>, value: Value) -> PyResult<Bound<'_, PyAny>> {
    static TIME: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    match Raw::of(value) {
        Some(Raw::Time(kind, whole, nanos)) => {
            TIME.import(py, "topstab._values", "time")?.call1((kind, whole, nanos))
        }
        other => other.into_bound_py_any(py),
    }
}

/// Reads the points of one index.
pub struct Points {
    parser: PointParser,
    pub axis: Kind,
    /// NumPy's times carry no zone. Where instants are needed and no zone is known, they are UTC.
    pub numpy_is_utc: bool,
}

impl Points {
    pub fn new(schema: &Schema, options: &Options) -> Result<Self> {
        let has_zone = schema.timezone.is_some() || options.timezone.is_some();
        Ok(Self {
            parser: PointParser::new(schema, options)?,
            axis: schema.axis,
            numpy_is_utc: matches!(schema.axis, Kind::Instant { .. }) && !has_zone,
        })
    }

    pub fn read(&self, point: &Bound<'_, PyAny>) -> Result<Point> {
        static PLAIN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        if let Ok(number) = point.cast::<PyFloat>() {
            return self.fit(number.value().into());
        }
        if point.is_exact_instance_of::<PyInt>()
            && let Ok(number) = point.extract::<i64>()
        {
            return self.fit(number.into());
        }
        let plain = PLAIN.import(point.py(), "topstab._values", "plain")?;
        let plain = plain.call1((point, self.axis == Kind::Int, self.numpy_is_utc))?;
        match plain.cast::<PyString>() {
            Ok(text) => Ok(self.parser.parse(text.to_str()?)?.point),
            Err(_) => self.fit(plain.extract::<Raw>()?.into()),
        }
    }

    pub fn fit(&self, value: Value) -> Result<Point> {
        Ok(self.parser.convert(value)?.point)
    }
}
