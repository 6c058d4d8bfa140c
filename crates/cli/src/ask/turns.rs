//! Answers pieces of the input on several threads, and prints them in order.

use std::{
    sync::{
        Condvar, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    thread,
};

use topstab_reader::Scratch;

use crate::{
    failure::{Failure, Result},
    output::{Buffers, Output, Page, Style},
};

/// The buffers of each thread. They remember hits, so other files need another crew.
pub struct Crew(Vec<(Buffers, Scratch)>);

impl Crew {
    pub fn new(threads: usize) -> Self {
        Self(vec![Default::default(); threads])
    }

    /// Each thread fills a page, waits for its turn and writes it, so memory is a page a thread.
    /// A failure ends the output just after the answers before it.
    pub fn print<P: Sync>(
        &mut self,
        pieces: &[P],
        style: Style,
        output: &mut Output,
        answer: impl Fn(&P, &mut Scratch, &mut Page<'_>) -> Result + Sync,
    ) -> Result {
        let state = Mutex::new(State { output, turn: 0, outcome: Ok(()) });
        let (turns, tickets) = (Turns { state, changed: Condvar::new() }, AtomicUsize::new(0));
        let work = |(buffers, scratch): &mut (Buffers, Scratch)| {
            let _guard = StopOnPanic(&turns);
            loop {
                let ticket = tickets.fetch_add(1, Relaxed);
                let Some(piece) = pieces.get(ticket) else { return };
                let mut write = |lines: &[u8]| turns.wait(ticket)?.output.write(lines);
                let outcome =
                    Page::fill(style, buffers, &mut write, |page| answer(piece, scratch, page));
                let Ok(mut state) = turns.wait(ticket) else { return };
                (state.turn, state.outcome) = (ticket + 1, outcome);
                turns.changed.notify_all();
            }
        };
        thread::scope(|scope| {
            let mut members = self.0.iter_mut().take(pieces.len());
            let own = members.next();
            for member in members {
                // If the system refuses a thread, the others take its pieces.
                let _ = thread::Builder::new().spawn_scoped(scope, || work(member));
            }
            own.map(&work)
        });
        turns.lock().outcome.clone()
    }
}

struct Turns<'a> {
    state: Mutex<State<'a>>,
    changed: Condvar,
}

struct State<'a> {
    output: &'a mut Output,
    turn: usize,
    outcome: Result,
}

impl<'a> Turns<'a> {
    fn lock(&self) -> MutexGuard<'_, State<'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits until the pieces before this one are written, or one of them has failed.
    fn wait(&self, ticket: usize) -> Result<MutexGuard<'_, State<'a>>> {
        let early = |state: &mut State<'a>| state.turn != ticket && state.outcome.is_ok();
        let state =
            self.changed.wait_while(self.lock(), early).unwrap_or_else(PoisonError::into_inner);
        state.outcome.clone().map(|()| state)
    }
}

/// Keeps the other threads from waiting for ever for one that has died.
struct StopOnPanic<'a, 'o>(&'a Turns<'o>);

impl Drop for StopOnPanic<'_, '_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.lock().outcome = Err(Failure::Data("a thread has panicked".into()));
            self.0.changed.notify_all();
        }
    }
}
