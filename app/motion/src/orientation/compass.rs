//! Gives a heading to the filters whose papers have no magnetometer. It never touches their tilt.

use super::filter::{Filter, Step};
use super::level::about_vertical;
use crate::{Quat, share};

/// Long enough to pass a steel desk leg without turning much.
const FOLLOW_S: f64 = 9.0;

pub(super) struct WithCompass<F> {
    filter: F,
    correction_rad: f64,
    readings: f64,
}

impl<F> WithCompass<F> {
    pub fn new(filter: F) -> Self {
        Self { filter, correction_rad: 0.0, readings: 0.0 }
    }
}

impl<F: Filter> Filter for WithCompass<F> {
    fn update(&mut self, step: &Step) -> Quat {
        let uncorrected = self.filter.update(step);
        if let Some(mag_ut) = step.mag_ut {
            let north = about_vertical(self.correction_rad) * uncorrected * mag_ut;
            self.readings += 1.0;
            self.correction_rad +=
                north.x.atan2(north.y) * share(step.elapsed_s, FOLLOW_S).max(1.0 / self.readings);
        }
        about_vertical(self.correction_rad) * uncorrected
    }
}
