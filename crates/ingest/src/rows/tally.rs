//! Counts of what was noticed, and of the rows that cannot be indexed.

use std::fmt::Write;

use super::Origin;
use crate::Error;
use crate::words::count;

/// A line of a text input or a row of a table, in the input with this number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub input: usize,
    pub line: u64,
}

impl Place {
    pub fn name(self, origins: &[Origin]) -> String {
        origins[self.input].place(self.line)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Note {
    NoWeight,
    NoEnds,
    OpenEnded,
    Swapped,
    NoGroup,
    Rounded,
    Currency,
    ClockChange,
    Midnight,
    Sentinel,
    Comment,
    Header,
    StrayQuote,
    Swallowed,
    Totals,
}

/// The noun and the rest of the sentence for each [`Note`], in its order.
const WORDS: [(&str, &str); 15] = [
    ("row", "without a weight: ranked last"),
    ("row", "with neither end: skipped"),
    ("row", "with one end: unbounded on the other side"),
    ("row", "with reversed ends: swapped"),
    ("row", "without a group: put in the group named \"\""),
    ("number", "with more digits than a 64-bit float holds: the nearest float is used"),
    ("number", "with a currency sign: the sign is ignored"),
    ("time", "in a clock change: read as --clock-change says"),
    ("date", "among times: read as midnight"),
    ("time", "in the year 1 or 9999, too far for fractions this fine: unbounded"),
    ("comment line", "among the rows: ignored"),
    ("repeated header", "among the rows: ignored"),
    ("row", "with text after a closing quote: kept as typed (see --quoting)"),
    ("row", "with a quoted field that holds what look like more rows (see --quoting none)"),
    ("row", "that may be a line of totals: indexed like any other"),
];

#[derive(Default)]
pub(super) struct Notes([(u64, Option<Place>); WORDS.len()]);

impl Notes {
    #[inline]
    pub fn add(&mut self, note: Note, place: impl FnOnce() -> Place) {
        let (count, first) = &mut self.0[note as usize];
        *count += 1;
        first.get_or_insert_with(place);
    }

    pub fn merge(&mut self, later: &Self) {
        for (mine, theirs) in self.0.iter_mut().zip(&later.0) {
            *mine = (mine.0 + theirs.0, mine.1.or(theirs.1));
        }
    }

    pub fn sentences(&self, origins: &[Origin]) -> impl Iterator<Item = String> {
        self.0.iter().zip(WORDS).filter_map(|(&(number, first), (noun, rest))| {
            Some(format!("{} {rest} (first: {})", count(number, noun), first?.name(origins)))
        })
    }
}

/// The flag, other than `--skip-invalid`, that lets a row in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Remedy {
    OpenEnded,
    SwapReversed,
    None,
}

/// What is wrong with a row, and in which of left, right and weight.
pub(super) type Fault = (Option<usize>, String);

#[derive(Default)]
pub(super) struct Faults {
    counts: [u64; 3],
    first: Vec<(Place, Fault)>,
}

impl Faults {
    const SHOWN: usize = 5;

    pub fn add(&mut self, remedy: Remedy, describe: impl FnOnce() -> (Place, Fault)) {
        self.counts[remedy as usize] += 1;
        if self.first.len() < Self::SHOWN {
            self.first.push(describe());
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.counts = [0, 1, 2].map(|at| self.counts[at] + other.counts[at]);
        self.first.extend(other.first);
        self.first.sort_by_key(|(place, _)| *place);
        self.first.truncate(Self::SHOWN);
    }

    pub fn count(&self) -> u64 {
        self.counts.iter().sum()
    }

    /// The first few, each on a line of its own.
    pub fn examples(&self, origins: &[Origin]) -> String {
        let mut out = String::new();
        for (place, (role, what)) in &self.first {
            let column = role.map(|role| format!(", {}", origins[place.input].columns[role]));
            let _ =
                write!(out, "\n  {}{}: {what}", place.name(origins), column.unwrap_or_default());
        }
        let more = self.count() - self.first.len() as u64;
        if more > 0 {
            let _ = write!(out, "\n  and {}", count(more, "more row"));
        }
        out
    }

    /// `complete` says that every row has been read.
    pub fn refusal(&self, origins: &[Origin], complete: bool) -> Error {
        let mut out = format!(
            "{}{} cannot be indexed:{}\nCorrect the input, or pass",
            if complete { "" } else { "at least " },
            count(self.count(), "row"),
            self.examples(origins),
        );
        let flags = [
            "--open-ended to make a missing end unbounded",
            "--swap-reversed to exchange reversed ends",
        ];
        for (flag, number) in flags.iter().zip(self.counts).filter(|(_, number)| *number > 0) {
            let _ = write!(out, " {flag} ({}), or", count(number, "row"));
        }
        out += " --skip-invalid to leave such rows out.";
        let is_on_top = |(place, _): &(Place, Fault)| {
            place.line == 1 && origins[place.input].separator.is_some()
        };
        if self.first.iter().any(is_on_top) {
            out += " If line 1 is a header, pass --header; if it is a title, --skip-lines 1.";
        }
        Error::Data(out)
    }
}
