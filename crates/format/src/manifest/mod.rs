//! The manifest: what a file means and where its sections are.

mod archive;
mod decode;
mod encode;

use crate::{Schema, Summary, key::Reserved, section::Section};

/// The most kept columns in a file.
pub const MAX_KEPT_COLUMNS: usize = 65_536;
/// The most sections in a file, the unknown ones too.
const MAX_SECTIONS: usize = 4096;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Manifest {
    pub schema: Schema,
    pub summary: Summary,
    pub reserved: Reserved,
    pub kept_columns: Vec<String>,
    /// The depth of each tier; empty without the tiered layout.
    pub tier_depths: Vec<u32>,
    /// The width of the sieves' cells as a power of two, if the first tier has sieves.
    pub sieve_shift: Option<u32>,
    /// The sections that this version knows, in file order.
    pub sections: Vec<Section>,
}

/// The numbers of the properties.
mod id {
    pub const AXIS_KIND: u32 = 1;
    pub const AXIS_DIGITS: u32 = 2;
    pub const WEIGHT_KIND: u32 = 3;
    pub const BOUNDS: u32 = 4;
    pub const ORDER: u32 = 5;
    pub const ROWS: u32 = 6;
    pub const INTERVALS: u32 = 7;
    pub const LEFT_NAME: u32 = 8;
    pub const RIGHT_NAME: u32 = 9;
    pub const WEIGHT_NAME: u32 = 10;
    pub const GROUPS: u32 = 11;
    pub const TIMEZONE: u32 = 12;
    pub const WEIGHT_IS_LENGTH: u32 = 13;
    pub const UNBOUNDED_LEFT: u32 = 14;
    pub const UNBOUNDED_RIGHT: u32 = 15;
    pub const MISSING_WEIGHT_KEY: u32 = 16;
    pub const MISSING_WEIGHTS: u32 = 17;
    pub const SKIPPED_NO_ENDS: u32 = 18;
    pub const SKIPPED_INVALID: u32 = 19;
    pub const KEPT_COLUMN: u32 = 20;
    pub const TIER_DEPTH: u32 = 21;
    pub const SIEVE_SHIFT: u32 = 22;
}

#[cfg(test)]
mod tests {
    use super::{archive::*, *};
    use crate::{FormatError, Kind, key::Key, section::SectionKind};

    fn sample() -> Manifest {
        let mut schema = Schema::new(Kind::Instant { digits: 3 }, Kind::Float);
        schema.group_name = Some("route".into());
        schema.timezone = Some("Europe/Madrid".into());
        Manifest {
            schema,
            summary: Summary { rows: 9, intervals: 7, skipped_invalid: 2, ..Summary::default() },
            reserved: Reserved { left: false, right: true, weight: Some(Key::MIN) },
            kept_columns: vec!["städte".into(), String::new()],
            tier_depths: vec![32, 100],
            sieve_shift: Some(0),
            sections: vec![Section {
                kind: SectionKind::PsaRanks,
                part: 0,
                offset: 5 << 32,
                len: 17 << 32,
            }],
        }
    }

    fn decode_changed(change: impl FnOnce(&mut Root)) -> Result<Manifest, FormatError> {
        let mut root = sample().to_root();
        change(&mut root);
        Manifest::decode(&write(&root).unwrap(), 1 << 40)
    }

    fn unknown_property(flags: u32) -> Property {
        Property { id: 900, flags, number: 1, text: vec![0xff] }
    }

    fn unknown_section(flags: u32) -> SectionEntry {
        SectionEntry { id: 64, flags, part: 0, offset: 30 << 32, len: 8 }
    }

    #[test]
    fn optional_additions_are_skipped() {
        let decoded = decode_changed(|root| {
            root.properties.push(unknown_property(0));
            root.sections.push(unknown_section(0));
        });
        assert_eq!(decoded, Ok(sample()));
    }

    #[test]
    fn required_additions_and_new_types_are_refused_by_number() {
        let unknown = |what, id| Err(FormatError::UnknownFeature { what, id });
        let property = decode_changed(|root| root.properties.push(unknown_property(REQUIRED)));
        assert_eq!(property, unknown("property", 900));
        let section = decode_changed(|root| root.sections.push(unknown_section(REQUIRED)));
        assert_eq!(section, unknown("section", 64));
        assert_eq!(decode_changed(|root| root.properties[0].number = 6), unknown("axis type", 6));
    }
}
