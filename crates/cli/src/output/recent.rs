//! Remembers the text of recent hits.
//!
//! A few heavy intervals make up most answers, and formatting one costs more than finding it.

use std::hint::black_box;

const SLOTS: usize = 1 << 17;
/// Past this, everything is forgotten.
const MOST_BYTES: usize = 16 << 20;
const LONGEST: usize = 1024;

/// The position of a hit's file, and its row.
pub type HitId = (usize, u64);

/// Texts lie in the order of their first use, so those of one answer tend to be neighbours.
#[derive(Clone, Default)]
pub struct Recent {
    /// The hit, and the start and end of its text. Tuples of zeros cost no memory until written.
    slots: Vec<(u64, u32, u32)>,
    texts: Vec<u8>,
}

impl Recent {
    #[inline]
    pub fn get(&self, hit: HitId) -> Option<&[u8]> {
        let (slot, key) = locate(hit);
        let &(found, start, end) = self.slots.get(slot)?;
        (found == key).then(|| &self.texts[start as usize..end as usize])
    }

    /// Touches the texts of an answer in a loop tight enough for their cache misses to overlap.
    #[inline]
    pub fn fetch(&self, hits: impl Iterator<Item = HitId>) {
        let byte = |at: u32| self.texts.get(at as usize).copied().unwrap_or(0);
        let slots = hits.filter_map(|hit| self.slots.get(locate(hit).0));
        black_box(slots.fold(0, |all, &(_, start, end)| all ^ byte(start) ^ byte(end)));
    }

    pub fn put(&mut self, hit: HitId, text: &[u8]) {
        if text.len() > LONGEST {
            return;
        }
        if self.slots.is_empty() || self.texts.len() > MOST_BYTES {
            self.slots = vec![(0, 0, 0); SLOTS];
            self.texts.clear();
        }
        let ((slot, key), start) = (locate(hit), self.texts.len());
        self.texts.extend_from_slice(text);
        self.slots[slot] = (key, start as u32, self.texts.len() as u32);
    }
}

/// Rows have 32 bits, and no key is 0. Neighbouring rows, which often overlap, share cache lines.
#[inline]
fn locate((file, row): HitId) -> (usize, u64) {
    let slot = (row as usize).wrapping_add(file.wrapping_mul(40_503)) % SLOTS;
    (slot, (file as u64 + 1) << 32 | row)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hit_gets_its_own_text_or_none() {
        let mut recent = Recent::default();
        assert_eq!(recent.get((0, 0)), None);
        recent.put((0, 40_503), b"first");
        assert_eq!(recent.get((0, 40_503)), Some(&b"first"[..]));
        for other in [(0, 0), (1, 0), (0, 40_503 + SLOTS as u64)] {
            assert_eq!(recent.get(other), None);
        }
        (0..20_000).for_each(|row| recent.put((0, row), &[row as u8; LONGEST]));
        assert!(recent.texts.len() < MOST_BYTES);
        assert_eq!([recent.get((0, 40_503)), recent.get((0, 1))], [None, None]);
        assert_eq!(recent.get((0, 19_999)), Some(&[19_999u64 as u8; LONGEST][..]));
    }
}
