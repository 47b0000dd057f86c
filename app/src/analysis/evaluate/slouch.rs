//! Upright or slouched. Each person's first trial calibrates, and their other trials are judged.

use plumbline_core::calibration::{Calibrator, Placement, Step};
use plumbline_core::reading::Quality;
use rayon::prelude::*;

use super::corpus::{Corpus, Entry};
use super::figure::{Bound, Findings};
use super::subject::{Subject, settled};
use crate::analysis::calibrate::perform;

const SITES: [(&str, Placement, Option<f64>); 4] = [
    ("C7", Placement::Neck, None),
    ("T4", Placement::UpperBack, Some(0.95)),
    ("T12", Placement::MidBack, Some(0.95)),
    ("L5", Placement::LowerBack, Some(0.65)),
];
const POSES: [(&str, Step); 3] =
    [("upright", Step::SitTall), ("leaning_back", Step::LeanBack), ("slouching", Step::Slouch)];
const VERDICTS: [(&str, Quality); 2] = [("upright", Quality::Good), ("slouching", Quality::Poor)];

pub fn measure(corpus: &Corpus, subject: &Subject) -> anyhow::Result<Findings> {
    let mut findings = Findings::default();
    if !findings.has("spine", corpus.set("spine")) {
        return Ok(findings);
    }
    for (site, placement, target) in SITES {
        let people = corpus.people("spine", site);
        let people = people.par_iter().map(|files| true_and_called(corpus, subject, placement, files));
        let pairs = people.collect::<anyhow::Result<Vec<_>>>()?.concat();
        let is_right = |(truth, called): &(Quality, Quality)| truth == called;
        let name = format!("slouch.{site}.accuracy");
        findings.add_share(&name, pairs.iter().map(is_right), "seconds", target.map(Bound::AtLeast));
        for (pose, verdict) in VERDICTS.into_iter().filter(|_| !pairs.is_empty()) {
            let cases = pairs.iter().filter(|pair| pair.0 == verdict).map(is_right);
            findings.add_share(&format!("slouch.{site}.{pose}"), cases, "seconds", None);
        }
    }
    Ok(findings)
}

/// Someone whose poses give no calibration is played without one, and so is missed.
fn true_and_called(
    corpus: &Corpus,
    subject: &Subject,
    placement: Placement,
    files: &[&Entry],
) -> anyhow::Result<Vec<(Quality, Quality)>> {
    let trials = |pose: &'static str| files.iter().filter(move |entry| entry.activity == pose);
    let mut calibrator = Calibrator::new();
    for (pose, step) in POSES {
        if let Some(first) = trials(pose).next() {
            perform(&mut calibrator, step, corpus.clip(first)?.samples.iter().copied().map(Ok))?;
        }
    }
    let calibration = calibrator.finish(placement).ok();
    let mut pairs = Vec::new();
    for (pose, verdict) in VERDICTS {
        for entry in trials(pose).skip(1) {
            let report = subject.play(&corpus.clip(entry)?.samples, calibration);
            pairs.extend(settled(&report).map(|second| (verdict, second.quality)));
        }
    }
    Ok(pairs)
}
