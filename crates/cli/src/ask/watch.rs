//! Follows what happens to index files while they are being queried.

use std::{
    fmt::Display,
    fs,
    path::{Path, PathBuf},
    time::SystemTime,
};

use topstab_reader::{IndexSet, OpenOptions, Reloadable};

use crate::{
    failure::{Failure, Result},
    files,
    messages::{name, note},
};

pub struct Watch {
    paths: Vec<PathBuf>,
    /// Empty unless replacements are followed. Each has the fault that was last reported.
    live: Vec<(Reloadable, Option<String>)>,
    /// Each file being served as it was last seen, where the system tells.
    served: Vec<Option<Stamp>>,
}

type Identity = (u64, u64);

#[derive(Clone, Copy, PartialEq)]
struct Stamp {
    identity: Identity,
    len: u64,
    modified: SystemTime,
}

impl Watch {
    pub fn open(
        paths: Vec<PathBuf>,
        options: OpenOptions,
        follow: bool,
    ) -> Result<(Self, IndexSet<'static>)> {
        let mut watch = Self { paths, live: Vec::new(), served: Vec::new() };
        let set = if follow {
            for path in &watch.paths {
                // SAFETY: as in `files::open`.
                let live = unsafe { Reloadable::open(path, options) };
                watch
                    .live
                    .push((live.map_err(|error| Failure::of_index(&name(path), error))?, None));
            }
            watch.snapshot()?
        } else {
            files::open_set(&watch.paths, options)?
        };
        let set = watch.serve(set);
        Ok((watch, set))
    }

    fn snapshot(&self) -> Result<IndexSet<'static>> {
        files::join(&self.paths, self.live.iter().map(|(live, _)| live.snapshot()).collect())
    }

    /// The files as they are now, if any was replaced by a good one. A bad one gets one note.
    pub fn replacement(&mut self) -> Option<Result<IndexSet<'static>>> {
        let mut replaced = false;
        for ((live, reported), path) in self.live.iter_mut().zip(&self.paths) {
            let reloaded = live.reload();
            replaced |= matches!(reloaded, Ok(true));
            let fault = reloaded.err().map(|why| format!("{}: {why}", name(path)));
            if let Some(fault) = &fault
                && reported.as_ref() != Some(fault)
            {
                note_refusal(fault);
            }
            *reported = fault;
        }
        replaced.then(|| self.snapshot())
    }

    /// Remembers which files `set` was read from.
    pub fn serve(&mut self, set: IndexSet<'static>) -> IndexSet<'static> {
        let files = self.paths.iter().zip(set.indexes());
        let found =
            files.map(|(path, index)| look(path).filter(|file| file.len == index.file_len()));
        self.served = found.collect();
        set
    }

    /// Fails if a file of `set` was written into. That need not raise a signal, and a block that
    /// was checked earlier would pass its new bytes on as an answer.
    pub fn check_unchanged(&mut self, set: &IndexSet<'_>) -> Result {
        for ((path, served), index) in self.paths.iter().zip(&mut self.served).zip(set.indexes()) {
            let Some((then, now)) = served.zip(look(path)) else { continue };
            if then == now || then.identity != now.identity {
                continue;
            }
            // A file that was only touched still has its fingerprint.
            let again = files::open(path, OpenOptions::new());
            if !again.is_ok_and(|again| again.fingerprint() == index.fingerprint()) {
                let fate = if now.len < then.len { "truncated" } else { "overwritten" };
                let (name, remedy) = (name(path), files::HOW_TO_REPLACE);
                return Err(Failure::Data(format!(
                    "{name}: the index was {fate} while in use; {remedy}"
                )));
            }
            *served = Some(now);
        }
        Ok(())
    }
}

pub fn note_refusal(why: impl Display) {
    note(format_args!("the replacement is refused, and the old index goes on serving: {why}"));
}

fn look(path: &Path) -> Option<Stamp> {
    let metadata = fs::metadata(path).ok()?;
    Some(Stamp {
        identity: identity(&metadata)?,
        len: metadata.len(),
        modified: metadata.modified().ok()?,
    })
}

#[cfg(unix)]
fn identity(metadata: &fs::Metadata) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    Some((metadata.dev(), metadata.ino()))
}

/// Windows does not let a mapped file be truncated.
#[cfg(not(unix))]
fn identity(_: &fs::Metadata) -> Option<Identity> {
    None
}
