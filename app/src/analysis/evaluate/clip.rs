//! One recording held in memory, so that many measures can play it.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use nalgebra::Rotation3;
use plumbline_core::calibration::Calibration;
use plumbline_core::sample::Sample;

use crate::analysis::calibrate::from_walking;
use crate::recordings::{Options, Recording, RecordingError};

/// A run of samples that carry one label.
pub struct Span {
    pub label: Arc<str>,
    /// From its first sample to the one after its last.
    pub time_ms: Range<u64>,
}

pub struct Clip {
    pub path: PathBuf,
    /// At the mounting angle.
    pub samples: Vec<Sample>,
    pub spans: Vec<Span>,
}

impl Clip {
    pub fn read(path: &Path, mounting: &Rotation3<f32>) -> Result<Self, RecordingError> {
        let mut recording =
            Recording::open_with(path, &Options { label: true, gyroscope: true, ..Options::default() })?;
        let (mut samples, mut spans) = (Vec::new(), Vec::<Span>::new());
        let mut previous = None;
        while let Some(row) = recording.next_row().transpose()? {
            let time_ms = row.sample.time_ms..recording.duration_ms();
            match (&row.label, spans.last_mut()) {
                (Some(_), Some(span)) if row.label == previous => span.time_ms.end = time_ms.end,
                (Some(label), _) => spans.push(Span { label: label.clone(), time_ms }),
                (None, _) => {}
            }
            samples.push(row.sample);
            previous = row.label;
        }
        Ok(Self { path: path.into(), samples: turned(&samples, mounting), spans })
    }

    /// The calibration that `analyze` would find in it.
    pub fn own_calibration(&self) -> Option<Calibration> {
        calibration_in(&self.samples)
    }

    /// A stretch as a recording of its own, starting at 0.
    pub fn cut(&self, time_ms: &Range<u64>) -> Vec<Sample> {
        let index = |at_ms| self.samples.partition_point(|sample| sample.time_ms < at_ms);
        let stretch = &self.samples[index(time_ms.start)..index(time_ms.end)];
        stretch.iter().map(|it| Sample::new(it.time_ms - stretch[0].time_ms, it.accel_g)).collect()
    }

    /// Each labelled stretch of sitting, standing or lying.
    pub fn rests(&self) -> impl Iterator<Item = Vec<Sample>> {
        let at_rest = |span: &&Span| matches!(&*span.label, "sitting" | "standing" | "lying");
        self.spans.iter().filter(at_rest).map(|span| self.cut(&span.time_ms))
    }
}

pub fn calibration_in(samples: &[Sample]) -> Option<Calibration> {
    from_walking(samples.iter().copied().map(Ok)).ok().flatten()
}

/// From the first sample to one period after the last.
pub fn duration_ms(samples: &[Sample]) -> u64 {
    match samples {
        [.., before, last] => 2 * last.time_ms - before.time_ms,
        _ => 0,
    }
}

pub fn turned(samples: &[Sample], turn: &Rotation3<f32>) -> Vec<Sample> {
    // Spelt out, because nalgebra's product is very slow in a build that is not optimised.
    let [a, b, c]: [[f32; 3]; 3] = (*turn.matrix()).into();
    let turn = |[x, y, z]: [f32; 3]| {
        let axis = |i: usize| a[i] * x + b[i] * y + c[i] * z;
        [axis(0), axis(1), axis(2)]
    };
    samples
        .iter()
        .map(|it| Sample { accel_g: turn(it.accel_g), gyro_dps: it.gyro_dps.map(turn), ..*it })
        .collect()
}

#[cfg(test)]
mod tests {
    use nalgebra::Vector3;

    use super::*;

    #[test]
    fn turning_agrees_with_nalgebra() {
        let (turn, accel_g) = (Rotation3::from_euler_angles(0.3, -1.1, 2.0), [0.1, -0.7, 0.5]);
        let ours = Vector3::from(turned(&[Sample::new(0, accel_g)], &turn)[0].accel_g);
        assert!((ours - turn * Vector3::from(accel_g)).norm() < 1e-6);
    }
}
