//! Opens the index files that a command names.

use std::{
    fs, io,
    path::{Path, PathBuf},
    sync::Arc,
};

use clap::Args;
use topstab_reader::{Index, IndexSet, Layout, OpenOptions};

use crate::{
    args::{LAYOUTS, choice},
    failure::{Failure, Result},
    messages::name,
};

/// The file that a job writes last into a folder of shards.
const COMPLETE: &str = "_SUCCESS";

pub const HOW_TO_REPLACE: &str =
    "replace an index by renaming a new file over it, never by writing into it";

/// How to open index files.
#[derive(Args)]
#[command(next_help_heading = "Opening")]
pub struct Opening {
    /// Answer from this layout [default: the fastest in the file]
    #[arg(long, value_name = "NAME", value_parser = choice::<Layout>(LAYOUTS))]
    layout: Option<Layout>,
    /// Skip the checksums, for a file that was verified; damage then gives wrong answers
    #[arg(long)]
    no_check: bool,
    /// Read the whole file in before the first answer
    #[arg(long)]
    prefetch: bool,
    /// Lock the whole file in memory
    #[arg(long)]
    lock: bool,
    /// Read single pages from the disk, without their surroundings
    #[arg(long)]
    random_access: bool,
}

impl Opening {
    pub fn options(&self) -> OpenOptions {
        let mut options = OpenOptions::new().check_blocks(!self.no_check);
        options = options.prefetch(self.prefetch).lock(self.lock);
        if self.random_access {
            options = options.random_access(true);
        }
        self.layout.map_or(options, |layout| options.layout(layout))
    }
}

pub fn open(path: &Path, options: OpenOptions) -> Result<Index<'static>> {
    // SAFETY: index files are read-only and are replaced by renaming. If one is truncated all the
    // same, the SIGBUS handler ends the program.
    unsafe { options.open(path) }.map_err(|error| Failure::of_index(&name(path), error))
}

pub fn open_set(paths: &[PathBuf], options: OpenOptions) -> Result<IndexSet<'static>> {
    join(paths, paths.iter().map(|path| open(path, options).map(Arc::new)).collect::<Result<_>>()?)
}

pub fn join(paths: &[PathBuf], indexes: Vec<Arc<Index<'static>>>) -> Result<IndexSet<'static>> {
    Ok(IndexSet::new(paths.iter().map(|path| path.to_string_lossy()).zip(indexes))?)
}

pub fn are_empty(set: &IndexSet<'_>) -> bool {
    set.indexes().iter().all(|index| index.summary().intervals == 0)
}

/// The paths, with each folder replaced by its shards.
pub fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            files.extend(shards(path)?);
        } else {
            files.push(path.clone());
        }
    }
    Ok(files)
}

fn shards(folder: &Path) -> Result<Vec<PathBuf>> {
    let failed = |what: String| Failure::Data(format!("{}: {what}", name(folder)));
    let paths: io::Result<Vec<_>> =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths = paths.map_err(|error| failed(format!("cannot list the folder: {error}")))?;
    paths.retain(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.ends_with(".stab") && !name.starts_with(['.', '_'])
    });
    if paths.is_empty() {
        return Err(failed("it is a folder, and holds no .stab file".into()));
    }
    paths.sort();
    let problem = match fs::read_to_string(folder.join(COMPLETE)) {
        Ok(marker) if agrees(&marker, &paths) => return Ok(paths),
        Ok(_) => format!("its .stab files are not those that {COMPLETE} lists"),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            format!("it has no {COMPLETE} file")
        }
        Err(error) => return Err(failed(format!("cannot read {COMPLETE}: {error}"))),
    };
    Err(failed(format!(
        "the folder is incomplete: {problem}; to read the shards as they are, name them: {}",
        name(&folder.join("*.stab"))
    )))
}

/// A marker is empty, or has a line `FINGERPRINT  NAME` for each shard.
fn agrees(marker: &str, sorted: &[PathBuf]) -> bool {
    let mut listed: Vec<_> = marker.lines().filter_map(|line| line.split_once("  ")).collect();
    listed.sort_by_key(|&(_, name)| name);
    let found = sorted.iter().map(|path| path.file_name().and_then(|name| name.to_str()));
    marker.trim().is_empty() || found.eq(listed.iter().map(|&(_, name)| Some(name)))
}
