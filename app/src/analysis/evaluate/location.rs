//! Where a walk was recorded, judged by a model that has never met that person.

use anyhow::Context;
use plumbline_motion::location::{Gait, Location, Model, Walk};
use plumbline_motion::orientation::Imu;

use super::corpus::{Corpus, Entry};
use super::figure::{Bound, Findings, mean};
use super::subject::Subject;

const FIT_SETS: [&str; 2] = ["sisfall", "dsads"];
/// Long walks are judged in pieces of this many stretches, which is about as long as a calibration's walk.
const PIECE: usize = 3;

struct Walked<'a> {
    entry: &'a Entry,
    location: Location,
    gaits: Vec<Gait>,
}

fn walks<'a>(corpus: &'a Corpus, sets: &[&str], gyroscope: bool) -> anyhow::Result<Vec<Walked<'a>>> {
    let location = |entry: &Entry| match entry.site.rsplit('_').next() {
        Some("L5") => Some(Location::Waist),
        name => Location::ALL.into_iter().find(|location| Some(location.name()) == name),
    };
    let is_walk = |entry: &&Entry| ["walking", "mixed", "D01", "D02"].contains(&&*entry.activity);
    let entries: Vec<_> = sets
        .iter()
        .flat_map(|set| corpus.set(set))
        .filter(is_walk)
        .filter_map(|entry| Some((entry, location(entry)?)))
        .collect();
    let gaits = corpus.map(entries.iter().map(|it| it.0), |_, clip| {
        let walking = clip
            .spans
            .iter()
            .filter(|span| &*span.label == "walking")
            .max_by_key(|span| span.time_ms.end - span.time_ms.start);
        let samples = clip
            .samples
            .iter()
            .filter(|sample| walking.is_none_or(|span| span.time_ms.contains(&sample.time_ms)));
        Ok(Walk::of(
            samples.map(|sample| Imu { gyro_dps: sample.gyro_dps.filter(|_| gyroscope), ..sample.into() }),
        ))
    })?;
    Ok(entries
        .into_iter()
        .zip(gaits)
        .map(|((entry, location), gaits)| Walked { entry, location, gaits })
        .collect())
}

fn fit<'a>(walks: impl Iterator<Item = &'a Walked<'a>>) -> Option<Model> {
    let fitted_on = walks.filter(|walk| FIT_SETS.contains(&&*walk.entry.set));
    Model::fit(fitted_on.flat_map(|walk| walk.gaits.iter().map(|gait| (walk.location, gait))))
}

pub fn fit_locations(corpus: &Corpus) -> anyhow::Result<Model> {
    fit(walks(corpus, &FIT_SETS, true)?.iter())
        .context("the folder needs walks with a gyroscope at the waist, chest, arm and leg")
}

pub fn measure(corpus: &Corpus, _: &Subject) -> anyhow::Result<Findings> {
    let (mut findings, sets) = (Findings::default(), ["sisfall", "dsads", "hapt", "gait"]);
    let examples = walks(corpus, &FIT_SETS, true)?;
    if !findings.has("walks at all four locations", fit(examples.iter()).iter()) {
        return Ok(findings);
    }
    for (prefix, gyroscope) in [("location", true), ("location.no_gyroscope", false)] {
        let mut cases = Vec::new();
        for Walked { entry, location, gaits } in walks(corpus, &sets, gyroscope)? {
            let model = fit(examples
                .iter()
                .filter(|it| (&it.entry.set, &it.entry.person) != (&entry.set, &entry.person)));
            // A walk in which none is found counts as wrong.
            let pieces = gaits.chunks(PIECE).chain(gaits.is_empty().then_some(&[][..]));
            cases.extend(pieces.map(|piece| {
                (&*entry.set, location, model.as_ref().and_then(|it| it.locate(piece)).map(|it| it.location))
            }));
        }
        for (name, least, merges) in [("trunk_arm_leg", 0.95, true), ("all_four", 0.8, false)] {
            let share = |wanted: &dyn Fn(&str, Location) -> bool| {
                let is_right = |truth: Location, found: Location| {
                    truth == found || merges && truth.is_trunk() && found.is_trunk()
                };
                let marks = cases
                    .iter()
                    .filter(|case| wanted(case.0, case.1))
                    .map(|case| f64::from(case.2.is_some_and(|found| is_right(case.1, found))));
                marks.collect::<Vec<f64>>()
            };
            let balanced = mean(&Location::ALL.map(|location| mean(&share(&|_, truth| truth == location))));
            findings.add(
                &format!("{prefix}.{name}"),
                balanced,
                (cases.len(), "walks"),
                gyroscope.then_some(Bound::AtLeast(least)),
            );
            for set in sets.into_iter().filter(|_| gyroscope) {
                let marks = share(&|of, _| of == set);
                findings.add(&format!("{prefix}.{name}.{set}"), mean(&marks), (marks.len(), "walks"), None);
            }
        }
    }
    Ok(findings)
}
