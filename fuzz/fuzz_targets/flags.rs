//! The options of a run, as a first line of text that a fuzzer can mutate and a person can read.

use topstab_ingest::Options;

/// Splits `data` into options, written `name=value;name=value`, and what follows their line.
pub fn split(data: &[u8]) -> Option<(Options, &[u8])> {
    let (line, rest) = data.split_at(data.iter().position(|&byte| byte == b'\n')?);
    let mut options = Options::default();
    options.threads = Some(1);
    for flag in str::from_utf8(line).ok()?.split(';') {
        let (name, value) = flag.split_once('=').unwrap_or((flag, ""));
        let text = Some(value.to_owned());
        match name {
            "left" => options.left = text,
            "right" => options.right = text,
            "weight" => options.weight = text,
            "group" => options.group = text,
            "keep" => options.keep = Some(value.split(',').map(Into::into).collect()),
            "length" => options.weight_by_length = true,
            "skip" => options.skip_invalid = true,
            "open" => options.open_ended = true,
            "swap" => options.swap_reversed = true,
            "round" => options.allow_rounding = true,
            "bounds" => options.bounds = value.parse().ok(),
            "format" => options.format = value.parse().ok(),
            "encoding" => options.encoding = text,
            "delimiter" => options.delimiter = text,
            "quoting" => options.quoting = value.parse().ok(),
            "header" => options.header = Some(value.is_empty()),
            "lines" => options.skip_lines = value.parse().ok(),
            "decimal" => options.decimal = value.parse().ok(),
            "missing" => options.missing.extend(text),
            "date" => options.date_format = text,
            "zone" => options.timezone = text,
            "clock" => options.clock_change = value.parse().ok(),
            "epoch" => options.epoch = value.parse().ok(),
            _ => {}
        }
    }
    Some((options, &rest[1..]))
}

/// Whatever a message quotes, it must not steer a terminal.
pub fn assert_printable(message: impl ToString) {
    let message = message.to_string();
    assert!(!message.contains(|c: char| c.is_control() && c != '\n'), "{message:?}");
}
