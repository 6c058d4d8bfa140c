//! Writes hits straight into Arrow buffers.
//!
//! The buffers come from PyArrow's pool. It hands out huge pages and reuses freed ones, and a page
//! fault costs more than finding the hits that fill the page.

use std::{collections::HashMap, mem::MaybeUninit, slice};

use pyo3::{
    buffer::PyUntypedBuffer,
    exceptions::{PyBufferError, PyOverflowError},
    prelude::*,
    types::PyBytes,
};
use topstab_reader::{Error, Hit, Time, Value};

use crate::{errors::Result, snapshot::Snapshot};

/// The columns to fill.
#[derive(FromPyObject)]
pub struct Request {
    /// No fewer than the hits that will be found.
    capacity: usize,
    /// Names from [`POSITIONS`] and [`VALUES`].
    own: Vec<String>,
    kept: Vec<String>,
    /// Whether times count nanoseconds rather than microseconds.
    nanoseconds: bool,
}

/// The columns of 32 bits, and those of 64.
const POSITIONS: [&str; 4] = ["query", "place", "file", "row"];
const VALUES: [&str; 3] = ["left", "right", "weight"];

#[derive(IntoPyObject)]
pub struct Filled<'py> {
    hits: usize,
    /// By name. Each is as long as was requested, and valid for `hits` values.
    buffers: HashMap<&'static str, Bound<'py, PyAny>>,
    /// By name, the validity bitmaps of the columns that have nulls.
    validity: HashMap<&'static str, Bound<'py, PyBytes>>,
    /// The 64-bit offsets and the text of each kept column.
    kept: Vec<(Bound<'py, PyBytes>, Bound<'py, PyBytes>)>,
}

impl Request {
    /// Calls `search` without the GIL.
    pub fn fill<'py>(
        &self,
        py: Python<'py>,
        snapshot: &Snapshot,
        search: impl FnOnce(&mut Sink<'_>) -> Result<()> + Send,
    ) -> Result<Filled<'py>> {
        let mut positions = self.allocate::<u32, _>(py, POSITIONS)?;
        let mut values = self.allocate::<u64, _>(py, VALUES)?;
        let mut sink = Sink {
            len: 0,
            positions: positions.each_mut().map(|room| room.as_mut().map(Room::slots)),
            values: values.each_mut().map(|room| room.as_mut().map(Room::slots)),
            oddities: Default::default(),
            nanoseconds: self.nanoseconds,
            kept: Kept::new(snapshot, &self.kept),
        };
        py.detach(|| search(&mut sink))?;

        let Sink { len, oddities, kept, .. } = sink;
        if let Some((file, error)) = kept.damage {
            return Err(snapshot.blame(file, error));
        }
        let mut validity = HashMap::new();
        for (name, oddities) in VALUES.into_iter().zip(oddities) {
            validity
                .extend(oddities.bitmap(name, len)?.map(|bits| (name, PyBytes::new(py, &bits))));
        }
        let positions = positions.into_iter().flatten().map(|room| (room.name, room.buffer));
        let values = values.into_iter().flatten().map(|room| (room.name, room.buffer));
        let kept = kept.columns.iter().map(|(offsets, text)| {
            (PyBytes::new(py, offsets.as_flattened()), PyBytes::new(py, text))
        });
        let buffers = positions.chain(values).collect();
        Ok(Filled { hits: len, buffers, validity, kept: kept.collect() })
    }

    fn allocate<'py, T, const N: usize>(
        &self,
        py: Python<'py>,
        names: [&'static str; N],
    ) -> PyResult<[Option<Room<'py, T>>; N]> {
        let mut rooms = [const { None }; N];
        for (room, name) in rooms.iter_mut().zip(names) {
            if self.own.iter().any(|own| own == name) {
                *room = Some(Room::new(py, name, self.capacity)?);
            }
        }
        Ok(rooms)
    }
}

/// A new `pyarrow.ResizableBuffer` that nothing else refers to yet.
struct Room<'py, T> {
    name: &'static str,
    buffer: Bound<'py, PyAny>,
    start: *mut MaybeUninit<T>,
    len: usize,
}

impl<'py, T> Room<'py, T> {
    fn new(py: Python<'py>, name: &'static str, len: usize) -> PyResult<Self> {
        let (bytes, pool, resizable) = (len.max(1).saturating_mul(size_of::<T>()), py.None(), true);
        let buffer =
            py.import("pyarrow")?.call_method1("allocate_buffer", (bytes, pool, resizable))?;
        let view = PyUntypedBuffer::get(&buffer)?;
        let start = view.buf_ptr().cast::<MaybeUninit<T>>();
        if view.readonly() || view.len_bytes() < bytes || !start.is_aligned() {
            return Err(PyBufferError::new_err("PyArrow gave a buffer that cannot be filled"));
        }
        Ok(Self { name, buffer, start, len })
    }

    fn slots(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: `new` checked the size, alignment and writability. The memory lives as long as
        // `buffer`, and no Python code can reach that to read or resize it.
        unsafe { slice::from_raw_parts_mut(self.start, self.len) }
    }
}

