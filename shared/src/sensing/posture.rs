//! Judges a sitting or standing posture.

use crate::calibration::{Body, Placement};
use crate::reading::Quality;
use crate::settings::Sensitivity;
use crate::signal::{Vec3, angle_deg, direction, ticks};

/// Strain is the distance from the good pose, as a share of the limit. Each pair is a strain and how
/// long it must last: a clear change shows at once, a marginal one must be held, and between
/// 0.6 and 1 the verdict stays as it is.
const TO_POOR: [(f32, u32); 2] = [(1.25, ticks(0.08)), (1.0, ticks(0.5))];
const TO_GOOD: [(f32, u32); 2] = [(0.35, ticks(0.3)), (0.6, ticks(1.2))];
/// The limit towards the wearer's own slouch is half way there, but no finer than breathing.
const MIN_LIMIT_DEG: f32 = 1.5;
const MAX_LIMIT_DEG: f32 = 14.0;
/// Once the slouch is known, the other directions matter less.
const OTHER_WAYS: f32 = 1.5;
/// While the good pose is only a guess, a slouch must go this many bands forward, or this many aside.
/// Leaning back is never poor then: ordinary sitting tips a belt back by anything up to 60°.
const GUESSED_FORWARD: f32 = 1.6;
const GUESSED_ASIDE: f32 = 2.2;

/// A good pose, and how far from it is too far.
#[derive(Debug, Clone, Copy)]
pub struct Target {
    good: Vec3,
    band_deg: f32,
    /// The direction in which the wearer slouches, divided by the sine of the limit that way.
    per_slouch: Vec3,
    /// One over the sine of a limit to either side, or 0.
    per_side: f32,
}

impl Target {
    pub fn standing(body: &Body, good: Vec3) -> Self {
        let band_deg = bands_deg(body.placement).0;
        if body.stand_was_shown { Self::shown(good, band_deg) } else { Self::guessed(good, band_deg) }
    }

    fn shown(good: Vec3, band_deg: f32) -> Self {
        Self { good, band_deg, per_slouch: Vec3::zeros(), per_side: 0.0 }
    }

    /// This runs every tick, so small angles stand for their sines.
    fn guessed(good: Vec3, band_deg: f32) -> Self {
        let per_band = 1.0 / band_deg.to_radians();
        let per_slouch = Vec3::new(0.0, good.z, -good.y) * (per_band / GUESSED_FORWARD);
        Self { good, band_deg: 180.0, per_slouch, per_side: per_band / GUESSED_ASIDE }
    }

    pub fn sitting(body: &Body) -> Self {
        let good = body.sit.unwrap_or(Vec3::y());
        let band_deg = bands_deg(body.placement).1;
        let own = body.slouch.and_then(|slouch| {
            let limit_deg = (angle_deg(&good, &slouch) / 2.0).clamp(MIN_LIMIT_DEG, MAX_LIMIT_DEG);
            let per_slouch =
                direction(&good.cross(&slouch).cross(&good))? / libm::sinf(limit_deg.to_radians());
            Some(Self { good, band_deg: band_deg * OTHER_WAYS, per_slouch, per_side: 0.0 })
        });
        own.unwrap_or(if body.sit.is_some() {
            Self::shown(good, band_deg)
        } else {
            Self::guessed(good, band_deg)
        })
    }
}

/// For standing and sitting. The higher the patch, the more a good posture moves it.
fn bands_deg(placement: Placement) -> (f32, f32) {
    match placement {
        Placement::LowerBack | Placement::Wheelchair => (8.0, 10.0),
        Placement::MidBack => (9.0, 10.0),
        Placement::UpperBack | Placement::Chest => (10.0, 12.0),
        Placement::Neck => (12.0, 14.0),
    }
}

fn leeway(sensitivity: Sensitivity) -> f32 {
    match sensitivity {
        Sensitivity::Relaxed => 1.4,
        Sensitivity::Balanced => 1.0,
        Sensitivity::Strict => 0.7,
    }
}

#[derive(Debug, Clone, Default)]
pub struct Judge {
    quality: Quality,
    held_ticks: [u32; 2],
}

impl Judge {
    /// The verdict on one tick, and the angle from the good pose.
    pub fn handle(&mut self, up: &Vec3, target: &Target, sensitivity: Sensitivity) -> (Quality, f32) {
        let off_deg = angle_deg(&target.good, up);
        let aside = (up.x - target.good.x).abs() * target.per_side;
        let strain =
            (off_deg / target.band_deg).max(up.dot(&target.per_slouch)).max(aside) / leeway(sensitivity);
        let (rules, sign, other) = match self.quality {
            Quality::Good => (TO_POOR, 1.0, Quality::Poor),
            Quality::Poor => (TO_GOOD, -1.0, Quality::Good),
            Quality::NotJudged => {
                self.quality = if strain > 1.0 { Quality::Poor } else { Quality::Good };
                return (self.quality, off_deg);
            }
        };
        let mut turns = false;
        for (held, (level, needed)) in self.held_ticks.iter_mut().zip(rules) {
            *held = if sign * (strain - level) > 0.0 { *held + 1 } else { 0 };
            turns |= *held >= needed;
        }
        if turns {
            *self = Self { quality: other, held_ticks: [0; 2] };
        }
        (self.quality, off_deg)
    }
}
