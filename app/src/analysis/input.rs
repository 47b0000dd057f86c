//! A recording to analyse, and how to read it.

use std::path::Path;

use nalgebra::{Rotation3, Vector3};
use plumbline_core::sample::Sample;
use plumbline_core::sensing::Model;

use crate::recordings::{OnRead, RecordingError};

pub struct Input<'a> {
    pub path: &'a Path,
    /// Turns every sample, as if the sensor had been mounted at another angle.
    pub turn: Option<Rotation3<f32>>,
    /// Follows the one pass that reads the whole file.
    pub on_read: Option<OnRead>,
    pub model: Model,
}

impl<'a> Input<'a> {
    pub fn new(path: &'a Path) -> Self {
        Self { path, turn: None, on_read: None, model: Model::default() }
    }

    pub(super) fn turned(
        &self,
        samples: impl Iterator<Item = Result<Sample, RecordingError>>,
    ) -> impl Iterator<Item = Result<Sample, RecordingError>> {
        samples.map(|sample| match self.turn {
            Some(turn) => sample.map(|it| Sample::new(it.time_ms, (turn * Vector3::from(it.accel_g)).into())),
            None => sample,
        })
    }
}
