//! The sections of a file.

use crate::Layout;

macro_rules! sections {
    ($($variant:ident = $id:literal, $name:literal;)+) => {
        /// What a section holds.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum SectionKind { $($variant = $id),+ }

        impl SectionKind {
            pub fn from_id(id: u32) -> Option<Self> {
                match id {
                    $($id => Some(Self::$variant),)+
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }
        }
    };
}

sections! {
    Groups = 1, "groups";
    GroupNames = 2, "group names";
    Records = 3, "records";
    ByLeft = 4, "left order";
    LeftSamples = 5, "left samples";
    ByRight = 6, "right order";
    RightSamples = 7, "right samples";
    Minima = 8, "minima";
    KeptOffsets = 9, "kept offsets";
    KeptText = 10, "kept text";
    TierGroups = 16, "tier groups";
    TierStarts = 17, "tier starts";
    TierEarly = 18, "tier early flags";
    TierOffsets = 19, "tier offsets";
    TierRanks = 20, "tier ranks";
    TierWindows = 21, "tier windows";
    TierSieves = 22, "tier sieves";
    PsaGroups = 32, "st-psa groups";
    PsaStarts = 33, "st-psa starts";
    PsaEarly = 34, "st-psa early flags";
    PsaOffsets = 35, "st-psa offsets";
    PsaRanks = 36, "st-psa ranks";
    ForestGroups = 48, "forest groups";
    ForestRoots = 49, "forest roots";
    ForestNodes = 50, "forest nodes";
    ForestLefts = 51, "forest lefts";
    ForestRights = 52, "forest rights";
}

impl SectionKind {
    /// The layout that the section belongs to, or `None` if all share it.
    pub fn layout(self) -> Option<Layout> {
        match self as u32 / 16 {
            1 => Some(Layout::Tiered),
            2 => Some(Layout::StPsa),
            3 => Some(Layout::Forest),
            _ => None,
        }
    }

    /// Chosen so that no record, ladder node, window or sieve straddles a checksum block.
    pub fn alignment(self) -> u64 {
        match self {
            Self::TierWindows => 2048,
            Self::TierSieves => 256,
            _ => 128,
        }
    }
}

/// The sections that cut an axis into stretches, and give each a list of ranks.
#[derive(Clone, Copy, Debug)]
pub struct DirectoryKinds {
    pub groups: SectionKind,
    pub starts: SectionKind,
    pub early: SectionKind,
    pub offsets: SectionKind,
    pub ranks: SectionKind,
}

pub const TIER: DirectoryKinds = DirectoryKinds {
    groups: SectionKind::TierGroups,
    starts: SectionKind::TierStarts,
    early: SectionKind::TierEarly,
    offsets: SectionKind::TierOffsets,
    ranks: SectionKind::TierRanks,
};

pub const ST_PSA: DirectoryKinds = DirectoryKinds {
    groups: SectionKind::PsaGroups,
    starts: SectionKind::PsaStarts,
    early: SectionKind::PsaEarly,
    offsets: SectionKind::PsaOffsets,
    ranks: SectionKind::PsaRanks,
};

/// Where a section is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Section {
    pub kind: SectionKind,
    /// The tier, for the sections of the tiered layout; otherwise 0.
    pub part: u32,
    pub offset: u64,
    pub len: u64,
}

/// The bytes that `layout` adds to the shared sections, or `None` if the file lacks it.
pub fn layout_len(sections: &[Section], layout: Layout) -> Option<u64> {
    let own = sections.iter().filter(|section| section.kind.layout() == Some(layout));
    own.map(|section| section.len).reduce(u64::saturating_add)
}
