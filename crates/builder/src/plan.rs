//! Lays the sections out, and streams them.

use std::{fmt, io, io::Write, path::Path, sync::mpsc, thread};

use topstab_format::{
    header::{HEADER_LEN, Header},
    manifest::Manifest,
    section::{self, Section},
};

use crate::{
    BuildOptions, Builder, Error, Fingerprint, Layout, Result, Schema, Summary,
    events::Events,
    forest,
    part::{Part, Sorted},
    publish,
    ranked::Ranked,
    shared,
    sink::{Outlet, Sink},
    st_psa, tiered,
};

/// An index that is ready to be written, and whose exact size is known.
///
/// After a failed write the plan is whole, so it can be written somewhere else.
pub struct Plan {
    sorted: Sorted,
    parts: Vec<Part>,
    manifest: Manifest,
    manifest_bytes: Vec<u8>,
    header: Header,
    options: BuildOptions,
    threads: usize,
}

impl Plan {
    pub(crate) fn new(builder: Builder, options: &BuildOptions) -> Result<Self> {
        if cfg!(target_endian = "big") {
            return Err(Error::Usage("an index can only be built on a little-endian machine"));
        }
        if options.layouts.is_empty() || options.threads == Some(0) {
            return Err(Error::Usage("a build needs at least one layout and one thread"));
        }
        if builder.kept.as_ref().is_some_and(|kept| kept.rows != builder.summary.rows) {
            return Err(Error::Usage("kept columns need one entry for each row, skipped or not"));
        }
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let threads = options.threads.map_or(cores, |threads| threads.min(4 * cores));
        // A pool of its own works in a forked process, where a global one has lost its threads.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(io::Error::other).map_err(Error::io("start threads"))?;
        pool.install(|| Self::compute(builder, options, threads))
    }

    fn compute(mut builder: Builder, options: &BuildOptions, threads: usize) -> Result<Self> {
        options.progress.start("sorting", 0);
        let (ranked, spare) = Ranked::new(&mut builder);
        options.progress.check()?;
        let sorted = Sorted { events: Events::new(&ranked, spare), ranked };
        options.progress.check()?;

        options.progress.start("indexing", 0);
        let mut parts = shared::plan(&sorted);
        let (mut tier_depths, mut kept_columns) = (Vec::new(), Vec::new());
        let mut sieve_shift = None;
        if options.layouts.contains(&Layout::Tiered) {
            tier_depths = tiered::depths(sorted.events.max_depth);
            sieve_shift = tiered::sieve_shift(&sorted);
            parts.extend(tiered::plan(&sorted, &tier_depths, sieve_shift, options)?);
        }
        if options.layouts.contains(&Layout::Forest) {
            parts.extend(forest::plan(&sorted.ranked, options)?);
        }
        if options.layouts.contains(&Layout::StPsa) {
            parts.extend(st_psa::plan(&sorted));
        }
        if let Some(kept) = builder.kept {
            kept_columns.clone_from(&kept.names);
            parts.extend(kept.into_parts());
        }

        let sections = parts.iter().map(|part| Section {
            kind: part.kind,
            part: part.tier,
            offset: 0,
            len: part.len,
        });
        let mut manifest = Manifest {
            schema: builder.schema,
            summary: builder.summary,
            reserved: builder.reserved,
            kept_columns,
            tier_depths,
            sieve_shift,
            sections: sections.collect(),
        };
        let (header, manifest_bytes) = place(&mut manifest)?;
        let options = options.clone();
        Ok(Self { sorted, parts, manifest, manifest_bytes, header, options, threads })
    }

    /// The size of the file in bytes.
    pub fn file_len(&self) -> u64 {
        self.header.file_len()
    }

    /// The bytes that `layout` adds to those that all layouts share, if it was asked for.
    pub fn layout_len(&self, layout: Layout) -> Option<u64> {
        section::layout_len(&self.manifest.sections, layout)
    }

    /// What the intervals mean.
    pub fn schema(&self) -> &Schema {
        &self.manifest.schema
    }

