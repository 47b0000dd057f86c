//! Each person teaches five motions by their first trials. Their second trials, turned at random, are matched.

use nalgebra::Rotation3;
use plumbline_motion::exercise::{Library, Pruning, Signature, Spotter, magnitude_distance};
use plumbline_motion::orientation::Imu;
use rayon::prelude::*;

use super::clip::turned;
use super::corpus::{Corpus, Entry, mounting};
use super::figure::{Bound, Findings};
use super::subject::Subject;

const TAUGHT: [&str; 5] = ["D08", "D13", "D16", "D18", "D19"];
/// Sitting down and lying down at another pace or height. They are close to motions that were taught.
const VARIANTS: [&str; 4] = ["D07", "D09", "D10", "D12"];
const PACES: [f32; 2] = [0.67, 1.5];
const ROUNDS: usize = 4;

#[derive(Default)]
struct Cases {
    right: Vec<bool>,
    right_by_magnitudes: Vec<bool>,
    right_at_other_paces: Vec<bool>,
    /// Whether it matched nothing: one of the five left out of the library, and then any other task.
    left_out: Vec<bool>,
    others: Vec<(bool, bool)>,
    /// For each motion, how far its count was from [`ROUNDS`].
    miscounts: Vec<usize>,
}

pub fn measure(corpus: &Corpus, _: &Subject) -> anyhow::Result<Findings> {
    let mut findings = Findings::default();
    if !findings.has("sisfall", corpus.set("sisfall")) {
        return Ok(findings);
    }
    let people = corpus.people("sisfall", "waist");
    let people =
        people.par_iter().map(|files| one_person(corpus, files)).collect::<anyhow::Result<Vec<_>>>()?;
    let least = |share| Some(Bound::AtLeast(share));
    let all = |of: fn(&Cases) -> &Vec<bool>| people.iter().flat_map(of).copied();
    findings.add_share("motions.right", all(|it| &it.right), "trials", least(0.95));
    findings.add_share("motions.right_by_magnitudes", all(|it| &it.right_by_magnitudes), "trials", None);
    findings.add_share("motions.right_at_other_paces", all(|it| &it.right_at_other_paces), "trials", None);
    findings.add_share("motions.unmatched.left_out", all(|it| &it.left_out), "trials", least(0.8));
    let others = || people.iter().flat_map(|it| &it.others);
    findings.add_share("motions.unmatched.other_tasks", others().map(|it| it.1), "trials", least(0.8));
    findings.add_share(
        "motions.unmatched.other_tasks_but_variants",
        others().filter(|it| !it.0).map(|it| it.1),
        "trials",
        None,
    );
    let miscounts: Vec<usize> = people.iter().flat_map(|it| it.miscounts.clone()).collect();
    let made = miscounts.len() * ROUNDS;
    findings.add(
        "motions.miscounted",
        miscounts.iter().sum::<usize>() as f64 / made as f64,
        (made, "repetitions"),
        Some(Bound::AtMost(0.1)),
    );
    Ok(findings)
}

fn one_person(corpus: &Corpus, files: &[&Entry]) -> anyhow::Result<Cases> {
    let turn = mounting(7, files.first().map_or("", |entry| &entry.person));
    let samples = |entry, turn: &Rotation3<f32>| {
        anyhow::Ok(turned(&corpus.clip(entry)?.samples, turn).iter().map(Imu::from).collect::<Vec<_>>())
    };
    let (mut library, mut cases, mut seconds) = (Library::default(), Cases::default(), Vec::new());
    for name in TAUGHT {
        if let [first, second, ..] =
            files.iter().filter(|entry| entry.activity == name).collect::<Vec<_>>()[..]
        {
            // An example that is refused leaves its second trial to be counted as wrong.
            library.learn(name, Signature::of(samples(first, &Rotation3::identity())?)).ok();
            seconds.push((name, samples(second, &turn)?));
        }
    }
    let matched = |library: &Library, made: &Signature| {
        library.nearest(made).filter(|it| it.is_same).map(|it| it.nearest)
    };
    for (name, samples) in &seconds {
        let (made, mut without) = (Signature::of(samples.iter().copied()), library.clone());
        without.forget(name);
        cases.right.push(matched(&library, &made).as_deref() == Some(name));
        for pace in PACES {
            let played = samples.iter().map(|imu| Imu {
                time_s: imu.time_s / f64::from(pace),
                gyro_dps: imu.gyro_dps.map(|axes| axes.map(|it| it * pace)),
                ..*imu
            });
            cases
                .right_at_other_paces
                .push(matched(&library, &Signature::of(played)).as_deref() == Some(name));
        }
        cases.left_out.push(matched(&without, &made).is_none());
        let distances =
            library.examples().iter().map(|it| (&it.name, magnitude_distance(&it.signature, &made)));
        cases
            .right_by_magnitudes
            .push(distances.min_by(|a, b| a.1.total_cmp(&b.1)).is_some_and(|it| it.0 == name));
    }
    for entry in files.iter().filter(|entry| {
        !seconds.is_empty() && entry.activity.starts_with('D') && !TAUGHT.contains(&&*entry.activity)
    }) {
        let unmatched = matched(&library, &Signature::of(samples(entry, &turn)?)).is_none();
        cases.others.push((VARIANTS.contains(&&*entry.activity), unmatched));
    }
    cases.miscounts = miscounts(library, &seconds);
    Ok(cases)
}

/// Joins the second trials end to end, in another order each round.
fn miscounts(library: Library, trials: &[(&str, Vec<Imu>)]) -> Vec<usize> {
    let mut order: Vec<_> = trials.iter().cycle().take(ROUNDS * trials.len()).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut order);
    let (mut spotter, mut found, mut start_s) = (Spotter::new(library, Pruning::On), Vec::new(), 0.0);
    for (_, samples) in order {
        found.extend(
            samples.iter().flat_map(|imu| spotter.handle(&Imu { time_s: start_s + imu.time_s, ..*imu })),
        );
        start_s += samples.last().map_or(0.0, |imu| imu.time_s + 0.02);
    }
    found.append(&mut spotter.unsettled);
    trials
        .iter()
        .map(|(name, _)| found.iter().filter(|it| it.name == *name).count().abs_diff(ROUNDS))
        .collect()
}
