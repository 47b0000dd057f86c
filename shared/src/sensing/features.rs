//! What every judgement is made from.

use crate::calibration::Body;
use crate::reading::Lean;
use crate::signal::{StepCounter, Vec3, direction, length};

/// Shares of each new tick. The quick one (0.14 s) shows a slouch at once, and the steady one
/// (0.5 s) takes the sway out of a walk.
const QUICK: f32 = 0.25;
const STEADY: f32 = 0.08;
const VIGOUR: f32 = 0.04;
/// Breathing and swaying on the spot stay under this.
const STILL_G: f32 = 0.05;

/// One tick of a calibrated wearer, in the body's axes.
#[derive(Debug, Clone, Copy)]
pub struct Features {
    pub accel_g: Vec3,
    /// The size of the acceleration. Less gravity, it is close to the upward acceleration.
    pub size_g: f32,
    /// The way up, as a unit vector.
    pub up: Vec3,
    pub steady_up: Vec3,
    /// The mean distance of the size from 1 g over the last second.
    pub vigour_g: f32,
    pub still: bool,
    /// 0 unless a walk or run is confirmed.
    pub cadence_spm: u8,
    /// The walk or run is confirmed, and its next step is not overdue.
    pub striding: bool,
    /// A walk is confirmed, or looks about to be.
    pub setting_off: bool,
}

impl Features {
    pub fn lean(&self) -> Lean {
        let up = self.up;
        Lean {
            tilt_deg: libm::atan2f(-up.z, up.y).to_degrees(),
            side_deg: libm::atan2f(up.x, libm::sqrtf(up.y * up.y + up.z * up.z)).to_degrees(),
        }
    }
}

/// Works in the sensor's axes, so that a new calibration takes effect at once.
#[derive(Debug, Clone)]
pub struct Extractor {
    steps: StepCounter,
    accel_g: Vec3,
    size_g: f32,
    quick_g: Vec3,
    steady_g: Vec3,
    vigour_g: f32,
    unrest_g2: f32,
}

impl Extractor {
    pub fn starting_at(accel_g: Vec3) -> Self {
        Self {
            steps: StepCounter::new(),
            accel_g,
            size_g: length(&accel_g),
            quick_g: accel_g,
            steady_g: accel_g,
            vigour_g: 0.0,
            unrest_g2: 0.0,
        }
    }

    /// Takes one tick, and returns the steps to add.
    pub fn handle(&mut self, accel_g: Vec3) -> u32 {
        self.accel_g = accel_g;
        self.size_g = length(&accel_g);
        self.quick_g += (accel_g - self.quick_g) * QUICK;
        self.steady_g += (accel_g - self.steady_g) * STEADY;
        self.vigour_g += ((self.size_g - 1.0).abs() - self.vigour_g) * VIGOUR;
        let unrest_g = accel_g - self.steady_g;
        self.unrest_g2 += (unrest_g.dot(&unrest_g) - self.unrest_g2) * QUICK;
        self.steps.handle(self.size_g)
    }

    pub fn cadence_spm(&self) -> u8 {
        self.steps.cadence_spm()
    }

    /// `None` while the sensor shows no gravity at all.
    pub fn features(&self, body: &Body) -> Option<Features> {
        let steady_up = direction(&(body.from_sensor * self.steady_g))?;
        let setting_off = self.steps.is_setting_off();
        Some(Features {
            accel_g: body.from_sensor * self.accel_g,
            size_g: self.size_g,
            up: if self.steps.is_stepping() {
                steady_up
            } else {
                direction(&(body.from_sensor * self.quick_g))?
            },
            steady_up,
            vigour_g: self.vigour_g,
            still: self.unrest_g2 < STILL_G * STILL_G,
            cadence_spm: self.cadence_spm(),
            striding: self.steps.is_striding(),
            setting_off,
        })
    }
}
