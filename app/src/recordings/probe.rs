//! Checks the first rows of a recording for a usable rate and for gravity, and settles unstated units.
//!
//! The units of time are a thousand times apart and those of acceleration nearly ten, so at most one
//! of each can fit.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use nalgebra::Vector3;

use super::columns::METRES_PER_S2_IN_G;
use super::error::Problem;
use super::limits::{MAX_RATE_HZ, MIN_RATE_HZ};
use super::table::{RawRow, Table};

/// Rows in which the sensor is not stuck: eight seconds' worth at the highest rate.
const LIVE_ROWS: usize = 4096;
const MAX_ROWS: usize = 65_536;
/// A sensor's clock is seldom exact, so 2% either way is allowed.
const RATE_HZ: RangeInclusive<f64> = MIN_RATE_HZ * 0.98..=MAX_RATE_HZ * 1.02;
const MIN_GRAVITY_G: f32 = 0.6;

pub struct Probe {
    /// The rows that were looked at, which are still to be delivered.
    pub rows: VecDeque<RawRow>,
    pub time_unit_s: f64,
    pub accel_unit_g: f32,
    /// `None` for a single sample.
    pub rate_hz: Option<f64>,
}

pub fn probe(table: &mut Table) -> Result<Probe, Problem> {
    let mut rows: Vec<RawRow> = Vec::new();
    let mut live = Vec::new();
    while live.len() < LIVE_ROWS && rows.len() < MAX_ROWS {
        let Some(row) = table.next_row()? else { break };
        if rows.last().is_none_or(|previous| previous.accel != row.accel) {
            live.push(Vector3::from(row.accel));
        }
        rows.push(row);
    }
    table.skipped.check_enough(rows.len() as u64)?;
    drop_spikes(&mut live);
    let timing = timing(&rows, table.time_unit_s());
    // Missing gravity is reported first, since no other fix would make such a file usable.
    let rate_hz = timing.as_ref().ok().and_then(|&(_, rate_hz)| rate_hz);
    let accel_unit_g = accel_unit_g(&live, rate_hz.unwrap_or(50.0).round() as usize, table.accel_unit_g())?;
    Ok(Probe { rows: rows.into(), time_unit_s: timing?.0, accel_unit_g, rate_hz })
}

/// One impossible sample would swamp the mean of its second.
fn drop_spikes(accel: &mut Vec<Vector3<f32>>) {
    let [_, usual, _] = quartiles(accel.iter().map(Vector3::norm));
    accel.retain(|sample| sample.norm() <= 16.0 * usual);
}

/// The unit of time in seconds, and the rate between gaps.
fn timing(rows: &[RawRow], stated_unit_s: Option<f64>) -> Result<(f64, Option<f64>), Problem> {
    let all_steps = || rows.windows(2).map(|pair| pair[1].time - pair[0].time);
    let mut steps: Vec<f64> = all_steps().filter(|&step| step > 0.0).collect();
    if rows.len() == 1 {
        return Ok((stated_unit_s.unwrap_or(1.0), None));
    }
    if all_steps().filter(|&step| step < 0.0).count() > steps.len() {
        let line = rows.windows(2).find(|pair| pair[1].time < pair[0].time).map_or(0, |pair| pair[1].line);
        return Err(Problem::TimeRunsBack { line });
    }
    steps.sort_unstable_by(f64::total_cmp);
    // Phones deliver samples in bursts, so a gap is measured against the longer of the usual steps.
    let longest_usual =
        5.0 * steps.get(steps.len().saturating_sub(1) * 95 / 100).ok_or(Problem::CoarseTime)?;
    let usual = &steps[..steps.partition_point(|&step| step <= longest_usual)];
    let rate_in = |unit_s: f64| usual.len() as f64 / (usual.iter().sum::<f64>() * unit_s);
    let fitting = || [1.0, 1e-3, 1e-6, 1e-9].into_iter().find(|&unit_s| RATE_HZ.contains(&rate_in(unit_s)));
    let unit_s = stated_unit_s.or_else(fitting).unwrap_or(1.0);
    match rate_in(unit_s) {
        rate_hz if RATE_HZ.contains(&rate_hz) => Ok((unit_s, Some(rate_hz))),
        rate_hz if rate_hz < MIN_RATE_HZ && steps.len() * 2 < rows.len() => Err(Problem::CoarseTime),
        rate_hz => Err(Problem::Rate { rate_hz }),
    }
}

/// Movement averages out over a second and gravity does not, so each second's mean should be near 1 g.
fn accel_unit_g(accel: &[Vector3<f32>], per_second: usize, stated: Option<f32>) -> Result<f32, Problem> {
    let mean_size =
        |second: &[Vector3<f32>]| (second.iter().sum::<Vector3<f32>>() / second.len() as f32).norm();
    let means = quartiles(accel.chunks(per_second).map(mean_size));
    let all_within = |sizes: [f32; 3], unit_g: f32, margin_g: f32| {
        sizes.iter().all(|size| (size * unit_g - 1.0).abs() <= margin_g)
    };
    let Some(unit_g) = stated else {
        // For a moment, movement alone can be a steady 1 m/s² and pass for 1 g.
        let long_enough = accel.len() >= 3 * per_second;
        let candidates = [Some(METRES_PER_S2_IN_G), long_enough.then_some(1.0)];
        let fitting = candidates.into_iter().flatten().find(|&unit_g| all_within(means, unit_g, 0.25));
        return fitting.ok_or(match means[1] {
            level_g @ ..MIN_GRAVITY_G => Problem::GravityRemovedByValues { level_g },
            level => Problem::UnknownUnit { level },
        });
    };
    match means[1] * unit_g {
        MIN_GRAVITY_G..=3.0 => Ok(unit_g),
        // A sensor that tumbles has a small mean, but each sample still measures 1 g.
        _ if all_within(quartiles(accel.iter().map(Vector3::norm)), unit_g, 0.15) => Ok(unit_g),
        level_g @ ..MIN_GRAVITY_G => Err(Problem::GravityRemovedByValues { level_g }),
        level_g => Err(Problem::WrongUnit { level_g }),
    }
}

/// Of at least one value.
fn quartiles(values: impl Iterator<Item = f32>) -> [f32; 3] {
    let mut values: Vec<f32> = values.collect();
    values.sort_unstable_by(f32::total_cmp);
    [1, 2, 3].map(|quarter| values[(values.len() - 1) * quarter / 4])
}
