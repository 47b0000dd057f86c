//! Steps counted in a walk, and steps imagined at rest.

use plumbline_core::sample::Sample;

use super::clip::{calibration_in, duration_ms};
use super::corpus::Corpus;
use super::figure::{Bound, Findings, mean};
use super::rest::RESTING_TASKS;
use super::subject::Subject;

pub fn measure(corpus: &Corpus, subject: &Subject) -> anyhow::Result<Findings> {
    let mut findings = Findings::default();
    let count = |samples: &[Sample]| f64::from(subject.play(samples, calibration_in(samples)).steps);
    if findings.has("gait", corpus.set("gait")) {
        let walks = corpus.set("gait").filter(|entry| entry.steps > Some(0));
        let walks = corpus.map(walks, |entry, clip| {
            Ok((count(&clip.samples), f64::from(entry.steps.unwrap_or_default())))
        })?;
        let of = (walks.len(), "walks");
        let errors: Vec<f64> = walks.iter().map(|(ours, truth)| 100.0 * (ours / truth - 1.0).abs()).collect();
        findings.add("steps.error_percent", mean(&errors), of, Some(Bound::AtMost(3.0)));
        let (ours, truth) = walks.iter().fold((0.0, 0.0), |sum, walk| (sum.0 + walk.0, sum.1 + walk.1));
        findings.add("steps.total_error_percent", 100.0 * (ours / truth - 1.0).abs(), of, None);
    }
    let tally = |samples: &[Sample]| (count(samples), duration_ms(samples));
    let hapt = corpus.map(corpus.set("hapt"), |_, clip| Ok(clip.rests().map(|it| tally(&it)).collect()))?;
    let resting = corpus.set("dsads").filter(|entry| RESTING_TASKS.contains(&&*entry.activity));
    let dsads = corpus.map(resting, |_, clip| Ok(vec![tally(&clip.samples)]))?;
    let rests = [hapt, dsads].concat().concat();
    let (steps, rest_ms) = rests.iter().fold((0.0, 0), |sum, rest| (sum.0 + rest.0, sum.1 + rest.1));
    let of = ((rest_ms / 1000) as usize, "seconds");
    findings.add("steps.an_hour_at_rest", steps * 3.6e6 / rest_ms as f64, of, Some(Bound::AtMost(10.0)));
    Ok(findings)
}
