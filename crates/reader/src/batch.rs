//! Many points at once: their searches go down the ladder together, and windows are fetched ahead.

use topstab_format::records::FIRST_DEPTH;

use crate::{
    Axis, Error, Hits, Point, Scratch,
    kernel::{Lanes, Task},
    layout::{tiered::Windows, warm::is_plain},
    probe::Probe,
};

/// Points that are searched together.
const CHUNK: usize = 128;
/// How many answers ahead a window is fetched.
const AHEAD: usize = 2;
/// In place of a node, for a point that needs a query of its own. No array is this long.
const ALONE: usize = usize::MAX / 2;

#[inline]
pub(crate) fn run<'a, P: Copy + Into<Point>>(
    axis: &Axis<'a>,
    points: &[P],
    k: usize,
    scratch: &mut Scratch,
    mut each: impl FnMut(usize, Hits<'a, '_>),
) -> Result<(), Error> {
    if let (Some(windows), ..=FIRST_DEPTH) = (&axis.windows, k) {
        return axis.index.runner.run(Interleaved { axis, windows, points, k, scratch, each });
    }
    for (position, &point) in points.iter().enumerate() {
        each(position, alone(axis, point.into(), k, scratch)?);
    }
    Ok(())
}

#[inline(never)]
fn alone<'a: 's, 's>(
    axis: &Axis<'a>,
    point: Point,
    k: usize,
    scratch: &'s mut Scratch,
) -> Result<Hits<'a, 's>, Error> {
    axis.top_k(point, k, scratch)
}

struct Interleaved<'a, 'q, P, F> {
    axis: &'q Axis<'a>,
    windows: &'q Windows<'a>,
    points: &'q [P],
    k: usize,
    scratch: &'q mut Scratch,
    each: F,
}

impl<'a, P: Copy + Into<Point>, F: FnMut(usize, Hits<'a, '_>)> Task for Interleaved<'a, '_, P, F> {
    type Output = Result<(), Error>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Result<(), Error> {
        let Self { axis, windows, points, k, scratch, mut each } = self;
        let (store, starts, run) = (&axis.index.store, &windows.tiered.first.starts, windows.run);
        let mut probes = [Probe::default(); CHUNK];
        for (first, chunk) in (0..).step_by(CHUNK).zip(points.chunks(CHUNK)) {
            let mut nodes = [ALONE; CHUNK + AHEAD];
            for ((probe, node), &point) in probes.iter_mut().zip(&mut nodes).zip(chunk) {
                if let Ok(Some(found)) = axis.probe(point.into())
                    && is_plain(axis.index, found)
                {
                    (*probe, *node) = (found, run.root());
                }
            }
            for level in (0..run.top + 1).rev() {
                for (node, probe) in nodes.iter_mut().zip(&probes[..chunk.len()]) {
                    *node = windows
                        .warm_step(lanes, store, level, *node, probe.max_left)
                        .unwrap_or(ALONE);
                    starts.prefetch(level.wrapping_sub(1), *node);
                }
            }
            nodes[..AHEAD].iter().for_each(|&node| windows.prefetch(node));
            for (at, (&probe, &point)) in probes.iter().zip(chunk).enumerate() {
                windows.prefetch(nodes[at + AHEAD]);
                let hits = match windows.warm_filter(lanes, store, nodes[at], probe, true) {
                    Some(head) => Hits::of_head(axis, head.take(k)),
                    None => alone(axis, point.into(), k, scratch)?,
                };
                each(first + at, hits);
            }
        }
        Ok(())
    }
}
