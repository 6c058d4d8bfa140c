//! Turns the signals that stand for I/O errors into a message and an exit status.

use crate::{failure::DATA, files::HOW_TO_REPLACE};

pub fn install() {
    let handler: extern "C" fn(libc::c_int) = on_lost_page;
    // SAFETY: the handler calls only functions that are safe in a signal handler, and nothing else
    // in this program handles these two signals.
    unsafe {
        libc::signal(libc::SIGBUS, handler as libc::sighandler_t);
        // A write past the file size limit then fails like one to a full disk.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

extern "C" fn on_lost_page(_: libc::c_int) {
    const LOST: &str = "error: an index file was truncated or became unreadable while in use; ";
    for part in [LOST, HOW_TO_REPLACE, "\n"] {
        // SAFETY: the pointer and the length are those of a static string.
        unsafe { libc::write(libc::STDERR_FILENO, part.as_ptr().cast(), part.len()) };
    }
    // SAFETY: it ends the process without running any code of ours.
    unsafe { libc::_exit(DATA.into()) }
}
