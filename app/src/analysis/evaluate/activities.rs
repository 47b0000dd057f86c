//! Walking, running, lying and jumping, each set judged with tables that were fitted without it.

use plumbline_core::reading::Activity::{self, Jumping, Lying, Running, Sitting, Standing, Walking};
use rayon::prelude::*;

use super::confusion::Confusion;
use super::corpus::{Corpus, Entry};
use super::figure::{Bound, Findings, Matrix};
use super::subject::{Subject, settled};

const STATES: [Activity; 6] = [Walking, Running, Lying, Jumping, Sitting, Standing];
const TARGETS: [f64; 4] = [0.93, 0.93, 0.85, 0.75];

struct Set {
    name: &'static str,
    site: &'static str,
    /// The task that calibrates each person.
    walk: &'static str,
    /// The tasks that are one state from end to end.
    tasks: &'static [(&'static str, Activity)],
}

const SETS: [Set; 2] = [
    Set {
        name: "dsads",
        site: "chest",
        walk: "walking",
        tasks: &[
            ("walking", Walking),
            ("upstairs", Walking),
            ("downstairs", Walking),
            ("running", Running),
            ("lying_back", Lying),
            ("lying_right", Lying),
            ("jumping", Jumping),
        ],
    },
    Set {
        name: "sisfall",
        site: "waist",
        walk: "D01",
        tasks: &[("D01", Walking), ("D02", Walking), ("D03", Running), ("D04", Running), ("D14", Lying)],
    },
];

pub fn measure(corpus: &Corpus, subject: &Subject) -> anyhow::Result<Findings> {
    let mut findings = Findings::default();
    for set in &SETS {
        let people = corpus.people(set.name, set.site);
        if !findings.has(set.name, people.iter()) {
            continue;
        }
        let subject = subject.fitted_without(set.name, corpus, &mut findings.notes);
        let people = people.par_iter().map(|files| true_and_called(corpus, &subject, set, files));
        let pairs = people.collect::<anyhow::Result<Vec<_>>>()?.concat();
        for (index, (state, target)) in STATES.into_iter().zip(TARGETS).enumerate() {
            if set.tasks.iter().any(|task| task.1 == state) {
                let cases = pairs.iter().filter(|pair| pair.0 == index).map(|pair| pair.1 == Some(index));
                let name = format!("{}.{}.recall", set.name, state.name());
                findings.add_share(&name, cases, "seconds", Some(Bound::AtLeast(target)));
            }
        }
        let confusion = Confusion::new(&STATES.map(Activity::name), pairs.into_iter());
        let title = format!("Seconds of {}", set.name);
        findings.matrices.extend(confusion.map(|confusion| Matrix { title, confusion }));
    }
    Ok(findings)
}

/// Someone whose walk gives no calibration is played without one, and so is missed.
fn true_and_called(
    corpus: &Corpus,
    subject: &Subject,
    set: &Set,
    files: &[&Entry],
) -> anyhow::Result<Vec<(usize, Option<usize>)>> {
    let walk = files.iter().find(|entry| entry.activity == set.walk);
    let calibration = walk.map(|walk| corpus.clip(walk)).transpose()?.and_then(|it| it.own_calibration());
    let index = |state| STATES.iter().position(|&it| it == state);
    let mut pairs = Vec::new();
    for entry in files {
        if let Some(truth) = set.tasks.iter().find(|it| it.0 == entry.activity).and_then(|it| index(it.1)) {
            let report = subject.play(&corpus.clip(entry)?.samples, calibration);
            pairs.extend(settled(&report).map(|second| (truth, index(second.activity))));
        }
    }
    Ok(pairs)
}
