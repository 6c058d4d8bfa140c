//! Standard output, in the four formats.

pub mod escape;
mod hits;
mod page;
mod recent;
mod table;

use std::{
    collections::HashSet,
    io::{self, IsTerminal, Write},
};

use clap::{Args, ValueEnum};

use self::table::Table;
pub use self::{
    hits::{HitWriter, kept_columns},
    page::{Buffers, Page},
    table::Align,
};
use crate::failure::{Failure, Result};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Table,
    Tsv,
    Csv,
    Jsonl,
}

#[derive(Args)]
pub struct FormatArg {
    /// How to print the results [default: table on a terminal, otherwise tsv]
    #[arg(long, value_name = "FORMAT")]
    format: Option<Format>,
}

impl FormatArg {
    pub fn style(&self) -> Style {
        Style::new(self.format)
    }
}

#[derive(Clone, Copy)]
pub struct Style {
    pub format: Format,
    /// On a terminal, control characters are escaped in every format.
    terminal: bool,
}

impl Style {
    pub fn new(format: Option<Format>) -> Self {
        let terminal = io::stdout().is_terminal();
        Self {
            format: format.unwrap_or(if terminal { Format::Table } else { Format::Tsv }),
            terminal,
        }
    }
}

/// The name of a column, and where a table puts its cells.
pub type Column = (String, Align);

/// Makes names distinct by numbering the later ones: `row`, `row_2`.
pub fn distinct_names<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Vec<String> {
    let (given, mut used) = (names.clone().collect::<HashSet<_>>(), HashSet::new());
    let distinct = names.map(|name| {
        let (mut free, mut number) = (name.to_owned(), 1);
        while used.contains(&free) || number > 1 && given.contains(free.as_str()) {
            number += 1;
            free = format!("{name}_{number}");
        }
        used.insert(free.clone());
        free
    });
    distinct.collect()
}

/// Takes whole lines from [`Page`]s to standard output.
pub struct Output {
    style: Style,
    /// It waits for the first results, so that a refused query prints nothing.
    header: Vec<u8>,
    table: Option<Table>,
}

impl Output {
    pub fn new(style: Style, columns: &[Column]) -> Result<Self> {
        let mut header = Vec::new();
        if style.format != Format::Jsonl {
            let names = distinct_names(columns.iter().map(|(name, _)| name.as_str()));
            let mut keep = |line: &[u8]| header.write_all(line).map_err(Failure::writing);
            Page::fill(style, &mut Buffers::default(), &mut keep, |page| {
                names.iter().for_each(|name| page.text("", name));
                page.end_line()
            })?;
        }
        let table = (style.format == Format::Table)
            .then(|| Table::new(columns.iter().map(|&(_, align)| align)));
        Ok(Self { style, header, table })
    }

    pub fn write(&mut self, lines: &[u8]) -> Result {
        let (header, mut out) = (std::mem::take(&mut self.header), io::stdout().lock());
        let written = [&header, lines].into_iter().try_for_each(|lines| match &mut self.table {
            Some(table) => table.push(lines, &mut out),
            None => out.write_all(lines),
        });
        written.map_err(Failure::writing)
    }

    pub fn flush(&mut self) -> Result {
        self.write(&[])?;
        let mut out = io::stdout().lock();
        let held = self.table.as_mut().map_or(Ok(()), |table| table.flush(&mut out));
        held.and_then(|()| out.flush()).map_err(Failure::writing)
    }

    /// Prints what `print` puts on a page. The lines before a failure are printed too.
    pub fn print(mut self, print: impl FnOnce(&mut Page<'_>) -> Result) -> Result {
        let printed =
            Page::fill(self.style, &mut Buffers::default(), &mut |lines| self.write(lines), print);
        self.finish(printed)
    }

    /// Flushes what was written before `outcome`.
    pub fn finish(mut self, outcome: Result) -> Result {
        if outcome.is_err() && !self.header.is_empty() {
            return outcome;
        }
        outcome.and(self.flush())
    }
}

/// Prints results that are not rows.
pub fn print(text: impl AsRef<[u8]>) -> Result {
    let mut out = io::stdout().lock();
    out.write_all(text.as_ref()).and_then(|()| out.flush()).map_err(Failure::writing)
}
