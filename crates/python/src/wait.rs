//! Long work that Ctrl-C can stop.

use std::{
    panic,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use pyo3::prelude::*;

use crate::errors::Result;

const POLL: Duration = Duration::from_millis(20);
/// How long cancelled work may take to clean up. Work that is stuck, as on a pipe, is left behind.
const GRACE: Duration = Duration::from_secs(1);

/// Runs `work` without the GIL on a new thread, while this one lets Python handle signals. If a
/// handler raises, `cancel` is called and the exception passed on.
pub fn interruptibly<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T> + Send + 'static,
    cancel: impl FnOnce() + Send,
) -> Result<T> {
    // Nothing is sent: the channel closes when the work ends, also by a panic.
    let (running, ended) = mpsc::channel::<()>();
    let worker = thread::Builder::new().name("topstab".into()).spawn(move || {
        let _running = running;
        work()
    });
    let worker = worker.map_err(PyErr::from)?;
    py.detach(move || {
        while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
            if let Err(raised) = Python::attach(|py| py.check_signals()) {
                cancel();
                let _ = ended.recv_timeout(GRACE);
                return Err(raised.into());
            }
        }
        worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
    })
}
