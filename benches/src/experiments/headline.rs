//! The short run: the default layout against the published crates.

use anyhow::{Context, Result};
use serde_json::json;
use topstab_builder::Layout;
use topstab_rivals::rival::PEERS;

use crate::{
    race::Race,
    results::Section,
    settings::{K, Settings},
    stage::Stage,
    workload::Workload,
};

pub fn run(settings: &Settings, as_json: bool) -> Result<()> {
    let workloads: &[_] = match settings.data {
        Some(_) => &[Workload::Btc, Workload::Flights, Workload::Bed],
        None => &[Workload::ShortIsHeavy, Workload::Nested],
    };
    let mut all = json!({ "k": K, "points": settings.points(), "scale": settings.scale });
    for &workload in workloads {
        let stage = Stage::new(settings, workload)?;
        let indexes = stage.indexes(&[Layout::Tiered])?;
        let mut out = Section::default();
        Race::new(settings, &stage.uniform, K).over_all_points().run(
            &stage.field(&indexes, &PEERS)?,
            "",
            &mut out,
        )?;
        let figures =
            out.get("tiered", "").zip(out.best_peer("", true)).zip(out.speedup("", false));
        let ((ours, (peer, theirs)), plain) = figures.context("a contender has no time")?;
        let tenths = |number: f64| json!((number * 10.0).round() / 10.0);
        for (key, value) in [
            ("speedup_over_best_peer", tenths(theirs / ours)),
            ("speedup_over_best_peer_without_cutoff", tenths(plain)),
            ("tiered_ns", tenths(ours)),
            ("best_peer_ns", tenths(theirs)),
            ("best_peer", json!(peer)),
        ] {
            all[key][workload.to_string()] = value;
        }
        all["kernel"] = json!(format!("{:?}", indexes[0].kernel()));
        all["peers_have_vector_code"] = json!(stage.rivals()?.greeting.vector_code);
        if !as_json {
            println!(
                "{workload}: {:.1} times the best peer ({ours:.0} ns against {theirs:.0} ns of \
                 {peer}); {plain:.1} times the best without a cutoff",
                theirs / ours
            );
        }
    }
    if as_json {
        println!("{all}");
    }
    Ok(())
}
