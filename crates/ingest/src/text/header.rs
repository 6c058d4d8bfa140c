//! Where the table starts, below any titles, and whether it has a header.

use super::sample::{Row, Sample};
use crate::Options;
use crate::cells::is_missing;
use crate::rows::has_ends;

/// The first row of the table, as a place in the sample.
#[derive(Clone, Copy, Debug)]
pub(super) struct Start {
    pub row: usize,
    pub is_header: bool,
}

fn is_word(row: &Row, at: usize) -> bool {
    row.fields.get(at).is_some_and(|field| !row.values[at] && !is_missing(field.trim()))
}

/// Whether `row` could name the columns of `data`: it has words, and no values, over its values.
fn names(row: &Row, data: &Row) -> bool {
    let over_values = || (0..data.fields.len()).filter(|&at| data.values[at]);
    let (words, values) = (
        over_values().filter(|&at| is_word(row, at)).count(),
        over_values().filter(|&at| row.values.get(at) == Some(&true)).count(),
    );
    let used = data.fields.iter().rposition(|field| !field.trim().is_empty()).unwrap_or(0);
    !row.is_comment && words >= 2 && values == 0 && row.fields.len() >= used
}

/// Finds the table in a sample that has a row. Fails with the place of a row that would be lost.
pub(super) fn find(sample: &Sample, options: &Options) -> Result<Start, usize> {
    let (rows, width) = (&sample.rows[..], sample.width());
    let is_data =
        |row: &Row| row.value_count() >= 2 && (!row.is_comment || row.fields.len() == width);
    let named = rows.iter().position(|row| row.has_names(options));
    let data = rows
        .iter()
        .position(|row| is_data(row) && !row.is_comment)
        .or_else(|| rows.iter().position(is_data));
    let above = &rows[..data.unwrap_or(rows.len())];
    let evident = |row: &Row| {
        row.value_count() < row.fields.len()
            && row.fields.len() + 1 >= width
            && has_ends(&row.fields)
    };
    let header = (named.filter(|&at| !rows[at].is_comment))
        .or_else(|| {
            rows.iter()
                .position(|row| !row.is_comment && row.has_names(options))
                .filter(|&at| at < above.len())
        })
        .or(named)
        .or_else(|| {
            rows.iter().position(|row| !row.is_comment && row.value_count() == 0 && evident(row))
        })
        .or_else(|| rows.iter().take(above.len() + 1).position(evident))
        .or_else(|| data.and_then(|data| above.iter().rposition(|row| names(row, &rows[data]))));

    // Without a header, a first row with a typo or with missing values is still a row.
    let could_be_data = |row: &Row| {
        row.fields.len() >= width
            && (row.value_count() > 0 || !(0..width).any(|at| is_word(row, at)))
    };
    let first = rows.iter().position(|row| is_data(row) || (!row.is_comment && could_be_data(row)));
    let widest =
        || rows.iter().position(|row| !row.is_comment && row.fields.len() >= width).unwrap_or(0);
    let mut start = match (header, first) {
        (Some(row), _) => Start { row, is_header: true },
        (None, Some(row))
            if row > widest() && (0..width).all(|at| is_word(&rows[widest()], at)) =>
        {
            Start { row: widest(), is_header: true }
        }
        (None, Some(row)) => Start { row, is_header: false },
        (None, None) => Start { row: widest(), is_header: true },
    };
    if options.skip_lines.is_some() {
        let row = rows[..start.row].iter().position(|row| !row.is_comment).unwrap_or(start.row);
        start = Start {
            row,
            is_header: start.is_header || (row < start.row && rows[row].value_count() == 0),
        };
    }
    start.is_header = options.header.unwrap_or(start.is_header);

    // Titles have few values. A row as full as the table's own is not one.
    let fullest = rows[start.row..].iter().map(Row::value_count).max().unwrap_or(0).max(2);
    let table_width = rows[start.row].fields.len();
    let is_lost = |row: &Row| {
        !row.is_comment && row.fields.len() == table_width && row.value_count() >= fullest
    };
    rows[..start.row].iter().position(is_lost).map_or(Ok(start), Err)
}
