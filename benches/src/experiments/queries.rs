//! Warm single queries: the paper's experiments.

use anyhow::{Context, Result, bail};
use topstab_builder::Layout;
use topstab_reader::Index;
use topstab_rivals::rival::{BASELINES, PEERS};

use crate::{
    floor,
    race::{Contender, Race},
    results::Section,
    settings::K,
    stage::{LAYOUTS, Stage},
    workload::Distribution,
};

pub const KS: [usize; 6] = [1, 10, 25, 100, 300, 1000];
pub const SHARES: [f64; 5] = [0.01, 0.03, 0.1, 0.3, 1.0];

/// The paper's rivals in its experiments against `k` and `n`, and the crates.
fn scaling_rivals() -> Vec<&'static str> {
    [&BASELINES[..2], &PEERS].concat()
}

fn floor_of(stage: &Stage, index: &Index, most_hits: usize) -> Result<Contender<'static>> {
    let first_tier = index.tiers().into_iter().next().map_or(0, |tier| tier.bytes);
    floor::contender(stage.dir(), first_tier, most_hits)
}

pub fn all_contenders(stage: &Stage, out: &mut Section) -> Result<()> {
    let indexes = stage.indexes(&LAYOUTS)?;
    let mut field = stage.field(&indexes, &[PEERS, BASELINES].concat())?;
    field.push(floor_of(stage, &indexes[0], K)?);
    let axis = indexes[0].axis()?;
    for distribution in Distribution::ALL {
        let points = distribution.points(&stage.intervals, stage.settings.points());
        let race = Race::new(stage.settings, &points, K).over_all_points();
        race.run_in_detail(&field, distribution.name(), out)?;
        let depths = points.iter().map(|&point| axis.count(point)).sum::<Result<u64, _>>()?;
        out.set("depth", distribution.name(), depths as f64 / points.len() as f64);
    }
    stage.record_builds("", out);
    out.set("rivals", "vector code", stage.rivals()?.greeting.vector_code.into());
    Ok(())
}

pub fn against_k(stage: &Stage, out: &mut Section) -> Result<()> {
    let indexes = stage.indexes(&LAYOUTS)?;
    let field = stage.field(&indexes, &scaling_rivals())?;
    for k in KS {
        Race::new(stage.settings, &stage.uniform, k).run(&field, &k.to_string(), out)?;
    }
    Ok(())
}

pub fn against_n(whole: &Stage, out: &mut Section) -> Result<()> {
    for share in SHARES.into_iter().rev() {
        let sample = (share < 1.0).then(|| whole.sample(share)).transpose()?;
        let stage = sample.as_ref().unwrap_or(whole);
        let indexes = stage.indexes(&LAYOUTS)?;
        let field = stage.field(&indexes, &scaling_rivals())?;
        Race::new(stage.settings, &stage.uniform, K).run(&field, &share.to_string(), out)?;
        stage.record_builds(&format!("{share} "), out);
    }
    Ok(())
}

pub fn ablation(whole: &Stage, out: &mut Section) -> Result<()> {
    let mut sample = None;
    let mut share = 1.0;
    while sample.as_ref().unwrap_or(whole).build(Layout::StPsa)?.is_err() {
        share /= 4.0;
        if share < 1e-4 {
            bail!("no sample's st-psa fits: free some disk, or raise --st-psa-limit");
        }
        sample = Some(whole.sample(share)?);
    }
    let stage = sample.as_ref().unwrap_or(whole);
    let indexes = stage.indexes(&[Layout::Tiered, Layout::StPsa])?;
    let field = stage.field(&indexes, &BASELINES[2..])?;
    Race::new(stage.settings, &stage.uniform, K).run(&field, "uniform", out)?;
    if sample.is_some() {
        out.set("sample", "rows", stage.intervals.len() as f64);
    }
    out.set_cost("st-psa", "", stage.build(Layout::StPsa)?.ok().context("st-psa is not built")?);
    Ok(())
}

/// Prints the times of the layouts and the floor, without rivals.
pub fn layouts(stage: &Stage, layouts: &[Layout], ks: &[u16]) -> Result<()> {
    let indexes = stage.indexes(layouts)?;
    let mut field = stage.field(&indexes, &[])?;
    if let Some(tiered) = indexes.iter().find(|index| index.layout() == Layout::Tiered) {
        field.push(floor_of(stage, tiered, ks.iter().copied().max().unwrap_or(0).into())?);
    }
    let mut out = Section::default();
    for distribution in Distribution::ALL {
        let points = distribution.points(&stage.intervals, stage.settings.points());
        for &k in ks {
            let case = format!("{} k {k}", distribution.name());
            Race::new(stage.settings, &points, k.into()).run(&field, &case, &mut out)?;
        }
    }
    stage.record_builds("build ", &mut out);
    println!("{}, {} rows; nanoseconds a query", stage.workload, stage.intervals.len());
    out.print();
    Ok(())
}
