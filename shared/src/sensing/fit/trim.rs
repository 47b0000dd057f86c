//! Learns the accelerometer's offset and scale: whichever way it rests, it should read 1 g.
//!
//! The fit starts from a perfect sensor and leaves it only as far as the rests seen so far demand. So a
//! single rest corrects the size of that pose, and invents nothing about the others.

use crate::signal::{Vec3, length, ticks};

/// Two quiet windows that agree make a rest. A lift speeds up for less time than that.
const WINDOW: u32 = ticks(2.0);
const QUIET_G: f32 = 0.03;
const AGREE_G: f32 = 0.015;
const PLAUSIBLE_G: core::ops::Range<f32> = 0.75..1.25;
const RESTS: usize = 8;
/// A rest within about 20° of an earlier one takes its place.
const SAME_POSE_G: f32 = 0.35;
/// What to expect of a sensor, and of one rest, as standard deviations.
const OFFSET_G: f32 = 0.06;
const SCALE: f32 = 0.02;
const REST_G: f32 = 0.008;
/// A smaller change is not worth making. A larger one, in one go, would look like rising from a chair.
const LEAST_CHANGE: f32 = 0.003;
const MOST_CHANGE: f32 = 0.012;

#[derive(Debug, Clone, Copy, Default)]
struct Errors {
    offset_g: Vec3,
    /// What each axis falls short by, as a share.
    scale: Vec3,
}

impl Errors {
    fn corrected(&self, raw_g: &Vec3) -> Vec3 {
        let centred_g = raw_g - self.offset_g;
        centred_g + centred_g.component_mul(&self.scale)
    }

    /// One Gauss-Newton step from `self`, with the rests taken in turn as in a Kalman filter.
    fn refitted(&self, rests_g: &[Vec3]) -> Self {
        let six = |a: Vec3, b: Vec3| [a.x, a.y, a.z, b.x, b.y, b.z];
        let dot = |a: &[f32; 6], b: &[f32; 6]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
        let (start, mut fitted, mut doubt) = (six(self.offset_g, self.scale), [0.0; 6], [[0.0; 6]; 6]);
        for (index, row) in doubt.iter_mut().enumerate() {
            row[index] = if index < 3 { OFFSET_G * OFFSET_G } else { SCALE * SCALE };
        }
        for rest_g in rests_g {
            let corrected_g = self.corrected(rest_g);
            let size_g = length(&corrected_g);
            let up = corrected_g / size_g;
            let slope = six(-up, up.component_mul(&(rest_g - self.offset_g)));
            let miss_g = size_g - 1.0 + dot(&slope, &fitted) - dot(&slope, &start);
            let pull = doubt.map(|row| dot(&row, &slope));
            let weight = 1.0 / (dot(&pull, &slope) + REST_G * REST_G);
            for ((value, row), own) in fitted.iter_mut().zip(&mut doubt).zip(pull) {
                *value -= own * weight * miss_g;
                row.iter_mut().zip(pull).for_each(|(cell, other)| *cell -= own * weight * other);
            }
        }
        let [x, y, z, scale @ ..] = fitted;
        Self { offset_g: Vec3::new(x, y, z), scale: scale.into() }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Trim {
    errors: Errors,
    rests_g: heapless::Vec<Vec3, RESTS>,
    /// The mean of the last window, and the sums of this one's departures from it.
    last_g: Vec3,
    departure_g: Vec3,
    departure_g2: f32,
    ticks: u32,
}

impl Trim {
    pub fn corrected(&self, raw_g: &Vec3) -> Vec3 {
        self.errors.corrected(raw_g)
    }

    /// What the sensor reads at rest when `up` is the way up.
    pub fn raw_g(&self, up: &Vec3) -> Vec3 {
        up.zip_map(&self.errors.scale, |up, scale| up / (1.0 + scale)) + self.errors.offset_g
    }

    /// The way up, when the resting sensor reads along the unit vector `raw`.
    pub fn true_pose(&self, raw: &Vec3) -> Vec3 {
        let size_g = (0..3).fold(1.0, |size_g, _| size_g + 1.0 - length(&self.corrected(&(raw * size_g))));
        self.corrected(&(raw * size_g))
    }

    /// Takes an untrimmed tick, and says whether the trim has changed.
    pub fn learn(&mut self, raw_g: &Vec3) -> bool {
        let departure_g = raw_g - self.last_g;
        self.departure_g += departure_g;
        self.departure_g2 += departure_g.dot(&departure_g);
        self.ticks = (self.ticks + 1) % WINDOW;
        if self.ticks > 0 {
            return false;
        }
        let shift_g = core::mem::take(&mut self.departure_g) / WINDOW as f32;
        let quiet = core::mem::take(&mut self.departure_g2) < QUIET_G * QUIET_G * WINDOW as f32;
        self.last_g += shift_g;
        quiet && length(&shift_g) < AGREE_G && PLAUSIBLE_G.contains(&length(&self.last_g)) && self.add_rest()
    }

    fn add_rest(&mut self) -> bool {
        let (rest_g, full) = (self.last_g, self.rests_g.is_full());
        let apart_g = |other_g: &Vec3| length(&(other_g - rest_g));
        match self.rests_g.iter_mut().min_by(|a, b| apart_g(a).total_cmp(&apart_g(b))) {
            Some(nearest_g) if full || apart_g(nearest_g) < SAME_POSE_G => *nearest_g = rest_g,
            _ => self.rests_g.extend([rest_g]),
        }
        let wanted = self.errors.refitted(&self.rests_g);
        let (offset_g, scale) = (wanted.offset_g - self.errors.offset_g, wanted.scale - self.errors.scale);
        let change = length(&offset_g) + length(&scale);
        let worthwhile = change > LEAST_CHANGE;
        if worthwhile {
            let share = (MOST_CHANGE / change).min(1.0);
            self.errors.offset_g += offset_g * share;
            self.errors.scale += scale * share;
        }
        worthwhile
    }
}
