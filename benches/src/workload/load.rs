//! Reads the three public data sets as closed intervals of integers.

use std::{
    fs::File,
    io::{BufRead, BufReader},
    path::Path,
    time::UNIX_EPOCH,
};

use anyhow::{Context, Result, ensure};
use flate2::read::MultiGzDecoder;
use topstab_rivals::rival::Interval;

pub struct Format {
    /// How the first line starts, if it is a header.
    header: Option<&'static str>,
    separator: char,
    parse: fn(&[&str]) -> Option<[i32; 3]>,
}

/// An end between two cents moves inwards, so the interval contains the same whole cents.
pub const BTC: Format = Format {
    header: Some("low,high,weight"),
    separator: ',',
    parse: |cells| {
        let cents = |i: usize| Some((cells.get(i)?.parse::<f64>().ok()? * 1e6).round() / 1e4);
        Some([cents(0)?.ceil() as i32, cents(1)?.floor() as i32, cells.get(2)?.parse().ok()?])
    },
};

pub const FLIGHTS: Format = Format {
    header: Some("departure,arrival,seats"),
    separator: ',',
    parse: |cells| {
        let seconds = |i: usize| {
            let time = humantime::parse_rfc3339(cells.get(i)?).ok()?;
            i32::try_from(time.duration_since(UNIX_EPOCH).ok()?.as_secs()).ok()
        };
        Some([seconds(0)?, seconds(1)?, cells.get(2)?.parse().ok()?])
    },
};

pub const BED: Format = Format {
    header: None,
    separator: '\t',
    parse: |cells| {
        let number = |i: usize| cells.get(i)?.parse::<i32>().ok();
        Some([number(1)?, number(2)?.checked_sub(1)?, number(4)?])
    },
};

/// The lines of a gzipped file.
pub fn lines(path: &Path) -> Result<impl Iterator<Item = Result<String>>> {
    let failed = move || format!("cannot read {}", path.display());
    let text = BufReader::new(MultiGzDecoder::new(File::open(path).with_context(failed)?));
    Ok(text.lines().map(move |line| line.with_context(failed)))
}

pub fn read(path: &Path, format: &Format) -> Result<Vec<Interval>> {
    let name = path.display();
    let mut intervals = Vec::new();
    for (number, line) in (1u64..).zip(lines(path)?) {
        let line = line?;
        if let (1, Some(header)) = (number, format.header) {
            ensure!(line.starts_with(header), "{name} must start with the columns {header}");
            continue;
        }
        let [left, right, weight] = (format.parse)(&Vec::from_iter(line.split(format.separator)))
            .filter(|&[left, right, _]| 0 <= left && left <= right && right < i32::MAX)
            .with_context(|| format!("{name}, line {number}: not an interval of this data set"))?;
        intervals.push(Interval { left, right, weight });
    }
    ensure!(!intervals.is_empty(), "{name} has no rows");
    Ok(intervals)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn read_text(text: &str, format: &Format) -> Result<Vec<[i32; 3]>> {
        let file = tempfile::NamedTempFile::new()?;
        let mut gzip = flate2::write::GzEncoder::new(&file, flate2::Compression::fast());
        gzip.write_all(text.as_bytes())?;
        gzip.finish()?;
        Ok(read(file.path(), format)?.iter().map(|it| [it.left, it.right, it.weight]).collect())
    }

    #[test]
    fn ends_become_closed_integers() {
        let prices = read_text("low,high,weight\n0.07,0.29,5\n1.001,2.009,-1\n", &BTC);
        assert_eq!(prices.unwrap(), [[7, 29, 5], [101, 200, -1]]);
        let flight = "departure,arrival,seats,dest\n1970-01-01T00:01:00Z,1970-01-02T00:00:00Z,9,X";
        assert_eq!(read_text(flight, &FLIGHTS).unwrap(), [[60, 86_400, 9]]);
        assert_eq!(read_text("chr1\t10\t20\ttrf\t7\n", &BED).unwrap(), [[10, 19, 7]]);
    }

    #[test]
    fn other_files_are_refused() {
        for (text, cause) in [
            ("open,close\n", "must start with the columns low,high,weight"),
            ("low,high,weight\n", "has no rows"),
            ("low,high,weight\n1,2,3\n2,1,3\n", "line 3"),
            ("low,high,weight\n1,1e30,3\n", "line 2"),
        ] {
            assert!(read_text(text, &BTC).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
