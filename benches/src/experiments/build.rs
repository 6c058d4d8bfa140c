//! The build of the default layout from arrays.

use std::fs;

use anyhow::Result;
use topstab_builder::Layout;
use topstab_rivals::heap::cost_of;

use super::{median, repeat, seconds};
use crate::{ours, results::Section, stage::Stage, workload::sample};

pub fn run(stage: &Stage, out: &mut Section) -> Result<()> {
    let tenth = sample(&stage.intervals, 0.1);
    let unsynced = |intervals| {
        let file = tempfile::tempfile_in(stage.dir())?;
        let (bytes, cost) = cost_of(|| {
            let plan = ours::plan(intervals, &[Layout::Tiered])?;
            let bytes = plan.file_len();
            plan.write_to(&file)?;
            anyhow::Ok(bytes)
        });
        anyhow::Ok([cost.seconds, cost.peak_bytes as f64, bytes? as f64])
    };
    let path = stage.dir().join("synced.stab");
    let medians = repeat(3, |_| {
        let [time, heap, bytes] = unsynced(&stage.intervals)?;
        let [tenth_time, tenth_heap, _] = unsynced(&tenth)?;
        let peer = stage.rivals()?.worker.build("superintervals")?.0;
        let synced =
            seconds(|| Ok(ours::plan(&stage.intervals, &[Layout::Tiered])?.write_file(&path)?))?;
        fs::remove_file(&path)?;
        Ok([
            time,
            synced,
            heap,
            bytes,
            tenth_time,
            tenth_heap,
            peer.seconds,
            peer.peak_bytes as f64,
        ])
    })?;
    let names = [
        ("tiered", "seconds"),
        ("tiered", "synced seconds"),
        ("tiered", "heap"),
        ("tiered", "bytes"),
        ("tenth", "seconds"),
        ("tenth", "heap"),
        ("superintervals", "seconds"),
        ("superintervals", "heap"),
    ];
    for ((subject, case), samples) in names.into_iter().zip(medians) {
        out.set(subject, case, median(samples));
    }
    out.set("tenth", "rows", tenth.len() as f64);
    out.set("ranking", "seconds", stage.rivals()?.greeting.ranking.seconds);
    Ok(())
}
