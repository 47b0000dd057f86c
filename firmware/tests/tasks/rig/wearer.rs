//! Made-up motion. It proves plumbing, never accuracy.

use std::f32::consts::TAU;

use plumbline_core::calibration::{Calibration, Calibrator, Placement, Step};
use plumbline_core::sample::Sample;

pub const UPRIGHT: Motion = Motion::Worn { tilt_deg: 0.0 };
pub const SLOUCHED: Motion = Motion::Worn { tilt_deg: 22.0 };

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Motion {
    /// Tilted forward, breathing and swaying.
    Worn {
        tilt_deg: f32,
    },
    /// Rocking by 4 degrees every few seconds, as someone busy at a desk.
    Restless,
    OnDesk,
    /// Along x at 7 g, and along z by a thousandth of a g for each millisecond of the second.
    Marked,
}

impl Motion {
    pub fn accel_g(self, time_us: u64) -> [f32; 3] {
        let time_s = (time_us % 3_600_000_000) as f32 / 1e6;
        let wave = |hz: f32| (TAU * hz * time_s).sin();
        let tilt_deg = match self {
            Self::Worn { tilt_deg } => tilt_deg + 0.4 * wave(0.25) + 0.5 * wave(0.07),
            Self::Restless => 0.4 * wave(0.25) + 4.0 * wave(0.2) * wave(0.03),
            Self::OnDesk => return [0.0, 0.0, 1.0],
            Self::Marked => return [7.0, -1.0, (time_us % 1_000_000) as f32 / 1e6],
        };
        let (sin, cos) = tilt_deg.to_radians().sin_cos();
        [0.004 * wave(0.11), cos, -sin]
    }
}

/// Upright is a tilt of 0, and the wearer's own slouch is `slouch_deg` forward.
pub fn calibration(slouch_deg: f32) -> Calibration {
    let mut calibrator = Calibrator::new();
    for (step, tilt_deg) in [(Step::SitTall, 0.0), (Step::LeanBack, -25.0), (Step::Slouch, slouch_deg)] {
        calibrator.start_in_pose(step);
        for time_ms in (0..8000).step_by(20) {
            calibrator
                .handle_sample(&Sample::new(time_ms, Motion::Worn { tilt_deg }.accel_g(time_ms * 1000)));
        }
        calibrator.end_of_input();
    }
    calibrator.finish(Placement::UpperBack).unwrap()
}
