//! Makes a file appear whole or not at all: write beside it, sync, rename, sync the folder.

mod draft;
mod target;
mod write_back;

use std::path::Path;

use self::draft::Draft;
use crate::{Error, Fingerprint, Layout, Plan, Progress, Result};

pub(crate) fn publish(plan: &Plan, path: &Path, progress: &Progress) -> Result<Fingerprint> {
    let action = format!("write {path:?}");
    let failed = || Error::io(&action);
    let target = target::resolve(path).map_err(failed())?;
    let folder = target::folder_of(&target);
    let draft = Draft::create(folder).map_err(failed())?;
    check_space(plan, folder)?;

    let (fingerprint, written_back) =
        write_back::during(draft.file(), plan.file_len(), |out| plan.stream(out, &action));
    let fingerprint = fingerprint?;
    progress.start("syncing", 0);
    written_back.and_then(|()| draft.file().sync_all()).map_err(failed())?;
    progress.check()?;
    draft.put_at(&target).map_err(failed())?;
    let action = format!("sync the folder of {path:?}, so the new index may not outlast a crash");
    target::sync_folder(folder).map_err(Error::io(action))?;
    Ok(fingerprint)
}

fn check_space(plan: &Plan, folder: &Path) -> Result<()> {
    let needed = plan.file_len();
    // Where the system cannot tell, a full disk still fails the write.
    let Some(available) = fs4::available_space(folder).ok().filter(|&free| free < needed) else {
        return Ok(());
    };
    let advice = match plan.layout_len(Layout::StPsa) {
        Some(_) => {
            "st-psa stores every overlap, and the tiered layout gives the same answers from a small file"
        }
        None => "free some space or write it elsewhere",
    };
    Err(Error::NoSpace { needed, available, folder: folder.into(), advice })
}
