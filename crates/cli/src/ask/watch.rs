//! Follows what happens to index files while they are being queried.

use std::{
    fmt::Display,
    fs,
    path::{Path, PathBuf},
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
    /// The identity and length of each file being served, where the system tells.
    served: Vec<Option<(Identity, u64)>>,
}

type Identity = (u64, u64);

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
        let found = files.map(|(path, index)| look(path).filter(|file| file.1 == index.file_len()));
        self.served = found.collect();
        set
    }

    /// The page in which a file was cut raises no signal: it reads as zeros, which a block that was
    /// checked earlier would pass on as an answer.
    pub fn check_lengths(&self) -> Result {
        for (path, served) in self.paths.iter().zip(&self.served) {
            if served.zip(look(path)).is_some_and(|(then, now)| then.0 == now.0 && now.1 < then.1) {
                return Err(Failure::Data(format!(
                    "{}: the index was truncated while in use; {}",
                    name(path),
                    files::HOW_TO_REPLACE
                )));
            }
        }
        Ok(())
    }
}

pub fn note_refusal(why: impl Display) {
    note(format_args!("the replacement is refused, and the old index goes on serving: {why}"));
}

fn look(path: &Path) -> Option<(Identity, u64)> {
    let metadata = fs::metadata(path).ok()?;
    Some((identity(&metadata)?, metadata.len()))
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
