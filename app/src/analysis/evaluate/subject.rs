//! What is being measured: the patch's own code, played as `analyze` plays it.

use nalgebra::{Unit, Vector3};
use plumbline_core::calibration::Calibration;
use plumbline_core::sample::Sample;
use plumbline_core::sensing::Model;
use plumbline_core::statistics::Tables;

use super::clip::duration_ms;
use super::corpus::Corpus;
use crate::analysis::analyzer::Analyzer;
use crate::analysis::report::{Report, Second};
use crate::analysis::train;

#[derive(Clone)]
pub struct Subject {
    model: Model,
    tables: Tables,
}

impl Subject {
    pub fn new(model: Model) -> Self {
        Self { model, tables: Tables::SHIPPED }
    }

    pub fn with_model(&self, model: Model) -> Self {
        Self { model, ..self.clone() }
    }

    pub fn play(&self, samples: &[Sample], calibration: Option<Calibration>) -> Report {
        let mut analyzer = Analyzer::new(calibration, self.model);
        analyzer.patch.set_tables(self.tables.clone());
        analyzer.handle_samples(samples);
        analyzer.finish(duration_ms(samples), Vec::new())
    }

    /// With tables that have never met `set`. If the folder gives none, a note says so.
    pub fn fitted_without(&self, set: &str, corpus: &Corpus, notes: &mut Vec<String>) -> Self {
        if !matches!(self.model, Model::Statistical | Model::Arbiter) {
            return self.clone();
        }
        match train::fit(corpus.folder(), Some(set), |_, _| ()) {
            Ok(fitted) => Self { tables: fitted.tables, ..self.clone() },
            Err(error) => {
                notes.push(format!(
                    "{set} is judged with the shipped tables, which were fitted on it: {error}"
                ));
                self.clone()
            }
        }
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

pub fn body_axes(calibration: &Calibration) -> BodyAxes {
    let (up, forward) = calibration.up_and_forward();
    let (up, forward) = (Vector3::from(up), Vector3::from(forward));
    BodyAxes { forward: Unit::new_normalize(forward), side: Unit::new_normalize(up.cross(&forward)) }
}
