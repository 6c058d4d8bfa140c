//! One hit as a Python object.

use pyo3::{
    exceptions::PyAttributeError,
    prelude::*,
    types::{PyDict, PyString, PyTuple, PyType},
};
use topstab_reader::Value;

use crate::{
    errors::{Failure, Result},
    values::{Raw, to_python},
};

/// One interval of an answer. It is a copy, so it outlives its index and can be pickled.
#[pyclass(frozen, module = "topstab")]
pub struct Hit {
    /// The position among the rows of its file's input, from 0. Skipped rows count.
    #[pyo3(get)]
    row: u64,
    /// Left, right and weight. They become objects when asked for, as times are slow to make.
    values: [Value; 3],
    fields: Option<Py<PyDict>>,
    /// The name of the interval's group, or `None` in an index without groups.
    #[pyo3(get)]
    group: Option<Py<PyString>>,
    /// The path of the index file.
    #[pyo3(get)]
    file: Py<PyString>,
}

/// The strings that all hits of one file share.
pub struct Labels {
    file: Py<PyString>,
    columns: Vec<Py<PyString>>,
}

impl Labels {
    pub fn new(py: Python<'_>, file: &str, columns: &[String]) -> Self {
        let string = |text: &str| PyString::new(py, text).unbind();
        Self { file: string(file), columns: columns.iter().map(|name| string(name)).collect() }
    }

    pub fn copy(&self, py: Python<'_>, hit: topstab_reader::Hit<'_>) -> Result<Hit> {
        let damaged = |error| Failure::of_index(&self.file.to_string(), error);
        let fields = (!self.columns.is_empty()).then(|| PyDict::new(py));
        if let Some(fields) = &fields {
            for (name, text) in self.columns.iter().zip(hit.fields().map_err(damaged)?) {
                fields.set_item(name, text)?;
            }
        }
        Ok(Hit {
            row: hit.row(),
            values: [hit.left(), hit.right(), hit.weight()],
            fields: fields.map(Bound::unbind),
            group: hit.group().map_err(damaged)?.map(|name| PyString::new(py, name).unbind()),
            file: self.file.clone_ref(py),
        })
    }
}

#[pymethods]
impl Hit {
    /// Only for unpickling.
    #[new]
    fn new(
        row: u64,
        values: [Option<Raw>; 3],
        fields: Option<Py<PyDict>>,
        group: Option<Py<PyString>>,
        file: Py<PyString>,
    ) -> Self {
        Self { row, values: values.map(Value::from), fields, group, file }
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, Bound<'py, PyTuple>)> {
        let parts = (self.row, self.values.map(Raw::of), &self.fields, &self.group, &self.file);
        Ok((py.get_type::<Self>(), parts.into_pyobject(py)?))
    }

    /// The left end. If it is unbounded: `None`, or `-inf` on a float axis.
    #[getter]
    fn left<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, self.values[0])
    }

    /// The right end. If it is unbounded: `None`, or `inf` on a float axis.
    #[getter]
    fn right<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, self.values[1])
    }

    /// The weight, or `None` if it is missing.
    #[getter]
    fn weight<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, self.values[2])
    }

    /// The kept columns, as text by name.
    #[getter]
    fn fields<'py>(&self, py: Python<'py>) -> Bound<'py, PyDict> {
        self.fields.as_ref().map_or_else(|| PyDict::new(py), |fields| fields.bind(py).clone())
    }

    fn __getattr__<'py>(&self, name: &Bound<'py, PyString>) -> PyResult<Bound<'py, PyAny>> {
        self.fields(name.py()).get_item(name)?.ok_or_else(|| {
            PyAttributeError::new_err(format!("a hit has no attribute or kept column {name:?}"))
        })
    }

    /// The file is left out, so that copies of an index give equal hits.
    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        Ok((self.row, self.values) == (other.row, other.values)
            && (&self.group, self.fields(py))
                .into_pyobject(py)?
                .eq((&other.group, other.fields(py)))?)
    }

    fn __hash__(&self) -> u64 {
        self.row
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let (row, left, right, weight) =
            (self.row, self.left(py)?, self.right(py)?, self.weight(py)?);
        let mut text = format!("Hit(row={row}, left={left:?}, right={right:?}, weight={weight:?}");
        if let Some(group) = &self.group {
            text += &format!(", group={:?}", group.bind(py));
        }
        if let Some(fields) = &self.fields {
            text += &format!(", fields={:?}", fields.bind(py));
        }
        Ok(text + ")")
    }
}
