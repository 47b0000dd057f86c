//! Sets a replay up: one recording on one patch, or a person's folder on several.

use std::path::Path;

use futures::executor::block_on;
use plumbline_core::calibration::Calibration;
use plumbline_core::sample::Sample;
use plumbline_motion::spine::{Frame, Site};

use super::setup::{Setup, Stage};
use super::spine::{Roster, Seat};
use crate::analysis::survey;
use crate::recordings::{Options, Recording};
use crate::virtual_patch::{Playback, Poses, VirtualPatch, VirtualRadio, blank_flash, mount};

const NO_WALKING: &str = "This recording holds too little walking to calibrate from, so it shows no posture. Start the next one with half a minute of walking.";

/// Reads it to its end, and gives the warnings.
pub fn check_replay(path: &Path) -> anyhow::Result<Vec<String>> {
    if path.is_dir() {
        return Poses::load(path).map(|_| Vec::new());
    }
    let mut survey = survey(path)?;
    if survey.calibration.is_none() {
        survey.warnings.pop();
        survey.warnings.insert(0, NO_WALKING.into());
    }
    Ok(survey.warnings)
}

fn playing(
    name: &str,
    calibration: Option<Calibration>,
    samples: impl Iterator<Item = Sample> + 'static,
    speed: f64,
) -> anyhow::Result<VirtualPatch> {
    let mut store = mount(blank_flash())?;
    if let Some(calibration) = &calibration {
        block_on(store.save_calibration(calibration))?;
    }
    Ok(VirtualPatch::new(name, store.into_flash(), Playback::new(samples), speed)?)
}

pub(super) fn set_up(path: &Path, speed: f64) -> anyhow::Result<Setup> {
    if path.is_dir() {
        return several(Poses::load(path)?, speed);
    }
    let survey = survey(path)?;
    // The survey has read the whole file, so an error now means that it has since been changed.
    let samples = Recording::open_with(path, &Options::every_sensor(None))?.map_while(Result::ok);
    let patch = playing("Recording", survey.calibration, samples, speed)?;
    let parts = vec![(0, path.file_name().unwrap_or_default().to_string_lossy().into_owned())];
    let stage = Stage::Replay { patch: patch.clone(), parts, duration_ms: survey.duration_ms };
    Ok(Setup::pretend(VirtualRadio::new(patch), Roster::default(), speed, stage))
}

fn several(Poses { mut sites, takes, duration_ms }: Poses, speed: f64) -> anyhow::Result<Setup> {
    // A slouch shows best near T4, so that patch coaches.
    sites.sort_by_key(|(site, ..)| (site.is_shoulder(), site.level().abs_diff(Site::T4.level())));
    let (main, calibration, samples) = sites.remove(0);
    let patch = playing(&format!("Recording at {main}"), Some(calibration), samples.into_iter(), speed)?;
    let (mut radio, mut seats) = (VirtualRadio::new(patch.clone()), Vec::new());
    for (site, calibration, samples) in sites {
        let other = playing(&format!("Recording at {site}"), None, samples.into_iter(), speed)?;
        seats.push(Seat::new(radio.add(other), site, Some(Frame::of(&calibration))));
    }
    Ok(Setup::pretend(
        radio,
        Roster::of(main, seats),
        speed,
        Stage::Replay { patch, parts: takes, duration_ms },
    ))
}
