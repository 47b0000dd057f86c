//! Measures the analysis against a folder of labelled recordings.
//!
//! `corpus` lists the folder, `subject` plays its files to the patch, and each measure is a file beside
//! them, with a line in `MEASURES`.

mod activities;
mod clip;
mod comparison;
mod confusion;
mod corpus;
mod curvature;
mod falls;
mod figure;
mod floors;
mod location;
mod motions;
mod orientation;
mod presence;
mod rest;
mod slip;
mod slouch;
mod states;
mod steps;
mod subject;
mod transitions;
mod upside_down;

use std::fmt;

use anyhow::ensure;
use plumbline_core::sensing::Model;
use serde::Serialize;

use self::comparison::Comparison;
pub use self::corpus::Corpus;
use self::figure::{Figure, Findings};
pub use self::floors::Floors;
pub use self::location::fit_locations;
use self::subject::Subject;

/// Of the JSON form.
const VERSION: u8 = 1;

type Measure = fn(&Corpus, &Subject) -> anyhow::Result<Findings>;

const MEASURES: [(&str, Measure); 13] = [
    ("Sitting, standing, lying and walking", states::measure),
    ("Stand-ups and sit-downs", transitions::measure),
    ("Walking, running, lying and jumping, on a set left out of fitting", activities::measure),
    ("Steps", steps::measure),
    ("Upright or slouched", slouch::measure),
    ("Worn or on a desk", presence::measure),
    ("Patch upside down", upside_down::measure),
    ("Patch slipped by 10°", slip::measure),
    ("Orientation, by each filter", orientation::measure),
    ("The spine's curves", curvature::measure),
    ("Falls", falls::measure),
    ("Motions taught by one example", motions::measure),
    ("Where it is worn", location::measure),
];
/// The measures of recognition itself come first. Models are compared on those.
const COMPARED: usize = 3;

#[derive(Debug, Serialize)]
pub struct Evaluation {
    version: u8,
    model: &'static str,
    measures: Vec<Measured>,
    #[serde(skip_serializing_if = "Option::is_none")]
    models: Option<Comparison>,
}

#[derive(Debug, Serialize)]
struct Measured {
    title: &'static str,
    #[serde(flatten)]
    findings: Findings,
}

/// Measures `model`, and compares it with each of `rivals`. `on_progress` is told how many measures are
/// done, of how many.
pub fn evaluate(
    corpus: &Corpus,
    model: Model,
    rivals: &[Model],
    on_progress: impl Fn(usize, usize),
) -> anyhow::Result<Evaluation> {
    let (subject, mut done) = (Subject::new(model), 0);
    let mut run = |model, measures: &[(&'static str, Measure)]| -> anyhow::Result<Vec<Measured>> {
        let subject = subject.with_model(model);
        let measured = measures.iter().map(|&(title, measure)| {
            on_progress(done, MEASURES.len() + rivals.len() * COMPARED);
            done += 1;
            Ok(Measured { title, findings: measure(corpus, &subject)? })
        });
        measured.collect()
    };
    let measures = run(model, &MEASURES)?;
    ensure!(
        !figures(&measures).is_empty(),
        "{}: found nothing to measure. List files of the sets hapt, dsads, sisfall, spine, gait or broad in \
         its index.csv",
        corpus.folder().display()
    );
    let mut comparison = Comparison::default();
    for &rival in rivals {
        comparison.add(rival, &figures(&run(rival, &MEASURES[..COMPARED])?));
    }
    let models = (!rivals.is_empty()).then_some(comparison);
    Ok(Evaluation { version: VERSION, model: model.name(), measures, models })
}

fn figures(measures: &[Measured]) -> Vec<&Figure> {
    measures.iter().flat_map(|measured| &measured.findings.figures).collect()
}

impl Evaluation {
    /// Each figure that is past its floor or was not measured, in words.
    pub fn breaches(&self, floors: &Floors) -> Vec<String> {
        floors.breaches(&figures(&self.measures))
    }
}

impl fmt::Display for Evaluation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "The {} model, at random mounting angles\n", self.model)?;
        for Measured { title, findings } in &self.measures {
            writeln!(f, "{title}\n{findings}")?;
        }
        if let Some(models) = &self.models {
            writeln!(f, "Every model\n{models}")?;
        }
        let figures = figures(&self.measures);
        let targets = figures.iter().filter(|it| it.has_target()).count();
        let missed: Vec<&str> = figures.iter().filter(|it| it.is_missed()).map(|it| &*it.name).collect();
        writeln!(f, "{} of {targets} targets met", targets - missed.len())?;
        missed.iter().try_for_each(|name| writeln!(f, "  missed {name}"))
    }
}
