//! Chooses, from a row of names, the columns to read.

use super::name::{Channel, Meaning, Sensor, is_g_force, meaning_of};
use crate::recordings::error::Problem;

/// The x, y and z columns of one sensor.
#[derive(Debug, Clone, Copy)]
pub struct Triple {
    pub columns: [usize; 3],
    /// What converts it to g, degrees a second or microtesla, if the header gives a unit.
    pub scale: Option<f32>,
}

#[derive(Debug, Clone, Copy)]
pub enum Timing {
    Column {
        index: usize,
        unit_s: Option<f64>,
    },
    /// There is no time column, and the title gives the rate.
    Fixed {
        rate_hz: f64,
    },
}

#[derive(Debug, Clone)]
pub struct Layout {
    pub separator: u8,
    /// How many cells the header has.
    pub width: usize,
    pub timing: Timing,
    pub accel: Triple,
    pub gyro: Option<Triple>,
    pub mag: Option<Triple>,
    pub label: Option<usize>,
}

impl Layout {
    /// `None` if these names hold no acceleration, and so are not the header.
    pub fn from_names(
        names: &[String],
        separator: u8,
        title_rate_hz: Option<f64>,
    ) -> Result<Option<Self>, Problem> {
        let meanings: Vec<Meaning> = names.iter().map(|name| meaning_of(name)).collect();
        let name_of = |triple: &Triple| names[triple.columns[0]].clone();
        let accel = match best_triples(&meanings, Sensor::Accelerometer)[..] {
            [only] => only,
            [first, second, ..] => return Err(Problem::TwoAccelerations(name_of(&first), name_of(&second))),
            [] => {
                let linear = best_triples(&meanings, Sensor::LinearAcceleration);
                return linear
                    .first()
                    .map_or(Ok(None), |it| Err(Problem::GravityRemovedByHeader(name_of(it))));
            }
        };
        // Values cannot tell degrees from radians, so these two count only with a unit.
        let with_unit = |sensor| best_triples(&meanings, sensor).into_iter().find(|it| it.scale.is_some());
        let fixed = title_rate_hz.map(|rate_hz| Timing::Fixed { rate_hz });
        Ok(Some(Self {
            separator,
            width: names.len(),
            timing: time_column(&meanings).or(fixed).ok_or(Problem::NoTime)?,
            accel,
            gyro: with_unit(Sensor::Gyroscope),
            mag: with_unit(Sensor::Magnetometer),
            label: meanings.iter().position(|meaning| *meaning == Meaning::Label),
        }))
    }

    /// A row with fewer cells has lost one, and its numbers may sit under the wrong names.
    pub fn min_width(&self) -> usize {
        let sensors = [Some(self.accel), self.gyro, self.mag].into_iter().flatten();
        sensors.flat_map(|triple| triple.columns).max().map_or(0, |last| last + 1)
    }
}

fn time_column(meanings: &[Meaning]) -> Option<Timing> {
    let candidates = meanings.iter().enumerate().rev().filter_map(|(index, meaning)| match *meaning {
        Meaning::Time { unit_s, rank } => Some((rank, Timing::Column { index, unit_s })),
        _ => None,
    });
    candidates.max_by_key(|(rank, _)| *rank).map(|(_, timing)| timing)
}

/// The complete sets of axes of `sensor` that are the most plainly named. More than one is a tie.
fn best_triples(meanings: &[Meaning], sensor: Sensor) -> Vec<Triple> {
    /// Keeps the search quick on a header of thousands of columns.
    const MAX_CHANNELS: usize = 96;
    let channels = meanings.iter().enumerate().filter_map(|(index, meaning)| match meaning {
        Meaning::Channel(channel) if channel.sensor == sensor => Some((index, channel)),
        _ => None,
    });
    let channels: Vec<(usize, &Channel)> = channels.take(MAX_CHANNELS).collect();
    let mut ranked = Vec::new();
    for &(x, channel) in channels.iter().filter(|(_, channel)| channel.axis == 0) {
        let sibling =
            |axis| channels.iter().find(|(_, other)| **other == Channel { axis, ..channel.clone() });
        if let (Some(&(y, _)), Some(&(z, _))) = (sibling(1), sibling(2)) {
            let rank = (is_g_force(&channel.stem), channel.scale.is_some(), !channel.stem.is_empty());
            ranked.push((rank, Triple { columns: [x, y, z], scale: channel.scale }));
        }
    }
    let best = ranked.iter().map(|(rank, _)| *rank).max();
    ranked.into_iter().filter(|(rank, _)| Some(*rank) == best).map(|(_, triple)| triple).collect()
}
