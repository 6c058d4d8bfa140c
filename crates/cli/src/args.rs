//! Arguments that several commands share.

use std::{error::Error, ffi::OsString, num::IntErrorKind, path::Path, str::FromStr};

use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};
use topstab_ingest::{ClockChange, DecimalMark, EpochUnit, Options};

pub const LAYOUTS: &[&str] = &["tiered", "st-psa", "forest"];

/// Parses a library's enum so that help and completions know its words.
pub fn choice<T>(words: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: Error + Send + Sync> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(words).try_map(|word| word.parse::<T>())
}

/// The number of hits.
#[derive(Args, Clone, Copy)]
pub struct Limit {
    /// How many hits to give: a number, or `all`
    #[arg(short, value_name = "N|all", default_value = "10", value_parser = parse_k)]
    #[arg(allow_negative_numbers = true)]
    pub k: usize,
}

fn parse_k(text: &str) -> Result<usize, &'static str> {
    match text.parse::<usize>() {
        Ok(k) => Ok(k),
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => Ok(usize::MAX),
        Err(_) if text.eq_ignore_ascii_case("all") => Ok(usize::MAX),
        Err(_) => Err("give a whole number from 0 up, or `all`"),
    }
}

pub fn parse_threads(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&threads| threads > 0).ok_or("give a whole number from 1 up")
}

/// How numbers and times are written, in cells and in query points alike.
#[derive(Args)]
#[command(next_help_heading = "Numbers and times")]
pub struct Spelling {
    /// The strptime pattern of dates and times, such as %d/%m/%Y
    #[arg(long, value_name = "FMT")]
    date_format: Option<String>,
    /// The zone of times without an offset, such as Europe/Madrid or +02:00
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true)]
    timezone: Option<String>,
    /// Which instant a local time means where a clock change skips or repeats it
    #[arg(long, value_name = "WHICH", value_parser = choice::<ClockChange>(ClockChange::NAMES))]
    clock_change: Option<ClockChange>,
    /// Read numbers as times since 1970, in this unit
    #[arg(long, value_name = "UNIT", value_parser = choice::<EpochUnit>(EpochUnit::NAMES))]
    epoch: Option<EpochUnit>,
    /// The decimal mark; the other one separates thousands
    #[arg(long, value_name = "MARK", value_parser = choice::<DecimalMark>(DecimalMark::NAMES))]
    decimal: Option<DecimalMark>,
}

impl Spelling {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.date_format.clone_from(&self.date_format);
        options.timezone.clone_from(&self.timezone);
        options.clock_change = self.clock_change;
        options.epoch = self.epoch;
        options.decimal = self.decimal;
        options
    }
}

/// Rewrites `--at 1 -2e-3 -inf` as `--at=1 --at=-2e-3 --at=-inf`.
///
/// Clap cannot tell every negative point from a flag, nor a last point from a file after it.
pub fn spread_points(words: Vec<OsString>) -> Vec<OsString> {
    let file_is_first = words.get(2).is_some_and(|word| !word.to_string_lossy().starts_with('-'));
    let is_file =
        |word: &str| word.ends_with(".stab") || !file_is_first && Path::new(word).exists();
    let (mut spread, mut points) = (Vec::<OsString>::new(), None);
    let mut words = words.into_iter();
    for word in words.by_ref() {
        match (word.to_str(), points) {
            (Some("--at"), _) => points = Some(0),
            (Some(point), Some(seen)) if !is_flag(point) && (seen == 0 || !is_file(point)) => {
                spread.truncate(spread.len() - usize::from(seen == 0));
                spread.push(format!("--at={point}").into());
                points = Some(seen + 1);
                continue;
            }
            (Some("--"), _) => {
                spread.push(word);
                break;
            }
            _ => points = None,
        }
        spread.push(word);
    }
    spread.extend(words);
    spread
}

fn is_flag(word: &str) -> bool {
    word.strip_prefix('-').is_some_and(|rest| {
        rest.starts_with(|c: char| c == '-' || c.is_ascii_alphabetic())
            && rest.parse::<f64>().is_err()
    })
}
