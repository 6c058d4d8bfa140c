//! Columns whose names give their role away.

use std::collections::HashMap;

const PAIRS: [(&str, &str); 16] = [
    ("start", "end"),
    ("left", "right"),
    ("begin", "end"),
    ("start", "stop"),
    ("start", "finish"),
    ("started", "ended"),
    ("started", "finished"),
    ("from", "to"),
    ("from", "until"),
    ("low", "high"),
    ("lo", "hi"),
    ("lower", "upper"),
    ("min", "max"),
    ("departure", "arrival"),
    ("pickup", "dropoff"),
    ("checkin", "checkout"),
];

/// The lower-case words of `valid_from`, `Start Time` or `chromStart`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower = false;
    for c in name.chars() {
        if after_lower && c.is_uppercase() {
            spaced.push(' ');
        }
        after_lower = c.is_lowercase();
        spaced.extend(c.to_lowercase());
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).map(Into::into).collect()
}

/// Every two columns that are named alike but for a word such as `start` and `end`.
pub(super) fn end_pairs<S: AsRef<str>>(names: &[S]) -> Vec<[usize; 2]> {
    let short = names.iter().enumerate().filter(|(_, name)| name.as_ref().len() <= 64);
    let named: Vec<_> = short.map(|(at, name)| (words(name.as_ref()), at)).collect();
    let places: HashMap<_, _> = named.iter().map(|(words, at)| (words, *at)).collect();
    let mut pairs = Vec::new();
    for (words, left) in &named {
        for (at, word) in words.iter().enumerate() {
            for (_, partner) in PAIRS.iter().filter(|(first, _)| first == word) {
                let mut wanted = words.clone();
                wanted[at] = (*partner).into();
                pairs.extend(places.get(&wanted).map(|&right| [*left, right]));
            }
        }
    }
    // Beside `start` and `end`, other pairs are places or details: `from,to` or `start_station`.
    let is = |at: usize, words: &[&str]| words.contains(&super::fold(names[at].as_ref()).as_str());
    let plain =
        |&[left, right]: &[usize; 2]| is(left, &["start", "left"]) && is(right, &["end", "right"]);
    if pairs.iter().any(plain) {
        pairs.retain(plain);
    }
    pairs
}

/// Whether a row names two ends, and so is a header.
pub(crate) fn has_ends<S: AsRef<str>>(names: &[S]) -> bool {
    !end_pairs(names).is_empty()
}

/// The name of the column of weights: `weight`, or the only one of a few like it.
pub(super) fn weight(names: &[String]) -> Option<&str> {
    let named = |words: &[&str]| {
        names.iter().filter(|name| words.contains(&super::fold(name).as_str())).collect::<Vec<_>>()
    };
    match (&named(&["weight"])[..], &named(&["score", "priority", "value"])[..]) {
        ([name, ..], _) | ([], [name]) => Some(name),
        _ => None,
    }
}
