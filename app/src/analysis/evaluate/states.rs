//! Sitting, standing, lying and walking, second by second.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use anyhow::Context;
use plumbline_core::reading::Activity;
use serde::Serialize;

use super::confusion::Confusion;
use super::corpus::Corpus;
use crate::analysis::analyzer::analyze;
use crate::analysis::input::Input;
use crate::recordings::{Options, Recording, RecordingError};

const SET: &str = "hapt";
const STATES: [Activity; 4] = [Activity::Sitting, Activity::Standing, Activity::Lying, Activity::Walking];

#[derive(Debug, Serialize)]
pub struct States {
    files: usize,
    seconds: usize,
    #[serde(flatten)]
    pub confusion: Confusion,
}

pub fn measure(corpus: &Corpus) -> anyhow::Result<States> {
    let files = corpus.map_set(SET, true_and_called)?;
    let confusion = Confusion::new(&STATES.map(Activity::name), files.iter().flatten().copied())
        .with_context(|| {
            format!("no second in the set {SET} is labelled with a state. Give its files a label column")
        })?;
    Ok(States { files: files.len(), seconds: files.iter().map(Vec::len).sum(), confusion })
}

fn true_and_called(input: &Input) -> anyhow::Result<Vec<(usize, Option<usize>)>> {
    let report = analyze(input, None)?;
    let pairs =
        labels_by_second(input.path)?.into_iter().zip(report.seconds).filter_map(|(label, second)| {
            Some((state_labelled(&label?)?, STATES.iter().position(|&state| state == second.activity)))
        });
    Ok(pairs.collect())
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

impl fmt::Display for States {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { files, seconds, confusion } = self;
        write!(
            f,
            "States in {SET}: {seconds} labelled seconds of {files} files, at random mounting angles\n{confusion}"
        )
    }
}
