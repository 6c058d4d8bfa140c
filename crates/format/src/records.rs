//! The fixed-size records of the bulk arrays. They are little-endian and have no padding.

use bytemuck::{Pod, Zeroable};

use crate::key::Key;

/// The most input rows in one file. `u32::MAX` stays free to mean "none".
pub const MAX_ROWS: u64 = u32::MAX as u64 - 1;

/// An interval's place among the records: by group, then best first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
pub struct Rank(pub u32);

impl Rank {
    /// Worse than every rank.
    pub const NONE: Self = Self(u32::MAX);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An interval's place among the input rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
pub struct Row(pub u32);

/// One interval. At 32 bytes it never straddles a cache line or a checksum block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Record {
    pub left: Key,
    pub right: Key,
    pub weight: Key,
    pub row: Row,
    pub group: u32,
}

/// Where a group's name and records start. One more entry closes the table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct GroupEntry {
    pub name: u64,
    pub first: Rank,
    /// The end of the ranks that contain a point; empty half-open intervals follow.
    pub live_end: Rank,
}

/// The depth of the first tier.
pub const FIRST_DEPTH: usize = 32;
/// The entries in a window of the first tier, and the most in a group that has no windows.
pub const WINDOW_LEN: usize = 2 * FIRST_DEPTH;
/// The most tiers that a file may have.
pub const MAX_TIERS: usize = 16;

/// A window of the first tier: whole intervals, best first, so that a query is one read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Window {
    pub lefts: [Key; WINDOW_LEN],
    pub rights: [Key; WINDOW_LEN],
    pub weights: [Key; WINDOW_LEN],
    pub rows: [Row; WINDOW_LEN],
    pub ranks: [Rank; WINDOW_LEN],
}

impl Window {
    /// Unused entries are reversed, so that they contain no point.
    pub const EMPTY: Self = Self {
        lefts: [Key::MAX; WINDOW_LEN],
        rights: [Key::MIN; WINDOW_LEN],
        weights: [Key(0); WINDOW_LEN],
        rows: [Row(0); WINDOW_LEN],
        ranks: [Rank::NONE; WINDOW_LEN],
    };
}

/// The best rank in a stretch of the left order, and its position there. The better sorts first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub struct Minimum {
    pub rank: Rank,
    pub position: u32,
}

/// A node of a centred interval tree. Nodes are in preorder, so children follow their parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct ForestNode {
    pub centre: Key,
    /// The first of the node's `len` entries, in both entry arrays.
    pub first: u32,
    pub len: u32,
    /// The nodes below and above the centre, or 0.
    pub children: [u32; 2],
}

/// One end of an interval in a forest node.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C, packed(4))]
pub struct ForestEntry {
    pub key: Key,
    pub rank: Rank,
}
