//! Makes the kernel fail chosen system calls, so that the code under test needs no hooks.

use std::{mem::offset_of, thread};

use libc::*;

#[derive(Clone, Copy)]
pub struct Refusal {
    pub call: c_long,
    /// If given, the call fails only when this argument has one of these bits.
    pub flags: Option<(usize, u32)>,
    /// Or [`FATAL`] or [`ALLOWED`].
    pub errno: c_int,
}

/// Instead of failing the call, the kernel ends the process there, as `kill -9` would.
pub const FATAL: c_int = 0;
/// An exception to the refusals that follow.
pub const ALLOWED: c_int = -1;

impl Refusal {
    pub fn of(call: c_long, errno: c_int) -> Self {
        Self { call, flags: None, errno }
    }

    fn program(self) -> Vec<sock_filter> {
        let step = |code: u32, k: u32, jf| sock_filter { code: code as u16, jt: 0, jf, k };
        let load = |offset: usize| step(BPF_LD | BPF_W | BPF_ABS, offset as u32, 0);
        let on_flags = self.flags.map(|(argument, bits)| {
            [load(offset_of!(seccomp_data, args) + 8 * argument), step(BPF_JMP | BPF_JSET, bits, 1)]
        });
        let skipped = if on_flags.is_some() { 3 } else { 1 };
        let verdict = match self.errno {
            FATAL => SECCOMP_RET_KILL_PROCESS,
            ALLOWED => SECCOMP_RET_ALLOW,
            errno => SECCOMP_RET_ERRNO | errno as u32,
        };
        let on_call = [
            load(offset_of!(seccomp_data, nr)),
            step(BPF_JMP | BPF_JEQ, self.call as u32, skipped),
        ];
        let mut program = on_call.to_vec();
        program.extend(on_flags.into_iter().flatten());
        program.push(step(BPF_RET, verdict, 0));
        program
    }
}

/// Runs `work` on a new thread. The refusals bind only it and the threads that it starts.
pub fn refusing<T: Send>(refusals: &[Refusal], work: impl FnOnce() -> T + Send) -> T {
    let mut steps: Vec<_> = refusals.iter().flat_map(|refusal| refusal.program()).collect();
    steps.push(sock_filter { code: BPF_RET as u16, jt: 0, jf: 0, k: SECCOMP_RET_ALLOW });
    let bound = move || {
        let program = sock_fprog { len: steps.len() as u16, filter: steps.as_mut_ptr() };
        // SAFETY: the kernel copies the program, which is as long as it says.
        unsafe {
            assert_eq!(prctl(PR_SET_NO_NEW_PRIVS, 1u64, 0u64, 0u64, 0u64), 0);
            assert_eq!(prctl(PR_SET_SECCOMP, u64::from(SECCOMP_MODE_FILTER), &program), 0);
        }
        work()
    };
    thread::scope(|scope| scope.spawn(bound).join().unwrap())
}
