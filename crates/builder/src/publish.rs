//! Makes a file appear whole or not at all.

use std::path::Path;

use crate::{Error, Fingerprint, Layout, Plan, Result};

pub(crate) fn publish(plan: &Plan, path: &Path) -> Result<Fingerprint> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    check_space(plan, folder)?;
    let failed = || Error::io(format!("write {path:?}"));
    let file = tempfile::NamedTempFile::new_in(folder).map_err(failed())?;
    let fingerprint = plan.write_to(file.as_file())?;
    file.as_file().sync_all().map_err(failed())?;
    file.persist(path).map_err(|error| failed()(error.error))?;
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
