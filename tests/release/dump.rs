//! The annotated dump in the spec is a golden file, byte for byte.

use std::fs;

use crate::golden;

#[test]
fn the_dump_in_the_spec_is_the_tiny_golden_file() {
    let spec = include_str!("../../format-spec.md");
    let dump = spec.split("```dump").nth(1).unwrap().split("```").next().unwrap();
    let mut bytes = Vec::new();
    for line in dump.lines() {
        let mut words = line.split('#').next().unwrap().split_whitespace();
        let Some(offset) = words.next().map(|offset| offset.parse().unwrap()) else { continue };
        assert!(offset >= bytes.len(), "{line}");
        bytes.resize(offset, 0);
        for word in words {
            let (hex, times) = word.split_once('*').unwrap_or((word, "1"));
            let pairs = (0..hex.len()).step_by(2).map(|at| &hex[at..at + 2]);
            let field: Vec<_> = pairs.map(|pair| u8::from_str_radix(pair, 16).unwrap()).collect();
            bytes.extend(field.repeat(times.parse().unwrap()));
        }
    }
    assert!(bytes == fs::read(golden::folder().join("tiny.stab")).unwrap());
}
