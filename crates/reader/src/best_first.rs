use std::{fmt, iter::FusedIterator, ops::Range};

use crate::{
    Axis, Error, Hit,
    error::Checked,
    probe::Probe,
    stream::{Buffers, Stream},
};

/// Every hit of a point or range, best first, found only as it is asked for.
///
/// It ends after its first error. It has small buffers of its own, which a point on the tiered
/// layout does not allocate before its 33rd hit.
pub struct BestFirst<'a> {
    axis: Axis<'a>,
    stream: Option<Stream<'a>>,
    buffers: Buffers,
}

impl<'a> BestFirst<'a> {
    pub(crate) fn new(
        axis: Axis<'a>,
        probe: Option<Probe>,
        starters: Range<usize>,
    ) -> Checked<Self> {
        let mut buffers = Buffers::default();
        let stream = Some(Stream::new(&axis, probe, starters, &mut buffers)?);
        Ok(Self { axis, stream, buffers })
    }

    #[inline]
    fn advance(&mut self) -> Checked<Option<Hit<'a>>> {
        let (index, Some(stream)) = (self.axis.index, &mut self.stream) else { return Ok(None) };
        let record = match stream.next(&self.axis, &mut self.buffers)? {
            Some((_, Some(record))) => record,
            Some((rank, None)) => *index.record(rank)?,
            None => return Ok(None),
        };
        Ok(Some(Hit::new(index, record)))
    }
}

impl<'a> Iterator for BestFirst<'a> {
    type Item = Result<Hit<'a>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let step = self.advance();
        if !matches!(step, Ok(Some(_))) {
            self.stream = None;
        }
        step.map_err(Error::from).transpose()
    }
}

impl FusedIterator for BestFirst<'_> {}

impl fmt::Debug for BestFirst<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BestFirst").finish_non_exhaustive()
    }
}
