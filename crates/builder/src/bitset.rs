//! Sets of ranks.

use topstab_format::records::Rank;

/// One bit for each number.
pub(crate) struct Flags(Vec<u64>);

impl Flags {
    pub fn new(len: usize) -> Self {
        Self(vec![0; len / 64 + 1])
    }

    #[inline]
    pub fn get(&self, number: u32) -> bool {
        self.0[number as usize / 64] >> (number % 64) & 1 == 1
    }

    /// Sets a bit, and says whether its word now has any.
    #[inline]
    pub fn set(&mut self, number: u32, on: bool) -> bool {
        let word = &mut self.0[number as usize / 64];
        *word = *word & !(1 << (number % 64)) | u64::from(on) << (number % 64);
        *word != 0
    }
}

/// Flags with summaries above them, which find a member's neighbours in a few steps.
pub(crate) struct RankSet {
    /// A bit of each level says whether a word of the level before has any.
    levels: Vec<Flags>,
}

impl RankSet {
    pub fn new(mut len: usize) -> Self {
        let mut levels = vec![Flags::new(len)];
        while len >= 64 {
            len /= 64;
            levels.push(Flags::new(len));
        }
        Self { levels }
    }

    #[inline]
    pub fn contains(&self, rank: Rank) -> bool {
        self.levels[0].get(rank.0)
    }

    #[inline]
    pub fn set(&mut self, rank: Rank, mut on: bool) {
        let mut number = rank.0;
        for level in &mut self.levels {
            on = level.set(number, on);
            number /= 64;
        }
    }

    /// The first member after `rank`, or [`Rank::NONE`].
    #[inline]
    pub fn after(&self, rank: Rank) -> Rank {
        self.neighbour(rank, |bit| !1 << bit, u64::trailing_zeros)
    }

    /// The last member before `rank`, which may be the set's length, or [`Rank::NONE`].
    #[inline]
    pub fn before(&self, rank: Rank) -> Rank {
        self.neighbour(rank, |bit| (1 << bit) - 1, u64::ilog2)
    }

    #[inline(always)]
    fn neighbour(&self, rank: Rank, beyond: fn(u32) -> u64, nearest: fn(u64) -> u32) -> Rank {
        let mut number = rank.0;
        for (height, level) in self.levels.iter().enumerate() {
            let word = level.0[number as usize / 64] & beyond(number % 64);
            number /= 64;
            if word != 0 {
                number = number * 64 + nearest(word);
                for level in self.levels[..height].iter().rev() {
                    number = number * 64 + nearest(level.0[number as usize]);
                }
                return Rank(number);
            }
        }
        Rank::NONE
    }
}