/// The columns while they are filled.
pub struct Sink<'b> {
    len: usize,
    positions: [Option<&'b mut [MaybeUninit<u32>]>; 4],
    values: [Option<&'b mut [MaybeUninit<u64>]>; 3],
    oddities: [Oddities; 3],
    nanoseconds: bool,
    kept: Kept,
}

impl Sink<'_> {
    /// Appends the `len` hits of one point, each with its file.
    #[inline(always)]
    pub fn push<'h>(
        &mut self,
        query: usize,
        len: usize,
        hits: impl Iterator<Item = (usize, Hit<'h>)> + Clone,
    ) {
        let (start, nanos) = (self.len, self.nanoseconds);
        self.len += len;
        let [queries, places, files, rows] = &mut self.positions;
        write(queries, start, len, std::iter::repeat(query as u32));
        write(places, start, len, 0..);
        write(files, start, len, hits.clone().map(|(file, _)| file as u32));

        let each = || hits.clone().map(|(_, hit)| hit).zip(start..);
        let [odd_left, odd_right, odd_weight] = &mut self.oddities;
        match (rows, &mut self.values) {
            // The usual choice reads each hit once.
            (Some(rows), [Some(lefts), Some(rights), Some(weights)]) => {
                let span = start..start + len;
                let ends = lefts[span.clone()].iter_mut().zip(&mut rights[span.clone()]);
                let rest = rows[span.clone()].iter_mut().zip(&mut weights[span]);
                for ((ends, rest), (hit, at)) in ends.zip(rest).zip(each()) {
                    let bits = (
                        odd_left.bits(hit.left(), at, nanos),
                        odd_right.bits(hit.right(), at, nanos),
                        odd_weight.bits(hit.weight(), at, nanos),
                    );
                    ends.0.write(bits.0);
                    ends.1.write(bits.1);
                    rest.0.write(hit.row() as u32);
                    rest.1.write(bits.2);
                }
            }
            (rows, [lefts, rights, weights]) => {
                write(rows, start, len, each().map(|(hit, _)| hit.row() as u32));
                write(
                    lefts,
                    start,
                    len,
                    each().map(|(hit, at)| odd_left.bits(hit.left(), at, nanos)),
                );
                write(
                    rights,
                    start,
                    len,
                    each().map(|(hit, at)| odd_right.bits(hit.right(), at, nanos)),
                );
                write(
                    weights,
                    start,
                    len,
                    each().map(|(hit, at)| odd_weight.bits(hit.weight(), at, nanos)),
                );
            }
        }
        if !self.kept.columns.is_empty() {
            self.kept.push(hits);
        }
    }
}

#[inline(always)]
fn write<T>(
    column: &mut Option<&mut [MaybeUninit<T>]>,
    start: usize,
    len: usize,
    values: impl Iterator<Item = T>,
) {
    let Some(column) = column else { return };
    for (slot, value) in column[start..start + len].iter_mut().zip(values) {
        slot.write(value);
    }
}

#[inline(always)]
fn ticks(time: Time, nanoseconds: bool) -> Option<i64> {
    let (scale, fraction) =
        if nanoseconds { (1_000_000_000, time.nanos()) } else { (1_000_000, time.nanos() / 1000) };
    (i128::from(time.seconds()) * scale + i128::from(fraction)).try_into().ok()
}

/// The values of a column that are not 64 plain bits.
#[derive(Default)]
struct Oddities {
    nulls: Vec<usize>,
    overflow: Option<Time>,
}

impl Oddities {
    /// What the buffer holds for the value at position `at`.
    #[inline(always)]
    fn bits(&mut self, value: Value, at: usize, nanoseconds: bool) -> u64 {
        match value {
            Value::Float(number) => number.to_bits(),
            Value::Int(number) | Value::Date(number) => number as u64,
            Value::Instant(time) | Value::LocalTime(time) => {
                ticks(time, nanoseconds).unwrap_or_else(|| self.overflow(time)) as u64
            }
            _ => self.null(at),
        }
    }

    #[cold]
    fn null(&mut self, at: usize) -> u64 {
        self.nulls.push(at);
        0
    }

    #[cold]
    fn overflow(&mut self, time: Time) -> i64 {
        self.overflow = Some(time);
        0
    }

    fn bitmap(self, name: &str, len: usize) -> PyResult<Option<Vec<u8>>> {
        if let Some(time) = self.overflow {
            return Err(PyOverflowError::new_err(format!(
                "{time} does not fit in an Arrow timestamp as fine as the index's times; \
                 leave {name:?} out with columns=, or use top_k"
            )));
        }
        Ok((!self.nulls.is_empty()).then(|| {
            let mut bits = vec![u8::MAX; len.div_ceil(8)];
            self.nulls.iter().for_each(|at| bits[at / 8] &= !(1 << (at % 8)));
            bits
        }))
    }
}

/// Kept columns, as Arrow's large strings. A column that a file lacks is empty there.
struct Kept {
    columns: Vec<(Vec<[u8; 8]>, Vec<u8>)>,
    /// For each file, where each of its columns goes.
    places: Vec<Vec<Option<usize>>>,
    damage: Option<(usize, Error)>,
}

impl Kept {
    fn new(snapshot: &Snapshot, names: &[String]) -> Self {
        let place = |own: &String| names.iter().position(|name| name == own);
        let files = snapshot.set.indexes().iter();
        Self {
            columns: vec![(vec![[0; 8]], Vec::new()); names.len()],
            places: files.map(|index| index.kept_columns().iter().map(place).collect()).collect(),
            damage: None,
        }
    }

    #[inline(never)]
    fn push<'h>(&mut self, hits: impl Iterator<Item = (usize, Hit<'h>)>) {
        for (file, hit) in hits {
            let fields = hit.fields().unwrap_or_else(|error| {
                self.damage.get_or_insert((file, error));
                Default::default()
            });
            for (field, place) in fields.zip(&self.places[file]) {
                if let Some(place) = *place {
                    self.columns[place].1.extend_from_slice(field.as_bytes());
                }
            }
            for (offsets, text) in &mut self.columns {
                offsets.push((text.len() as u64).to_ne_bytes());
            }
        }
    }
}
