//! How pain relates to sitting, slouching and walking on the same day. It finds links, never causes.
//!
//! Each link is a least-squares slope. Three things keep chance from passing for a finding: a steady trend
//! is taken out of both sides first, days that resemble the day before count for less, and the interval is
//! wide enough for all three links together.

use plumbline_core::reading::Activity;

use crate::history::{DiaryEntry, Digest, Totals};
use crate::words;

pub const WINDOW_DAYS: i32 = 180;
pub const LEAST_DAYS: usize = 21;
/// A shorter day says little about how it was spent.
pub const LEAST_WORN_S: u32 = 4 * 3600;
/// Of a 99.8% interval, so that chance gives some finding among the three at most about once in a hundred diaries.
const Z: f64 = 3.09;
const LEAST_FREEDOM: f64 = 3.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Habit {
    Sitting,
    Slouching,
    Walking,
}

impl Habit {
    pub const ALL: [Self; 3] = [Self::Sitting, Self::Slouching, Self::Walking];

    pub fn name(self) -> &'static str {
        ["sitting", "slouching", "walking"][self as usize]
    }

    /// As a share of the time worn, so that wearing it for longer is no habit.
    fn share(self, totals: &Totals) -> f64 {
        let seconds = match self {
            Self::Sitting => totals.seconds_in(Activity::Sitting),
            Self::Slouching => totals.poor_s,
            Self::Walking => totals.seconds_in(Activity::Walking),
        };
        f64::from(seconds) / f64::from(totals.worn_s())
    }
}

/// Points of pain on a day with much of a habit, less those on a day with little: its upper and lower quartiles.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    pub points: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub fn is_finding(&self) -> bool {
        self.low > 0.0 || self.high < 0.0
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Links {
    NotEnoughDays {
        days: usize,
    },
    /// A habit has no estimate if it or the pain hardly varied, or varied too slowly to tell.
    Weighed {
        days: usize,
        links: [(Habit, Option<Estimate>); 3],
    },
}

pub const CAUTION: &str =
    "A link is not a cause. Pain can change how you move, and work, sleep or weekends can change both.";

/// A headline, and what lies behind it.
pub fn describe(habit: Habit, estimate: Option<Estimate>) -> (String, String) {
    let name = habit.name();
    let Some(estimate @ Estimate { points, low, high }) = estimate else {
        return (
            format!("Nothing to say about {name} yet"),
            "Your days have been too alike to compare.".into(),
        );
    };
    let headline = match estimate.is_finding() {
        true if points > 0.0 => format!("More pain on days with more {name}"),
        true => format!("Less pain on days with more {name}"),
        false => format!("No clear link with {name}"),
    };
    let [points, low, high] = [points, low, high].map(words::signed);
    (
        headline,
        format!(
            "Days with much against days with little: {points} points, and anything from {low} to {high} fits."
        ),
    )
}

/// Both lists are in order of date.
pub fn links(diary: &[DiaryEntry], days: &[Digest]) -> Links {
    let worn_on = |entry: &DiaryEntry| {
        let day = &days[days.binary_search_by_key(&entry.date, |day| day.date).ok()?];
        (day.totals.worn_s() >= LEAST_WORN_S).then_some((f64::from(entry.pain), day))
    };
    let (pain, days): (Vec<f64>, Vec<&Digest>) = diary.iter().filter_map(worn_on).unzip();
    if days.len() < LEAST_DAYS {
        return Links::NotEnoughDays { days: days.len() };
    }
    let time: Vec<f64> =
        days.iter().map(|day| day.date.duration_since(days[0].date).as_hours() as f64).collect();
    let link = |habit: Habit| {
        let shares: Vec<f64> = days.iter().map(|day| habit.share(&day.totals)).collect();
        (habit, estimate(&without_trend(&shares, &time), &without_trend(&pain, &time)))
    };
    Links::Weighed { days: days.len(), links: Habit::ALL.map(link) }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn centred(values: &[f64]) -> Vec<f64> {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter().map(|value| value - mean).collect()
}

fn without_trend(values: &[f64], time: &[f64]) -> Vec<f64> {
    let (values, time) = (centred(values), centred(time));
    let slope = dot(&values, &time) / dot(&time, &time);
    values.iter().zip(time).map(|(value, time)| value - slope * time).collect()
}

fn estimate(habit: &[f64], pain: &[f64]) -> Option<Estimate> {
    let (count, habit_power, pain_power) = (habit.len() as f64, dot(habit, habit), dot(pain, pain));
    if habit_power.min(pain_power) < 1e-9 {
        return None;
    }
    // How like the day before each day is. A short series understates that, which the last term makes up.
    let carry = |values: &[f64], power: f64| {
        let seen = dot(values, &values[1..]) / power;
        (seen + (2.0 + 4.0 * seen) / count).clamp(0.0, 1.0)
    };
    let shared = carry(habit, habit_power) * carry(pain, pain_power);
    let freedom = count * (1.0 - shared) / (1.0 + shared) - 3.0;
    if freedom < LEAST_FREEDOM {
        return None;
    }
    let slope = dot(habit, pain) / habit_power;
    let error = ((pain_power / habit_power - slope * slope).max(0.0) / freedom).sqrt();
    let mut sorted = habit.to_vec();
    sorted.sort_by(f64::total_cmp);
    let spread = sorted[3 * sorted.len() / 4] - sorted[sorted.len() / 4];
    let margin = student_t(freedom) * error;
    Some(Estimate { points: slope * spread, low: (slope - margin) * spread, high: (slope + margin) * spread })
}

/// The t quantile that matches [`Z`], by the Cornish-Fisher series.
fn student_t(freedom: f64) -> f64 {
    let z = |power| Z.powi(power);
    Z + (z(3) + Z) / (4.0 * freedom)
        + (5.0 * z(5) + 16.0 * z(3) + 3.0 * Z) / (96.0 * freedom.powi(2))
        + (3.0 * z(7) + 19.0 * z(5) + 17.0 * z(3) - 15.0 * Z) / (384.0 * freedom.powi(3))
}
