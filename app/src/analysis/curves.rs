//! The spine's shape at the end of each second, from recordings that start together.

use std::iter::Peekable;

use plumbline_motion::orientation::{Imu, Kind};
use plumbline_motion::spine::{Frame, Segment, Sensor, Shape, Site, Spine};

/// Just short of a second's end, so that the first sample of the next is left out.
const BEFORE_END_S: f64 = 1e-6;

/// One sensor's recording.
pub struct Track<I: Iterator> {
    site: Site,
    frame: Frame,
    sensor: Sensor,
    period_s: f64,
    samples: Peekable<I>,
}

impl<I: Iterator<Item = Imu>> Track<I> {
    pub fn new(site: Site, frame: Frame, kind: Kind, rate_hz: f64, samples: I) -> Self {
        Self {
            site,
            frame,
            sensor: Sensor::new(kind, rate_hz),
            period_s: 1.0 / rate_hz,
            samples: samples.peekable(),
        }
    }

    fn segment_at(&mut self, time_s: f64) -> Option<Segment> {
        while let Some(imu) = self.samples.next_if(|imu| imu.time_s <= time_s) {
            self.sensor.handle(&imu);
        }
        self.sensor.segment_at(time_s, self.site, &self.frame)
    }

    /// Its last sample lasts one period, give or take half.
    fn reaches(&mut self, time_s: f64) -> bool {
        self.samples.peek().is_some()
            || self.sensor.latest_s().is_some_and(|it| it + 1.5 * self.period_s >= time_s)
    }
}

/// Each whole second's shape, and whether every sensor was in it.
pub fn curves<I: Iterator<Item = Imu>>(
    mut tracks: Vec<Track<I>>,
) -> impl Iterator<Item = (Option<Shape>, bool)> {
    let mut spine = Spine::default();
    (1_u32..).map_while(move |second| {
        let time_s = f64::from(second) - BEFORE_END_S;
        let segments: Vec<Segment> = tracks.iter_mut().filter_map(|track| track.segment_at(time_s)).collect();
        let whole = tracks.iter_mut().any(|track| track.reaches(time_s));
        whole.then(|| (spine.measure(&segments, 1.0), segments.len() == tracks.len()))
    })
}
