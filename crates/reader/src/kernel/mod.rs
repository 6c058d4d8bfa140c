//! The vector compares under every search. Only these few functions vary with the CPU.

mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::fmt;

use topstab_format::{geometry::FANOUT, key::Key, records::Window, sieve::Sieve};

/// The instructions that compare keys. All kernels give the same answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kernel {
    /// 512-bit vectors on x86-64.
    Avx512,
    /// 256-bit vectors on x86-64.
    Avx2,
    /// Plain Rust that the compiler vectorizes as it can.
    Portable,
}

impl Kernel {
    /// The kernels that this CPU can run, the fastest first.
    pub fn available() -> Vec<Self> {
        let all = [Self::Avx512, Self::Avx2, Self::Portable];
        all.into_iter().filter(|&kernel| Runner::new(kernel).is_some()).collect()
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
        })
    }
}

/// The compares. In each result, bit `i` stands for entry `i`.
pub(crate) trait Lanes: Copy {
    /// Which keys are above `key`.
    fn above(self, keys: &[Key; FANOUT], key: Key) -> u32;

    /// How many keys are above `key`.
    #[inline(always)]
    fn count_above(self, keys: &[Key; FANOUT], key: Key) -> usize {
        self.above(keys, key).count_ones() as usize
    }

    /// Which entries start after `max_left` or end before `min_right`.
    fn outside(self, window: &Window, max_left: Key, min_right: Key) -> u64;

    /// Which entries may contain a key of `cell`.
    fn sift(self, sieve: &Sieve, cell: u16) -> u64;
}

/// Work that is compiled once for each kernel. `run` must be `inline(always)` to get its features.
pub(crate) trait Task {
    type Output;

    fn run(self, lanes: impl Lanes) -> Self::Output;
}

/// A kernel that this CPU is known to have.
#[derive(Clone, Copy)]
pub(crate) struct Runner(Kernel);

impl Runner {
    pub fn new(kernel: Kernel) -> Option<Self> {
        let present = match kernel {
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx512 => x86::has_avx512(),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2 => x86::has_avx2(),
            other => other == Kernel::Portable,
        };
        present.then_some(Self(kernel))
    }

    pub fn fastest() -> Self {
        Self::new(Kernel::Avx512).or(Self::new(Kernel::Avx2)).unwrap_or(Self(Kernel::Portable))
    }

    pub fn kernel(self) -> Kernel {
        self.0
    }

    #[inline(always)]
    pub fn run<T: Task>(self, task: T) -> T::Output {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `new` found the features that this function enables.
            Kernel::Avx512 => unsafe { x86::run_avx512(task) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `new` found the features that this function enables.
            Kernel::Avx2 => unsafe { x86::run_avx2(task) },
            _ => portable::run(task),
        }
    }
}

/// Asks for the cache line of `item`. It neither reads the item nor faults its page in.
#[inline(always)]
pub(crate) fn prefetch<T>(item: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch has no effect that a program can see, and all x86-64 CPUs have it.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = item;
}

#[cfg(test)]
mod tests {
    use topstab_format::records::WINDOW_LEN;

    use super::*;

    struct Both<'a>(&'a Window, Key);

    impl Task for Both<'_> {
        type Output = (u32, u64);

        fn run(self, lanes: impl Lanes) -> (u32, u64) {
            let node = self.0.lefts.first_chunk().unwrap();
            let above = lanes.above(node, self.1);
            assert_eq!(lanes.count_above(node, self.1), above.count_ones() as usize);
            (above, lanes.outside(self.0, self.1, self.1))
        }
    }

    struct Sift<'a>(&'a Sieve, u16);

    impl Task for Sift<'_> {
        type Output = u64;

        fn run(self, lanes: impl Lanes) -> u64 {
            lanes.sift(self.0, self.1)
        }
    }

    #[test]
    fn every_kernel_sifts_across_the_wrap() {
        for runner in Kernel::available().into_iter().filter_map(Runner::new) {
            for lane in 0..WINDOW_LEN {
                let mut sieve = Sieve { first: [50_000; WINDOW_LEN], extra: [0; WINDOW_LEN] };
                (sieve.first[lane], sieve.extra[lane]) = (65_530, 40_000);
                let found =
                    [65_529, 65_530, 0, 39_994, 39_995].map(|cell| runner.run(Sift(&sieve, cell)));
                assert_eq!(found, [0, 1, 1, 1, 0].map(|bit| bit << lane));
            }
        }
    }

    #[test]
    fn every_kernel_puts_every_lane_in_its_bit() {
        for runner in Kernel::available().into_iter().filter_map(Runner::new) {
            for lane in 0..WINDOW_LEN {
                for key in [i64::MIN + 1, -1, 0, 1 << 32, i64::MAX - 1] {
                    let keys = [Key(key); WINDOW_LEN];
                    let [mut late, mut early] =
                        [Window { lefts: keys, rights: keys, ..Window::EMPTY }; 2];
                    (late.lefts[lane], early.rights[lane]) = (Key(key + 1), Key(key - 1));
                    let bit = 1u64 << lane;
                    assert_eq!(runner.run(Both(&late, Key(key))), (bit as u32 & 0xffff, bit));
                    assert_eq!(runner.run(Both(&early, Key(key))), (0, bit));
                }
            }
        }
    }
}
