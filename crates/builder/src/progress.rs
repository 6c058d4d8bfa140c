use std::sync::{
    Arc, Mutex, PoisonError,
    atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
};

use crate::{Error, Result};

/// How far a build has come. Clones share one state, so another thread can watch or cancel.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    stage: Mutex<(&'static str, u64)>,
    done: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    /// Begins a stage of `total` bytes; 0 means that the amount is unknown.
    pub fn start(&self, stage: &'static str, total: u64) {
        let mut current = self.0.stage.lock().unwrap_or_else(PoisonError::into_inner);
        *current = (stage, total);
        self.0.done.store(0, Relaxed);
    }

    /// Adds to the amount done in this stage.
    pub fn advance(&self, amount: u64) {
        self.0.done.fetch_add(amount, Relaxed);
    }

    /// The stage's name (for people; it may change), the amount done, and the total.
    pub fn get(&self) -> (&'static str, u64, u64) {
        let current = self.0.stage.lock().unwrap_or_else(PoisonError::into_inner);
        (current.0, self.0.done.load(Relaxed), current.1)
    }

    /// Makes the build stop soon with [`Error::Cancelled`], leaving no file.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}