    /// How much the index holds.
    pub fn summary(&self) -> &Summary {
        &self.manifest.summary
    }

    /// Publishes the index at `path`: it appears whole and read-only, or not at all.
    ///
    /// A process that has the old file open goes on reading it. An index larger than the free
    /// space is refused before anything is written, and so is a folder, pipe or device. A symbolic
    /// link stays, and the file that it names is replaced.
    pub fn write_file(&self, path: impl AsRef<Path>) -> Result<Fingerprint> {
        publish::publish(self, path.as_ref(), &self.options.progress)
    }

    /// Streams the index to `out` in large writes, and flushes it.
    pub fn write_to(&self, out: impl Write) -> Result<Fingerprint> {
        self.stream(out, "write the index")
    }

    /// `action` is what an error of `out` says was being done.
    pub(crate) fn stream(&self, mut out: impl Write, action: &str) -> Result<Fingerprint> {
        let progress = &self.options.progress;
        progress.start("writing", self.file_len());
        let mut write = |piece: Vec<u8>| {
            progress.check()?;
            out.write_all(&piece).map_err(Error::io(action))?;
            progress.advance(piece.len() as u64);
            Ok(piece)
        };
        let fingerprint = match self.threads {
            1 => self.produce(&mut write)?,
            _ => self.produce_beside(&mut write)?,
        };
        out.flush().map_err(Error::io(action))?;
        Ok(fingerprint)
    }

    /// Makes the next piece on a second thread while this one writes.
    fn produce_beside(&self, write: &mut Outlet<'_>) -> Result<Fingerprint> {
        thread::scope(|scope| {
            let (send_full, full) = mpsc::sync_channel(0);
            let (send_spent, spent) = mpsc::channel();
            let producer = thread::Builder::new().spawn_scoped(scope, move || {
                self.produce(&mut |piece| {
                    // The receiver is gone only if writing failed, and that error is reported.
                    send_full.send(piece).map_err(|_| Error::Cancelled)?;
                    Ok(spent.try_recv().unwrap_or_default())
                })
            });
            let producer = producer.map_err(Error::io("start a thread"))?;
            for piece in full {
                let _ = send_spent.send(write(piece)?);
            }
            producer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    fn produce<'a>(&self, outlet: &'a mut Outlet<'a>) -> Result<Fingerprint> {
        let mut sink = Sink::new(outlet, self.options.temp_dir.as_deref());
        sink.put(&self.header.encode())?;
        sink.put(&self.manifest_bytes)?;
        for (part, section) in self.parts.iter().zip(&self.manifest.sections) {
            sink.pad_to(section.offset)?;
            (part.write)(&self.sorted, &mut sink)?;
            assert_eq!(
                sink.position() - section.offset,
                section.len,
                "{:?} was misjudged",
                part.kind
            );
        }
        sink.pad_to(self.header.body_len)?;
        sink.finish()
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Plan");
        out.field("summary", self.summary()).field("file_len", &self.file_len());
        out.finish_non_exhaustive()
    }
}

/// Gives each section its offset.
fn place(manifest: &mut Manifest) -> Result<(Header, Vec<u8>)> {
    const LONG_NAMES: Error = Error::Usage("the column names take more than 16 MiB");
    const HUGE: Error = Error::Usage("the st-psa layout would pass 2^63 bytes; use tiered");
    let manifest_len = manifest.encode().ok_or(LONG_NAMES)?.len();
    let mut end = (HEADER_LEN + manifest_len) as u64;
    for section in &mut manifest.sections {
        section.offset = end.next_multiple_of(section.kind.alignment());
        end = section.offset.checked_add(section.len).filter(|&end| end < 1 << 63).ok_or(HUGE)?;
    }
    let header = Header {
        manifest_offset: HEADER_LEN as u64,
        manifest_len: manifest_len as u32,
        body_len: end.next_multiple_of(8),
    };
    Ok((header, manifest.encode().ok_or(LONG_NAMES)?))
}
