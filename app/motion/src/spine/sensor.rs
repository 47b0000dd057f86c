//! Follows one sensor, and remembers enough to say where it was a moment ago.

use std::collections::VecDeque;

use super::frame::{Frame, Tilt};
use super::site::Site;
use crate::orientation::{Imu, Kind, Tracker};
use crate::{Quat, Vec3, share, vector};

/// Longer than any patch lags behind the others while it still counts as heard.
const REMEMBERED_S: f64 = 3.0;
/// A sample says nothing of a moment this long after it.
const STALE_S: f64 = 0.3;
const GRAVITY_SMOOTHING_S: f64 = 0.3;

/// One part of the back at one moment.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Segment {
    pub site: Site,
    pub tilt: Tilt,
    pub(super) doubtful: bool,
    /// `None` without a gyroscope.
    pub(super) heading_deg: Option<f32>,
    pub(super) has_compass: bool,
    pub(super) run: u32,
    pub(super) still_s: f64,
}

/// Its times are those of its own samples.
pub struct Sensor {
    tracker: Tracker,
    recent: VecDeque<(f64, Quat)>,
    gravity_g: Vec3,
}

impl Sensor {
    pub fn new(kind: Kind, rate_hz: f64) -> Self {
        Self { tracker: Tracker::new(kind, rate_hz), recent: VecDeque::new(), gravity_g: Vec3::zeros() }
    }

    pub fn handle(&mut self, imu: &Imu) {
        let since_s = self.latest_s().map(|latest_s| imu.time_s - latest_s).filter(|&since_s| since_s > 0.0);
        if since_s.is_none() {
            self.recent.clear();
        }
        self.gravity_g +=
            (vector(imu.accel_g) - self.gravity_g) * since_s.map_or(1.0, |it| share(it, GRAVITY_SMOOTHING_S));
        self.recent.push_back((imu.time_s, self.tracker.update(imu)));
        while self.recent.front().is_some_and(|(time_s, _)| *time_s < imu.time_s - REMEMBERED_S) {
            self.recent.pop_front();
        }
    }

    pub fn latest_s(&self) -> Option<f64> {
        self.recent.back().map(|(time_s, _)| *time_s)
    }

    /// The way up by the accelerometer alone, which is the best there is for someone who keeps still.
    pub fn gravity_g(&self) -> Vec3 {
        self.gravity_g
    }

    pub fn segment_at(&self, time_s: f64, site: Site, frame: &Frame) -> Option<Segment> {
        let next = self.recent.partition_point(|(sample_s, _)| *sample_s <= time_s);
        let &(before_s, before) =
            self.recent.get(next.checked_sub(1)?).filter(|it| time_s - it.0 < STALE_S)?;
        let between = |(after_s, after): &(f64, Quat)| {
            before.try_slerp(after, (time_s - before_s) / (after_s - before_s), 1e-9)
        };
        let orientation = self.recent.get(next).and_then(between).unwrap_or(before);
        Some(Segment {
            site,
            tilt: frame.tilt(&orientation),
            doubtful: frame.doubtful,
            heading_deg: self.tracker.has_gyroscope().then(|| frame.heading_deg(&orientation)),
            has_compass: self.tracker.has_compass,
            run: self.tracker.run,
            still_s: self.tracker.still_s,
        })
    }
}
