//! A patch calibrated one way up, then put on the other way.

use std::f32::consts::PI;

use nalgebra::Rotation3;

use super::clip::turned;
use super::corpus::Corpus;
use super::figure::{Bound, Findings};
use super::states::{SET, true_states};
use super::subject::{Subject, body_axes};

const ALLOWED_S: usize = 15;

pub fn measure(corpus: &Corpus, subject: &Subject) -> anyhow::Result<Findings> {
    let mut findings = Findings::default();
    if !findings.has(SET, corpus.set(SET)) {
        return Ok(findings);
    }
    let files = corpus.map(corpus.set(SET), |_, clip| {
        let Some(calibration) = clip.own_calibration() else { return Ok(Vec::new()) };
        // The patch still lies flat on the skin, so it has turned about the wearer's forward axis.
        let flipped =
            turned(&clip.samples, &Rotation3::from_axis_angle(&body_axes(&calibration).forward, PI));
        let [usual, flipped] =
            [&clip.samples, &flipped].map(|it| subject.play(it, Some(calibration)).seconds);
        let seconds = true_states(clip)?.into_iter().zip(usual.iter().zip(&flipped)).skip(ALLOWED_S);
        let right = seconds.filter_map(|(truth, (usual, flipped))| {
            truth.map(|truth| [usual.activity == truth, flipped.activity == truth])
        });
        Ok(right.collect())
    })?;
    let seconds = files.concat();
    let of = (seconds.len(), "seconds");
    let [usual, flipped] = [0, 1].map(|run| seconds.iter().filter(|it| it[run]).count() as f64 / of.0 as f64);
    findings.add("upside_down.usual_accuracy", usual, of, None);
    findings.add("upside_down.accuracy", flipped, of, None);
    findings.add("upside_down.accuracy_lost", usual - flipped, of, Some(Bound::AtMost(0.03)));
    Ok(findings)
}
