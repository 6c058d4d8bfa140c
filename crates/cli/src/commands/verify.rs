use std::path::{Path, PathBuf};

use clap::Args;
use topstab_reader::OpenOptions;

use crate::{
    failure::{Failure, Result},
    files,
    messages::{count, name, say},
    output, progress,
};

const EXAMPLES: &str = "\
Examples:
  topstab verify flights.stab";

/// Check every byte and the structure of index files
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Verify {
    /// Index files, or complete folders of shards
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
}

impl Verify {
    pub fn run(self) -> Result {
        let (paths, mut failed) = (files::expand(&self.files)?, 0);
        for path in &paths {
            match verify(path).map(output::print) {
                // The exit status is the answer, so a closed pipe must not cut the checks short.
                Ok(Ok(()) | Err(Failure::ClosedPipe)) => {}
                Err(damage) if paths.len() > 1 => {
                    say(format_args!("error: {damage}"));
                    failed += 1;
                }
                Ok(Err(failure)) | Err(failure) => return Err(failure),
            }
        }
        match failed {
            0 => Ok(()),
            _ => Err(Failure::Data(format!("{} of {} failed", count(failed, "file"), paths.len()))),
        }
    }
}

fn verify(path: &Path) -> Result<String> {
    let index = files::open(path, OpenOptions::new())?;
    let verified = progress::show(|progress| {
        index.verify_with(|done, total| {
            let (_, shown, shown_total) = progress.get();
            if total == shown_total && done >= shown {
                progress.advance(done - shown);
            } else {
                progress.start("verifying", total);
            }
        })
    });
    verified.map_err(|error| Failure::of_index(&name(path), error))?;
    let bytes = count(index.file_len(), "byte");
    Ok(format!("{}: ok, {bytes}, fingerprint {}\n", name(path), index.fingerprint()))
}
