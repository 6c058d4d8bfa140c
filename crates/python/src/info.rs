//! What an index says about itself, under the names of `topstab info --format json`.

use pyo3::{
    prelude::*,
    types::{IntoPyDict, PyDict},
};
use topstab_reader::{Index, Kind};

pub fn describe<'py>(
    py: Python<'py>,
    file: &str,
    index: &Index<'_>,
) -> PyResult<Bound<'py, PyDict>> {
    let (schema, summary) = (index.schema(), index.summary());
    let digits = match schema.axis {
        Kind::Instant { digits } | Kind::LocalTime { digits } => Some(digits),
        _ => None,
    };
    let layouts = index.layouts().iter().map(|&each| (each.to_string(), index.layout_len(each)));
    let tiers = index.tiers().into_iter().map(|tier| {
        let sizes = [tier.depth, tier.windows, tier.entries, tier.bytes];
        ["depth", "windows", "entries", "bytes"].into_iter().zip(sizes).into_py_dict(py)
    });

    let facts = PyDict::new(py);
    facts.set_item("file", file)?;
    facts.set_item("bytes", index.file_len())?;
    facts.set_item("format_version", index.format_version())?;
    facts.set_item("fingerprint", index.fingerprint().to_string())?;
    facts.set_item("rows", summary.rows)?;
    facts.set_item("intervals", summary.intervals)?;
    facts.set_item("missing_weights", summary.missing_weights)?;
    facts.set_item("skipped_no_ends", summary.skipped_no_ends)?;
    facts.set_item("skipped_invalid", summary.skipped_invalid)?;
    facts.set_item("axis", schema.axis.to_string())?;
    facts.set_item("digits", digits)?;
    facts.set_item("timezone", &schema.timezone)?;
    facts.set_item("bounds", schema.bounds.to_string())?;
    facts.set_item("weight", schema.weight.to_string())?;
    facts.set_item("weight_is_length", schema.weight_is_length)?;
    facts.set_item("order", schema.order.to_string())?;
    facts.set_item("left_name", &schema.left_name)?;
    facts.set_item("right_name", &schema.right_name)?;
    facts.set_item("weight_name", &schema.weight_name)?;
    facts.set_item("group_name", &schema.group_name)?;
    facts.set_item("groups", summary.groups)?;
    facts.set_item("kept_columns", index.kept_columns())?;
    facts.set_item("layouts", layouts.into_py_dict(py)?)?;
    facts.set_item("tiers", tiers.collect::<PyResult<Vec<_>>>()?)?;
    facts.set_item("kernel", index.kernel().to_string())?;
    Ok(facts)
}
