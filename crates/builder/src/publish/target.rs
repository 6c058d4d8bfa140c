//! Where a file goes.

use std::{
    fs,
    io::{self, ErrorKind},
    path::{self, Path, PathBuf},
};

/// The system has refused a cycle already; this only ends one that was made since.
const MAX_LINKS: usize = 64;

/// The file that `path` names or would name. A symbolic link stays, and its file is replaced.
pub(super) fn resolve(path: &Path) -> io::Result<PathBuf> {
    let refuse = |kind, why| Err(io::Error::new(kind, why));
    // Asking the system first applies its rules on which links may be followed.
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => {
            return refuse(ErrorKind::IsADirectory, "it is a folder; name a file");
        }
        Ok(found) if !found.is_file() => {
            return refuse(ErrorKind::InvalidInput, "it is a pipe, socket or device; name a file");
        }
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        _ => {}
    }
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        if path.file_name().is_none() || path.to_string_lossy().ends_with(path::is_separator) {
            return refuse(ErrorKind::InvalidInput, "the path does not end in a file name");
        }
        if !path.is_symlink() {
            return Ok(path);
        }
        path = folder_of(&path).join(fs::read_link(&path)?);
    }
    refuse(ErrorKind::InvalidInput, "there are too many symbolic links")
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Makes a rename in `folder` last, where the system has a way to.
pub(super) fn sync_folder(folder: &Path) -> io::Result<()> {
    use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    // Windows and write-only folders refuse the opening; some file systems refuse the sync.
    match fs::File::open(folder).and_then(|folder| folder.sync_all()) {
        Err(error) if matches!(error.kind(), PermissionDenied | InvalidInput | Unsupported) => {
            Ok(())
        }
        result => result,
    }
}
