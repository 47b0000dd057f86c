//! One person's days, boiled down to what the cohort compares.

use plumbline_hub_api::{Age, CohortDay, Contribution, Work};
use serde::{Deserialize, Serialize};

pub const HABITS: [&str; 3] = ["sitting", "slouching", "walking"];
/// A shorter day says little about how it was spent.
const LEAST_WORN_S: u32 = 4 * 3600;
const LEAST_DAYS: usize = 10;
const RECENT_DAYS: u16 = 14;
const LEAST_RECENT_DAYS: usize = 5;
const LEAST_BUZZES: f64 = 10.0;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Traits {
    pub age: Age,
    pub work: Work,
    /// For each habit, the pain on days with more of it less that on days with less.
    pub differences: [Option<f64>; 3],
    /// These three are of the last two weeks.
    pub upright_percent: Option<f64>,
    pub steps: Option<f64>,
    pub answered_share: Option<f64>,
    pub delay_s: Option<u16>,
}

impl Traits {
    pub fn of(given: &Contribution) -> Self {
        let worn = || given.days.iter().filter(|day| day.worn_s >= LEAST_WORN_S);
        let recent: Vec<_> = worn().filter(|day| day.days_ago <= RECENT_DAYS).collect();
        let sum = |of: fn(&CohortDay) -> u32| recent.iter().map(|day| f64::from(of(day))).sum::<f64>();
        let ratio = |part: f64, whole: f64, least: f64| {
            (recent.len() >= LEAST_RECENT_DAYS && whole >= least).then(|| part / whole)
        };
        let habits: [fn(&CohortDay) -> u32; 3] = [|day| day.sitting_s, |day| day.poor_s, |day| day.walking_s];
        let difference = |habit: fn(&CohortDay) -> u32| {
            let point = |day: &CohortDay| {
                Some([day.days_ago.into(), f64::from(habit(day)) / f64::from(day.worn_s), day.pain?.into()])
            };
            difference(&worn().filter_map(point).collect::<Vec<_>>())
        };
        Self {
            age: given.age,
            work: given.work,
            differences: habits.map(difference),
            upright_percent: ratio(
                100.0 * sum(|day| day.good_s),
                sum(|day| day.good_s) + sum(|day| day.poor_s),
                1.0,
            ),
            steps: ratio(sum(|day| day.steps), recent.len() as f64, 1.0),
            answered_share: ratio(sum(|day| day.answered), sum(|day| day.buzzes), LEAST_BUZZES),
            delay_s: given.buzz.map(|buzz| buzz.delay_s),
        }
    }
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// Each day is its age, a habit's share and the pain. A steady trend is taken out of both first, or everyone who
/// mends while learning to sit up would show a link.
fn difference(days: &[[f64; 3]]) -> Option<f64> {
    let centred = |part: usize| {
        let values: Vec<f64> = days.iter().map(|day| day[part]).collect();
        let middle = mean(&values);
        values.iter().map(|value| value - middle).collect::<Vec<_>>()
    };
    let (time, dot) = (centred(0), |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>());
    let [habit, pain] = [1, 2].map(centred).map(|values| {
        let slope = dot(&values, &time) / dot(&time, &time).max(1e-9);
        values.iter().zip(&time).map(|(value, time)| value - slope * time).collect::<Vec<_>>()
    });
    let [more, less] = [1.0, -1.0].map(|sign| {
        habit.iter().zip(&pain).filter(|it| sign * it.0 > 1e-6).map(|it| *it.1).collect::<Vec<_>>()
    });
    (days.len() >= LEAST_DAYS && more.len().min(less.len()) >= 3).then(|| mean(&more) - mean(&less))
}
