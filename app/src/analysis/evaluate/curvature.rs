//! Whether posed slouches and leans show in the curves. Trial 1 calibrates, and the others are judged.

use std::collections::BTreeMap;

use plumbline_core::calibration::{Calibrator, Step};
use plumbline_motion::orientation::{Imu, Kind};
use plumbline_motion::spine::{Frame, Shape, Site};
use rayon::prelude::*;

use super::corpus::{Corpus, Entry};
use super::figure::{Bound, Findings, mean};
use super::subject::Subject;
use crate::analysis::calibrate::perform;
use crate::analysis::curves::{Track, curves};

const RATE_HZ: f64 = 50.0;

struct Contrast {
    name: &'static str,
    /// The first should show more than the second.
    poses: [&'static str; 2],
    by_deg: f64,
    angle_deg: fn(&Shape) -> f32,
}

const CONTRASTS: [Contrast; 2] = [
    Contrast {
        name: "slouch_shows",
        poses: ["slouching", "upright"],
        by_deg: 5.0,
        angle_deg: |it| it.bend().flexion_deg,
    },
    Contrast {
        name: "lean_shows",
        poses: ["leaning_right", "leaning_left"],
        by_deg: 10.0,
        angle_deg: |it| it.top.side_deg,
    },
];

type Person<'a> = BTreeMap<Site, Vec<&'a Entry>>;

pub fn measure(corpus: &Corpus, _: &Subject) -> anyhow::Result<Findings> {
    let mut findings = Findings::default();
    let mut people = BTreeMap::<&str, Person>::new();
    for entry in corpus.set("spine") {
        if let Ok(site) = entry.site.parse() {
            people.entry(&entry.person).or_default().entry(site).or_default().push(entry);
        }
    }
    people.retain(|_, person| person.len() > 1);
    if !findings.has("spine at two sites or more", people.iter()) {
        return Ok(findings);
    }
    for (method, plain) in [("", false), ("plain_tilts.", true)] {
        for contrast in &CONTRASTS {
            let cases = people.par_iter().map(|(_, person)| cases(corpus, person, contrast, plain));
            let cases = cases.collect::<anyhow::Result<Vec<_>>>()?.concat();
            let (name, target) =
                (format!("curves.{method}{}", contrast.name), (!plain).then_some(Bound::AtLeast(0.8)));
            findings.add_share(&name, cases.into_iter(), "trials", target);
        }
    }
    Ok(findings)
}

/// With `plain`, every calibration is trusted, however slight its lean.
fn cases(corpus: &Corpus, person: &Person, contrast: &Contrast, plain: bool) -> anyhow::Result<Vec<bool>> {
    let take = |site: &Site, pose: &str, trial: usize| {
        person[site]
            .iter()
            .filter(|entry| entry.activity == pose)
            .nth(trial)
            .map(|entry| corpus.clip(entry))
            .transpose()
    };
    let mut frames = Vec::new();
    for site in person.keys() {
        let mut calibrator = Calibrator::new();
        for (pose, step) in [("upright", Step::SitTall), ("leaning_back", Step::LeanBack)] {
            if let Some(clip) = take(site, pose, 0)? {
                perform(&mut calibrator, step, clip.samples.iter().copied().map(Ok))?;
            }
        }
        let frame = calibrator.finish(site.placement()).map(|calibration| Frame::of(&calibration));
        frames.extend(frame.map(|frame| (*site, Frame { doubtful: frame.doubtful && !plain, ..frame })));
    }
    let angle_deg = |pose: &str, trial: usize| {
        let mut tracks = Vec::new();
        for (site, frame) in &frames {
            let samples = take(site, pose, trial)?.map(|clip| clip.samples.iter().map(Imu::from));
            tracks
                .extend(samples.map(|samples| Track::new(*site, *frame, Kind::default(), RATE_HZ, samples)));
        }
        let angles = curves(tracks).filter_map(|(shape, _)| Some(f64::from((contrast.angle_deg)(&shape?))));
        anyhow::Ok(mean(&angles.collect::<Vec<_>>()))
    };
    let count =
        |files: &Vec<&Entry>| files.iter().filter(|entry| entry.activity == contrast.poses[0]).count();
    let [more, less] = contrast.poses;
    let trials = 1..person.values().map(count).max().unwrap_or(0);
    trials.map(|trial| Ok(angle_deg(more, trial)? - angle_deg(less, trial)? > contrast.by_deg)).collect()
}
