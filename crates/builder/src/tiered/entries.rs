//! The ranks of the window that is being filled.

use std::mem;

use topstab_format::records::Rank;

/// From here on a radix sort beats comparing.
const RADIX_FROM: usize = 256;
const DIGIT_BITS: u32 = 9;

#[derive(Default)]
pub(super) struct Entries {
    /// Carried over from the window before, in order.
    carried: Vec<Rank>,
    /// The newcomers as they came. The slots past `added` are spare.
    slots: Vec<Rank>,
    added: usize,
    merged: Vec<Rank>,
}

impl Entries {
    #[inline]
    pub fn len(&self) -> usize {
        self.carried.len() + self.added
    }

    /// Adds `rank` if `wanted`, without branching on that.
    #[inline]
    pub fn add_if(&mut self, rank: Rank, wanted: bool) {
        match self.slots.get_mut(self.added) {
            Some(slot) => *slot = rank,
            None => self.slots.push(rank),
        }
        self.added += usize::from(wanted);
    }

    /// Gives the first `len` entries in order, and then keeps only the entries that `stay`.
    pub fn roll(&mut self, len: usize, stays: impl Fn(Rank) -> bool) -> &[Rank] {
        let added = mem::take(&mut self.added);
        let (early, late) =
            self.slots[..added].split_at_mut(len.saturating_sub(self.carried.len()));
        sort(early, &mut self.merged);
        merge(&self.carried, early, &mut self.merged);
        self.carried.clear();
        self.carried.extend_from_slice(&self.merged);
        self.carried.extend_from_slice(late);
        let mut kept = 0;
        for at in 0..self.carried.len() {
            let rank = self.carried[at];
            self.carried[kept] = rank;
            kept += usize::from(stays(rank));
        }
        self.carried.truncate(kept);
        // Mostly one sorted run with a short tail, which this sort takes advantage of.
        self.carried.sort();
        &self.merged[..len]
    }
}

fn sort(ranks: &mut [Rank], scratch: &mut Vec<Rank>) {
    if ranks.len() < RADIX_FROM {
        return ranks.sort_unstable();
    }
    let differing = ranks.iter().fold(0, |bits, rank| bits | (rank.0 ^ ranks[0].0));
    scratch.resize(ranks.len(), Rank::NONE);
    let (mut from, mut to) = (&mut *ranks, &mut scratch[..]);
    let passes = (u32::BITS - differing.leading_zeros()).div_ceil(DIGIT_BITS);
    for pass in 0..passes {
        let digit = |_, rank: &Rank| (rank.0 >> (pass * DIGIT_BITS)) as usize % (1 << DIGIT_BITS);
        crate::sort::distribute(from, to, &mut [0; 1 << DIGIT_BITS], digit);
        mem::swap(&mut from, &mut to);
    }
    if passes % 2 == 1 {
        to.copy_from_slice(from);
    }
}

fn merge(a: &[Rank], b: &[Rank], out: &mut Vec<Rank>) {
    let (mut in_a, mut in_b) = (0, 0);
    out.clear();
    out.extend((0..a.len() + b.len()).map(|_| {
        let [next_a, next_b] = [a.get(in_a), b.get(in_b)].map(|next| *next.unwrap_or(&Rank::NONE));
        in_a += usize::from(next_a < next_b);
        in_b += usize::from(next_a >= next_b);
        Rank(next_a.0.min(next_b.0))
    }));
}
