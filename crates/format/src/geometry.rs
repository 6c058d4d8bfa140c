//! The shapes of the two derived structures, which builder and reader compute from a length.

/// Keys in a ladder node: two cache lines.
pub const FANOUT: usize = 1 << FANOUT_BITS;
pub const FANOUT_BITS: u32 = 4;
/// A ladder over the endpoints of [`MAX_ROWS`](crate::records::MAX_ROWS) rows needs nine.
pub const MAX_LEVELS: usize = 9;
/// Every eighth endpoint in left or right order is in a ladder; the records have the rest.
pub const SAMPLE_STEP: usize = 8;
/// Positions in one block of the range-minimum table.
pub const MINIMA_BLOCK: usize = 64;

/// A static search tree: level `j` holds every 16^`j`-th key, and the top level is stored first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LadderShape {
    pub levels: usize,
    /// The first node of each level.
    pub starts: [usize; MAX_LEVELS],
    pub nodes: usize,
}

impl LadderShape {
    pub fn new(keys: usize) -> Self {
        let mut sizes = [0; MAX_LEVELS];
        let mut shape = Self::default();
        let mut below = keys;
        while below > usize::from(shape.levels > 0) && shape.levels < MAX_LEVELS {
            below = below.div_ceil(FANOUT);
            sizes[shape.levels] = below;
            shape.levels += 1;
        }
        for level in (0..shape.levels).rev() {
            shape.starts[level] = shape.nodes;
            shape.nodes += sizes[level];
        }
        shape
    }
}

/// A sparse table: level `j` holds the minimum of each run of 2^`j` whole blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MinimaShape {
    pub blocks: usize,
}

impl MinimaShape {
    pub fn new(positions: usize) -> Self {
        Self { blocks: positions / MINIMA_BLOCK }
    }

    pub fn levels(self) -> u32 {
        usize::BITS - self.blocks.leading_zeros()
    }

    /// The first entry of `level`. Level `j` has `blocks + 1 - 2^j` entries.
    #[inline]
    pub fn start(self, level: u32) -> usize {
        level as usize * (self.blocks + 1) + 1 - (1 << level)
    }

    pub fn entries(self) -> usize {
        self.start(self.levels())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ladders_end_in_one_node() {
        let shape = |keys| (LadderShape::new(keys).levels, LadderShape::new(keys).nodes);
        assert_eq!([0, 1, 16, 17, 257].map(shape), [(0, 0), (1, 1), (1, 1), (2, 3), (3, 20)]);
        assert_eq!(LadderShape::new(257).starts[..3], [3, 1, 0]);
        assert_eq!(LadderShape::new(3 << 32).starts[MAX_LEVELS - 2], 1);
    }

    #[test]
    fn minima_levels_shrink() {
        assert_eq!([63, 64, 5 * 64].map(|n| MinimaShape::new(n).entries()), [0, 1, 5 + 4 + 2]);
    }
}
