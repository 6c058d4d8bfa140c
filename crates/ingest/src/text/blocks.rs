//! Cuts a stream of text into blocks of whole records, and has threads read them.

use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

use super::decode::{Decoder, Failure};
use super::records::{Dialect, count_lines};
use crate::rows::{Chunk, Origin, Table};
use crate::{Error, limits};

/// Small enough to stay in a core's cache between unpacking and parsing.
const BLOCK: usize = 256 << 10;
/// Unpacking is serial, so more threads than this would only wait.
const MOST_THREADS: usize = 8;

pub(super) struct Block {
    pub text: String,
    pub line: u64,
    pub is_last: bool,
}

pub(super) struct Blocks<'a> {
    decoder: Decoder<'a>,
    pub origin: Origin,
    /// Text that has been decoded and not handed out. It starts at `line`.
    pending: String,
    pub line: u64,
}

impl<'a> Blocks<'a> {
    /// Reads enough to see what kind of table this is.
    pub fn new(name: &str, decoder: Decoder<'a>) -> Result<Self, Error> {
        let mut blocks =
            Self { decoder, origin: Origin::text(name), pending: String::new(), line: 1 };
        blocks.fill(4 * BLOCK)?;
        while !blocks.decoder.ended
            && count_lines(&blocks.pending) < 3
            && blocks.pending.len() <= limits::MAX_ROW_BYTES
        {
            blocks.fill(4 * BLOCK)?;
        }
        if blocks.head().is_empty() && !blocks.pending.is_empty() {
            return Err(Error::data(blocks.origin.place(1), limits::too_long()));
        }
        Ok(blocks)
    }

    /// The first whole lines that have not been skipped.
    pub fn head(&self) -> &str {
        match self.decoder.ended {
            true => &self.pending,
            false => &self.pending[..Dialect::LINES.whole_records(self.pending.as_bytes())],
        }
    }

    /// Whether the head is all there is.
    pub fn is_whole(&self) -> bool {
        self.decoder.ended
    }

    /// Drops the first bytes of the head.
    pub fn skip(&mut self, len: usize) {
        self.line += count_lines(&self.pending[..len]);
        self.pending.drain(..len);
    }

    /// Drops lines, however many there are.
    pub fn skip_lines(&mut self, lines: u64) -> Result<(), Error> {
        while self.line <= lines && !(self.is_whole() && self.pending.is_empty()) {
            let head = self.head();
            let mut len = 0;
            for _ in (self.line..=lines).take(head.len()) {
                len += super::records::line_len(&head[len..]);
            }
            self.skip(len);
            self.grow(4 * BLOCK)?;
        }
        Ok(())
    }

    fn fill(&mut self, size: usize) -> Result<(), Error> {
        self.decoder.fill(size, &mut self.pending).map_err(|failure| match failure {
            Failure::Stream(error) => Error::reading(&self.origin.name, error),
            Failure::Text(why) => {
                Error::data(self.origin.place(self.line + count_lines(&self.pending)), why)
            }
        })
    }

    /// Reads more, unless what is pending is already more than one row can be.
    fn grow(&mut self, least: usize) -> Result<(), Error> {
        if self.decoder.ended {
            return Ok(());
        }
        if self.pending.len() > limits::MAX_ROW_BYTES {
            let cause = if self.head().is_empty() {
                ""
            } else {
                "; is a quote never closed? (see --quoting)"
            };
            return Err(Error::data(self.origin.place(self.line), limits::too_long() + cause));
        }
        self.fill(self.pending.len().clamp(least, 16 * BLOCK))
    }

    fn next(&mut self, dialect: Dialect) -> Result<Option<Block>, Error> {
        loop {
            let is_last = self.decoder.ended;
            let len = if is_last {
                self.pending.len()
            } else {
                dialect.whole_records(self.pending.as_bytes())
            };
            if len > 0 {
                let rest = self.pending.split_off(len);
                let block = Block {
                    text: std::mem::replace(&mut self.pending, rest),
                    line: self.line,
                    is_last,
                };
                self.line += count_lines(&block.text);
                return Ok(Some(block));
            }
            if is_last {
                return Ok(None);
            }
            self.grow(BLOCK)?;
        }
    }

    /// Reads the rest of the input into the table.
    ///
    /// Each thread takes the next block, parses it, and waits for its turn to add it, so rows and
    /// errors come in the order of the input.
    pub fn read(
        self,
        dialect: Dialect,
        table: &mut Table<'_>,
        parse: &(dyn Fn(&Block) -> Result<Chunk, Error> + Sync),
    ) -> Result<(), Error> {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let threads = if self.is_whole() { 1 } else { table.options.threads.unwrap_or_else(cores) };
        let source = Mutex::new((self, 0u64, true));
        let sink = Mutex::new((&mut *table, 0u64, Ok(())));
        let turn = Condvar::new();
        let work = || {
            loop {
                let mut taking = source.lock().unwrap_or_else(PoisonError::into_inner);
                let (blocks, taken, healthy) = &mut *taking;
                let Some(block) = healthy.then(|| blocks.next(dialect).transpose()).flatten()
                else {
                    return;
                };
                let number = std::mem::replace(taken, *taken + 1);
                *healthy = block.is_ok();
                drop(taking);
                let chunk = block.and_then(|block| parse(&block));
                let adding = sink.lock().unwrap_or_else(PoisonError::into_inner);
                let waiting = turn
                    .wait_while(adding, |(_, added, result)| *added != number && result.is_ok());
                let (table, added, result) = &mut *waiting.unwrap_or_else(PoisonError::into_inner);
                if result.is_ok() {
                    *result = chunk.and_then(|chunk| table.add(chunk));
                }
                *added += 1;
                turn.notify_all();
                if result.is_err() {
                    return;
                }
            }
        };
        thread::scope(|scope| {
            // If the system refuses a thread, the others do its share.
            (1..threads.min(MOST_THREADS))
                .for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work)));
            work();
        });
        sink.into_inner().unwrap_or_else(PoisonError::into_inner).2?;
        let (blocks, ..) = source.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some(encoding) = blocks.decoder.guessed {
            table.assume(format!("the encoding is {} (--encoding)", encoding.name()));
        }
        Ok(())
    }
}
