//! A patch that has slipped by 10° since its calibration, after a minute of walking.

use nalgebra::Rotation3;

use super::clip::{Clip, turned};
use super::corpus::Corpus;
use super::figure::{Bound, Findings, largest, mean};
use super::subject::{Subject, body_axes};
use crate::analysis::report::Second;

const SLIP_DEG: f32 = 10.0;
const WALK_S: usize = 60;
/// The tilt is compared over this long, once the minute is up.
const JUDGED_S: usize = 10;
const TARGET: Option<Bound> = Some(Bound::AtMost(3.0));
/// Each set, its site, and its task that is a walk from end to end. `hapt` has labels instead.
const SETS: [(&str, &str, Option<&str>); 3] =
    [("hapt", "waist", None), ("dsads", "chest", Some("walking")), ("sisfall", "waist", Some("D01"))];

pub fn measure(corpus: &Corpus, subject: &Subject) -> anyhow::Result<Findings> {
    let mut findings = Findings::default();
    for (set, site, walk) in SETS {
        if !findings.has(set, corpus.set(set)) {
            continue;
        }
        let walks =
            corpus.set(set).filter(|it| walk.is_none_or(|walk| it.activity == walk && it.site == site));
        let errors_deg = corpus.map(walks, |_, clip| {
            let from_s = if walk.is_some() { Some(WALK_S) } else { minute_walked_at_s(clip) };
            from_s.map_or(Ok(Vec::new()), |from_s| errors_deg(subject, clip, from_s))
        })?;
        let errors_deg = errors_deg.concat();
        let of = (errors_deg.len(), "slips");
        findings.add(&format!("slip.{set}.mean_error_deg"), mean(&errors_deg), of, TARGET);
        findings.add(&format!("slip.{set}.worst_error_deg"), largest(&errors_deg), of, TARGET);
    }
    Ok(findings)
}

/// When the labelled walking, stairs included, first adds up to a minute.
fn minute_walked_at_s(clip: &Clip) -> Option<usize> {
    let walks = clip.spans.iter().filter(|it| matches!(&*it.label, "walking" | "upstairs" | "downstairs"));
    let mut left_ms = WALK_S as u64 * 1000;
    for walk in walks {
        match left_ms.checked_sub(walk.time_ms.end - walk.time_ms.start) {
            Some(rest_ms @ 1..) => left_ms = rest_ms,
            _ => return Some((walk.time_ms.start + left_ms).div_ceil(1000) as usize),
        }
    }
    None
}

/// For a slip forward and one back, the mean distance of the tilt from that of the patch that stayed put.
fn errors_deg(subject: &Subject, clip: &Clip, from_s: usize) -> anyhow::Result<Vec<f64>> {
    let Some(calibration) = clip.own_calibration() else { return Ok(Vec::new()) };
    let side = body_axes(&calibration).side;
    let tilts_deg = |slip_deg: f32| -> Vec<f32> {
        let samples = turned(&clip.samples, &Rotation3::from_axis_angle(&side, slip_deg.to_radians()));
        let tilt_deg = |second: &Second| second.lean.map(|lean| lean.tilt_deg);
        subject
            .play(&samples, Some(calibration))
            .seconds
            .iter()
            .skip(from_s)
            .take(JUDGED_S)
            .flat_map(tilt_deg)
            .collect()
    };
    let unslipped = tilts_deg(0.0);
    let error_deg = |slip_deg| {
        let apart = tilts_deg(slip_deg).into_iter().zip(&unslipped).map(|(a, b)| f64::from((a - b).abs()));
        Some(mean(&apart.collect::<Vec<_>>())).filter(|it| it.is_finite())
    };
    Ok([SLIP_DEG, -SLIP_DEG].into_iter().filter_map(error_deg).collect())
}
