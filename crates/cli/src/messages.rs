//! What goes to standard error, and the pieces that messages are made of.

use std::{
    fmt::Display,
    io::{self, Write},
    path::Path,
};

use indicatif::{DecimalBytes, HumanCount};

use crate::output::escape::printable;

/// Writes lines that cannot act on a terminal. A closed standard error is no reason to stop.
pub fn say(message: impl Display) {
    let lines =
        message.to_string().split('\n').map(|line| printable(line) + "\n").collect::<String>();
    let _ = io::stderr().write_all(lines.as_bytes());
}

pub fn note(message: impl Display) {
    say(format_args!("note: {message}"));
}

/// A path as messages give it.
pub fn name(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// The user's text in quotes, cut short if it is long.
pub fn quote(text: &str) -> String {
    let end = text.char_indices().nth(60).map_or(text.len(), |(cut, _)| cut);
    format!("\"{}\"{}", printable(&text[..end]), if end < text.len() { "..." } else { "" })
}

/// The first of some names, in quotes.
pub fn list(names: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 20;
    let shown: Vec<_> = names.iter().take(SHOWN).map(|name| quote(name.as_ref())).collect();
    shown.join(", ") + if names.len() > SHOWN { ", ..." } else { "" }
}

/// `1 row`, `48,329 rows`.
pub fn count(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", HumanCount(number), if number == 1 { "" } else { "s" })
}

/// `16.80 GB`.
pub fn size(bytes: u64) -> String {
    DecimalBytes(bytes).to_string()
}
