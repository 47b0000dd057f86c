//! The mean and the distribution of each angle on each day of a programme.

use jiff::civil::Date;

use super::angles::{Angle, Angles};
use super::programme::{DayPlan, Programme, READING_S};
use crate::history::{History, HistoryError, SpineReading};

#[derive(Debug, Clone, PartialEq)]
pub struct Spread {
    pub readings: usize,
    pub mean_deg: f32,
    pub deviation_deg: f32,
    /// The share of readings in each band. The first and the last take in all that lies beyond them.
    pub shares: [f32; Self::BANDS],
}

impl Spread {
    pub const BAND_DEG: i32 = 5;
    pub const BANDS: usize = 16;

    pub fn band_from_deg(band: usize) -> i32 {
        -35 + band as i32 * Self::BAND_DEG
    }

    fn of(angles_deg: &[f32]) -> Option<Self> {
        let count = angles_deg.len() as f32;
        let mean_deg = angles_deg.iter().sum::<f32>() / count;
        let squares: f32 = angles_deg.iter().map(|angle_deg| (angle_deg - mean_deg).powi(2)).sum();
        let mut shares = [0.0; Self::BANDS];
        for angle_deg in angles_deg {
            let band = (angle_deg - Self::band_from_deg(0) as f32) / Self::BAND_DEG as f32;
            shares[(band as usize).min(Self::BANDS - 1)] += 1.0 / count;
        }
        (count > 0.0).then(|| Self {
            readings: angles_deg.len(),
            mean_deg,
            deviation_deg: (squares / (count - 1.0).max(1.0)).sqrt(),
            shares,
        })
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct DayReport {
    pub plan: DayPlan,
    /// Of its latest reading.
    pub date: Option<Date>,
    pub measured_s: u32,
    pub buzzes: u32,
    /// For each of [`Angle::ALL`].
    pub spreads: [Option<Spread>; 6],
}

impl DayReport {
    pub fn share_done(&self) -> f32 {
        self.measured_s as f32 / (f32::from(self.plan.minutes) * 60.0)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Report {
    pub programme: Programme,
    pub days: Vec<DayReport>,
}

impl Report {
    pub fn load(history: &History, programme: Programme) -> Result<Self, HistoryError> {
        let all = history.spine_readings(programme.number)?;
        let day = |(index, &plan): (u32, &DayPlan)| {
            let readings: Vec<&SpineReading> =
                all.iter().filter(|reading| reading.session == index).collect();
            let spread = |angle| {
                Spread::of(
                    &readings.iter().filter_map(|it| Angles(it.angles_deg).get(angle)).collect::<Vec<_>>(),
                )
            };
            DayReport {
                plan,
                date: readings.last().map(|reading| reading.date),
                measured_s: readings.len() as u32 * READING_S,
                buzzes: readings.iter().map(|reading| u32::from(reading.buzzes)).sum(),
                spreads: Angle::ALL.map(spread),
            }
        };
        Ok(Self { days: (0..).zip(&programme.schedule.days).map(day).collect(), programme })
    }

    /// The first day that is not finished.
    pub fn current(&self) -> Option<usize> {
        self.days.iter().position(|day| day.share_done() < 1.0)
    }

    /// How many days have readings. Those cannot be removed, nor their limits changed.
    pub fn begun(&self) -> usize {
        self.days.iter().take_while(|day| day.measured_s > 0).count()
    }
}
