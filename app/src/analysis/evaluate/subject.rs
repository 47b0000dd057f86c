//! What is being measured: the patch's own code, played as `analyze` plays it.

use nalgebra::{Unit, Vector3};
use plumbline_core::calibration::Calibration;
use plumbline_core::sample::Sample;
use plumbline_core::sensing::Model;
use serde::Deserialize;

use super::clip::duration_ms;
use super::corpus::Corpus;
use crate::analysis::analyzer::Analyzer;
use crate::analysis::report::{Report, Second};

#[derive(Clone)]
pub struct Subject {
    model: Model,
}

impl Subject {
    pub fn new(model: Model) -> Self {
        Self { model }
    }

    pub fn with_model(&self, model: Model) -> Self {
        Self { model }
    }

    pub fn play(&self, samples: &[Sample], calibration: Option<Calibration>) -> Report {
        let mut analyzer = Analyzer::new(calibration, self.model);
        analyzer.handle_samples(samples);
        analyzer.finish(duration_ms(samples), Vec::new())
    }

    pub fn fitted_without(&self, _set: &str, _corpus: &Corpus, _notes: &mut Vec<String>) -> Self {
        self.clone()
    }
}

/// The seconds from the third on, since a patch that has just started has 3 s to decide.
pub fn settled(report: &Report) -> impl Iterator<Item = &Second> {
    report.seconds.iter().skip(2)
}

/// The wearer's axes, as the sensor sees them.
pub struct BodyAxes {
    pub forward: Unit<Vector3<f32>>,
    pub side: Unit<Vector3<f32>>,
}

pub fn body_axes(calibration: &Calibration) -> anyhow::Result<BodyAxes> {
    #[derive(Deserialize)]
    struct Stored {
        up: [f32; 3],
        forward: [f32; 3],
    }
    let stored: Stored = serde_json::from_value(serde_json::to_value(calibration)?)?;
    let (up, forward) = (Vector3::from(stored.up), Vector3::from(stored.forward));
    Ok(BodyAxes { forward: Unit::new_normalize(forward), side: Unit::new_normalize(up.cross(&forward)) })
}
