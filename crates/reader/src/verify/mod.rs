//! Checks a whole file: its bytes, and the structure of each section.
//!
//! The checks are separate jobs, each safe on any bytes, so two threads can share them. The first
//! failure in the order of the list is reported, which puts a cause before its effects.

mod bytes;
mod forest;
mod kept;
mod orders;
mod records;
mod st_psa;
mod tables;
mod tiered;

use std::{
    sync::{
        OnceLock,
        atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use topstab_format::section::SectionKind::{self, *};

use crate::{Error, Index, error::Checked, store::Store};

/// A smaller file is checked before threads would have started.
const THREADED_LEN: u64 = 1 << 20;
/// More would take cores from a service that is reloading, and outrun most disks.
const THREADS: usize = 2;
const REPORT_EVERY: Duration = Duration::from_millis(20);

type Structure = fn(&Check<'_>) -> Checked<()>;

/// Each check, with the section by which its progress is measured.
const STRUCTURES: [(Structure, SectionKind); 10] = [
    (records::order, Records),
    (records::rows, Records),
    (orders::left, ByLeft),
    (orders::right, ByRight),
    (orders::minima, Minima),
    (tiered::first, TierWindows),
    (tiered::upper, TierRanks),
    (forest::trees, ForestLefts),
    (st_psa::slabs, PsaRanks),
    (kept::fields, KeptText),
];

/// What one job sees. All but the check of the bytes may rely on the table of groups.
struct Check<'a> {
    index: &'a Index<'a>,
    /// Without block checks, which are a job of their own.
    store: Store<'a>,
    done: &'a AtomicU64,
}

impl Check<'_> {
    /// Reports that the job has passed `items` of its section.
    #[inline]
    fn passed<T>(&self, items: usize) {
        self.done.store((items * size_of::<T>()) as u64, Relaxed);
    }
}

/// Aligned so that two threads do not report into one cache line.
#[derive(Default)]
#[repr(align(128))]
struct Job {
    /// `None` for the check of the bytes.
    structure: Option<Structure>,
    len: u64,
    done: AtomicU64,
    failure: OnceLock<Error>,
}

impl Job {
    fn run(&self, index: &Index<'_>) {
        let check = Check { index, store: without_checks(index), done: &self.done };
        let result = match self.structure {
            Some(structure) => structure(&check).map_err(Error::from),
            None => bytes::all(&check),
        };
        if let Err(error) = result {
            let _ = self.failure.set(error);
        }
        self.done.store(self.len, Relaxed);
    }
}

fn without_checks<'a>(index: &Index<'a>) -> Store<'a> {
    Store { matched: &[], ..index.store }
}

pub(crate) fn all(index: &Index<'_>, progress: &mut dyn FnMut(u64, u64)) -> Result<(), Error> {
    let total = index.file_len;
    progress(0, total);
    index.mappings.reading_ahead(|| {
        let groups = records::groups(index, &without_checks(index));
        let mut jobs = vec![Job { len: total, ..Job::default() }];
        if groups.is_ok() {
            jobs.extend(STRUCTURES.map(|(structure, kind)| {
                let own = index.manifest.sections.iter().filter(|section| section.kind == kind);
                let len = own.map(|section| section.len).sum();
                Job { structure: Some(structure), len, ..Job::default() }
            }));
        }
        run(index, &jobs, &mut |done| progress(done, total));
        let failure = jobs.into_iter().find_map(|job| job.failure.into_inner());
        failure.map_or(groups.map_err(Error::from), Err)
    })?;
    progress(total, total);
    Ok(())
}

/// Runs the jobs in order until one fails, while this thread reports their share of the file.
fn run(index: &Index<'_>, jobs: &[Job], report: &mut dyn FnMut(u64)) {
    let next = AtomicUsize::new(0);
    let work = || {
        while jobs.iter().all(|job| job.failure.get().is_none())
            && let Some(job) = jobs.get(next.fetch_add(1, Relaxed))
        {
            job.run(index);
        }
    };
    if index.file_len >= THREADED_LEN {
        thread::scope(|scope| {
            let (alive, ended) = mpsc::channel::<()>();
            for alive in [(); THREADS].map(move |()| alive.clone()) {
                let _ = thread::Builder::new().spawn_scoped(scope, || (work(), drop(alive)));
            }
            let sum =
                |of: fn(&Job) -> u64| jobs.iter().map(|job| u128::from(of(job))).sum::<u128>();
            while ended.recv_timeout(REPORT_EVERY) == Err(RecvTimeoutError::Timeout) {
                let done = sum(|job| job.done.load(Relaxed).min(job.len));
                report((u128::from(index.file_len) * done / sum(|job| job.len)) as u64);
            }
        });
    }
    // All of a small file, or of one for which the system gave no threads.
    work();
}
