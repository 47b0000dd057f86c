//! Sitting, standing, lying and walking, second by second.

use std::path::Path;
use std::sync::Arc;

use anyhow::Context;
use plumbline_core::reading::Activity;

use super::clip::Clip;
use super::confusion::Confusion;
use super::corpus::Corpus;
use super::figure::{Bound, Findings, Matrix};
use super::subject::Subject;
use crate::recordings::{Options, Recording, RecordingError};

pub const SET: &str = "hapt";
const STATES: [Activity; 4] = [Activity::Sitting, Activity::Standing, Activity::Lying, Activity::Walking];

pub fn measure(corpus: &Corpus, subject: &Subject) -> anyhow::Result<Findings> {
    let mut findings = Findings::default();
    if !findings.has(SET, corpus.set(SET)) {
        return Ok(findings);
    }
    let files = corpus.map(corpus.set(SET), |entry, clip| {
        let report = subject.play(&clip.samples, clip.own_calibration());
        let index = |state| STATES.iter().position(|&it| it == state);
        let seconds = true_states(clip)?.into_iter().zip(report.seconds);
        let pairs = seconds.filter_map(|(truth, second)| Some((index(truth?)?, index(second.activity))));
        Ok((entry.is_held_out(), pairs.collect::<Vec<_>>()))
    })?;
    let mut score = |name, who, only_held_out: bool| {
        let files = files.iter().filter(|(held_out, _)| *held_out || !only_held_out);
        let pairs: Vec<_> = files.flat_map(|(_, pairs)| pairs).copied().collect();
        let confusion = Confusion::new(&STATES.map(Activity::name), pairs.iter().copied());
        let macro_f1 = confusion.as_ref().map_or(f64::NAN, |it| it.macro_f1);
        findings.add(name, macro_f1, (pairs.len(), "seconds"), Some(Bound::AtLeast(0.96)));
        findings.matrices.push(Matrix { title: format!("Seconds of {SET}, {who}"), confusion: confusion? });
        Some(())
    };
    score("states.macro_f1", "all people", false).with_context(|| {
        format!("no second in the set {SET} is labelled with a state. Give its files a label column")
    })?;
    score("states.held_out.macro_f1", "people held out of tuning", true);
    Ok(findings)
}

/// For each second, the state that it is labelled with, if it is one of the four.
pub fn true_states(clip: &Clip) -> Result<Vec<Option<Activity>>, RecordingError> {
    let labels = labels_by_second(&clip.path)?;
    Ok(labels.into_iter().map(|label| Some(STATES[state_labelled(&label?)?])).collect())
}

fn state_labelled(label: &str) -> Option<usize> {
    let name = if matches!(label, "upstairs" | "downstairs") { "walking" } else { label };
    STATES.iter().position(|state| state.name() == name)
}

/// For each second, the label of its last sample, since the analysis gives the state at its end.
fn labels_by_second(path: &Path) -> Result<Vec<Option<Arc<str>>>, RecordingError> {
    let mut recording = Recording::open_with(path, &Options { label: true, ..Options::default() })?;
    let mut labels = Vec::new();
    while let Some(row) = recording.next_row().transpose()? {
        let second = (row.sample.time_ms / 1000) as usize;
        labels.resize(second, None);
        labels.push(row.label);
    }
    Ok(labels)
}
