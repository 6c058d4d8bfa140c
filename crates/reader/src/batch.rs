//! Many points at once: their searches go down the ladder together, and windows are fetched ahead.

use topstab_format::records::FIRST_DEPTH;

use crate::{
    Axis, Error, Hits, Point, Scratch,
    kernel::{Lanes, Task},
    layout::tiered::{Head, Windows},
    probe::Probe,
};

/// Points that are searched together.
const CHUNK: usize = 64;
/// How many answers ahead a window is fetched.
const AHEAD: usize = 2;

#[inline]
pub(crate) fn run<'a, P: Copy + Into<Point>>(
    axis: &Axis<'a>,
    points: &[P],
    k: usize,
    scratch: &mut Scratch,
    mut each: impl FnMut(usize, Hits<'a, '_>),
) -> Result<(), Error> {
    let mut done = 0;
    if let (Some(windows), ..=FIRST_DEPTH) = (&axis.windows, k) {
        done = axis.index.runner.run(Interleaved { axis, windows, points, k, each: &mut each });
    }
    // One at a time, which also finds the error that stopped the interleaving.
    for (position, &point) in points.iter().enumerate().skip(done) {
        each(position, axis.top_k(point, k, scratch)?);
    }
    Ok(())
}

struct Interleaved<'a, 'q, P, F> {
    axis: &'q Axis<'a>,
    windows: &'q Windows<'a>,
    points: &'q [P],
    k: usize,
    each: &'q mut F,
}

impl<'a, P: Copy + Into<Point>, F: FnMut(usize, Hits<'a, '_>)> Task for Interleaved<'a, '_, P, F> {
    /// How many points were answered.
    type Output = usize;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> usize {
        let Self { axis, windows, points, k, each } = self;
        let (store, starts, run) = (&axis.index.store, &windows.tiered.first.starts, windows.run);
        let mut done = 0;
        let mut probes = [None::<Probe>; CHUNK];
        for chunk in points.chunks(CHUNK) {
            let probes = &mut probes[..chunk.len()];
            for (probe, &point) in probes.iter_mut().zip(chunk) {
                let Ok(found) = axis.probe(point.into()) else { return done };
                *probe = found;
            }
            let mut nodes = [run.root(); CHUNK + AHEAD];
            for level in (0..run.top + 1).rev() {
                for (node, probe) in nodes.iter_mut().zip(&*probes) {
                    let key = probe.unwrap_or_default().max_left;
                    let Ok(child) = starts.step(lanes, store, run, level, *node, key) else {
                        return done;
                    };
                    *node = child;
                    starts.prefetch(level.wrapping_sub(1), child);
                }
            }
            for (at, probe) in probes.iter().enumerate() {
                windows.prefetch_ends(nodes[at + AHEAD]);
                windows.prefetch_rest(nodes[at + AHEAD]);
                let mut head = Head::EMPTY;
                if let Some(probe) = *probe {
                    let Ok(found) = windows.filter(lanes, axis.index, nodes[at], probe) else {
                        return done;
                    };
                    head = found;
                }
                each(done, Hits::of_head(axis, head.take(k)));
                done += 1;
            }
        }
        done
    }
}
