//! The order of hits from different files.

use std::{
    cmp::{Ordering, Reverse},
    collections::BinaryHeap,
    fmt,
    iter::FusedIterator,
    mem,
    ops::Range,
};

use super::{IndexSet, Result};
use crate::{BestFirst, Hit, Hits, Order, Value};

/// A hit, and the file that it is from.
#[derive(Clone, Copy, Debug)]
pub struct SetHit<'a> {
    file: usize,
    hit: Hit<'a>,
}

impl<'a> SetHit<'a> {
    /// The position of the file in its [`IndexSet`].
    #[inline]
    pub fn file(&self) -> usize {
        self.file
    }

    /// The interval. Its row counts within its file.
    #[inline]
    pub fn hit(&self) -> Hit<'a> {
        self.hit
    }

    /// `Less` if `self` is the better hit.
    fn compare(&self, other: &Self) -> Ordering {
        let by_weight = match (self.hit.weight(), other.hit.weight()) {
            // Only a damaged file has NaN here, and sorting needs a total order even then.
            (Value::Float(a), Value::Float(b)) => (a + 0.0).total_cmp(&(b + 0.0)),
            (Value::Int(a), Value::Int(b)) => a.cmp(&b),
            (a, b) => {
                let place = |weight, it: &Self| (weight == Value::Missing, it.file, it.hit.row());
                return place(a, self).cmp(&place(b, other));
            }
        };
        let largest_first = self.hit.index.schema().order == Order::Largest;
        let by_weight = if largest_first { by_weight.reverse() } else { by_weight };
        by_weight.then((self.file, self.hit.row()).cmp(&(other.file, other.hit.row())))
    }
}

/// Merges one file's hits into the `k` best of the files before it.
#[inline]
pub(super) fn merge<'a>(best: &mut Vec<SetHit<'a>>, file: usize, new: Hits<'a, '_>, k: usize) {
    let new = new.map(|hit| SetHit { file, hit });
    let (before, Some(&last)) = (best.len(), best.last()) else { return best.extend(new) };
    best.extend(new.take_while(|hit| before < k || hit.compare(&last).is_lt()));
    if best.len() > before {
        best.sort_unstable_by(SetHit::compare);
        best.truncate(k);
    }
}

/// The hits of a [`SetAxis`](super::SetAxis), best first and lazily. It ends after its first error.
pub struct SetBestFirst<'a> {
    set: &'a IndexSet<'a>,
    streams: Vec<(usize, BestFirst<'a>)>,
    heads: BinaryHeap<Reverse<Head<'a>>>,
    /// The streams whose next hit is not among `heads` yet.
    behind: Range<usize>,
}

impl<'a> SetBestFirst<'a> {
    pub(super) fn new(set: &'a IndexSet<'a>, streams: Vec<(usize, BestFirst<'a>)>) -> Self {
        Self { set, behind: 0..streams.len(), streams, heads: BinaryHeap::new() }
    }
}

impl<'a> Iterator for SetBestFirst<'a> {
    type Item = Result<SetHit<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        for stream in mem::take(&mut self.behind) {
            let (file, hits) = &mut self.streams[stream];
            match hits.next() {
                Some(Ok(hit)) => {
                    self.heads.push(Reverse(Head(SetHit { file: *file, hit }, stream)))
                }
                Some(Err(error)) => {
                    self.heads.clear();
                    return Some(Err(self.set.blame(*file)(error)));
                }
                None => {}
            }
        }
        let Reverse(Head(hit, stream)) = self.heads.pop()?;
        self.behind = stream..stream + 1;
        Some(Ok(hit))
    }
}

impl FusedIterator for SetBestFirst<'_> {}

impl fmt::Debug for SetBestFirst<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SetBestFirst").finish_non_exhaustive()
    }
}

/// The next hit of a stream, and the position of that stream.
struct Head<'a>(SetHit<'a>, usize);

impl Ord for Head<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.compare(&other.0)
    }
}

impl PartialOrd for Head<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Head<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Head<'_> {}
