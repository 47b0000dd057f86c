//! Links with pain, on made-up diaries.

use fastrand::Rng;
use jiff::ToSpan;
use jiff::civil::date;
use plumbline::coach::pain::{Estimate, Habit, Links, describe, links};
use plumbline::history::DiaryEntry;
use plumbline_core::reading::Activity;

use crate::support::digest;

/// Noise of about unit size, of which each day keeps `carry` from the day before, on top of a drift.
fn series(rng: &mut Rng, days: usize, carry: f64, drift: f64) -> Vec<f64> {
    let mut level = 0.0;
    let next = |day| {
        level =
            carry * level + (1.0 - carry * carry).sqrt() * (2.0 * (rng.f64() + rng.f64() + rng.f64()) - 3.0);
        level + drift * (day as f64 / days as f64 - 0.5)
    };
    (0..days).map(next).collect()
}

/// Pain rises by `effect` points for each unit of slouching.
fn diary(seed: u64, days: usize, carry: f64, drift: f64, effect: f64) -> Links {
    let mut rng = Rng::with_seed(seed);
    let [sitting, slouching, walking, pain] = [(); 4].map(|()| series(&mut rng, days, carry, drift));
    let day = |at: usize| {
        let mut day = digest(date(2027, 1, 1) + (at as i32).days(), 1, 1.0);
        let seconds = |mean: f64, noise: f64| (mean * (1.0 + noise / 6.0)) as u32;
        let (sat_s, walked_s) = (seconds(25_000.0, sitting[at]), seconds(4000.0, walking[at]));
        day.totals.activity_s[Activity::Sitting as usize] = sat_s;
        day.totals.activity_s[Activity::Walking as usize] = walked_s;
        day.totals.activity_s[Activity::Standing as usize] = 60_000 - sat_s - walked_s;
        day.totals.poor_s = seconds(8000.0, slouching[at]);
        let pain = (5.0 + pain[at] + effect * slouching[at]).round().clamp(0.0, 10.0) as u8;
        (DiaryEntry { date: day.date, pain, note: String::new() }, day)
    };
    let (entries, days): (Vec<_>, Vec<_>) = (0..days).map(day).unzip();
    links(&entries, &days)
}

fn findings(links: Links) -> Vec<(Habit, Estimate)> {
    let Links::Weighed { links, .. } = links else { panic!("{links:?}") };
    links
        .into_iter()
        .filter_map(|(habit, estimate)| Some((habit, estimate.filter(Estimate::is_finding)?)))
        .collect()
}

#[test]
fn random_diaries_yield_no_finding_but_for_the_stated_one_in_a_hundred() {
    for (days, carry, drift) in
        [(21, 0.0, 0.0), (90, 0.0, 0.0), (30, 0.0, 4.0), (30, 0.8, 0.0), (120, 0.9, 3.0)]
    {
        let fooled =
            (0..1000).filter(|&seed| !findings(diary(seed, days, carry, drift, 0.0)).is_empty()).count();
        assert!(fooled <= 15, "{fooled} of 1000, with {days} days, carry {carry} and drift {drift}");
    }
}

#[test]
fn a_real_link_is_found_with_an_interval_that_holds_its_size() {
    // The quartiles of the slouching lie about 1.4 units apart.
    let is_right = |seed| match findings(diary(seed, 60, 0.3, 0.0, 1.0))[..] {
        [(Habit::Slouching, estimate)] => (estimate.low..estimate.high).contains(&1.4),
        _ => false,
    };
    let right = (0..200).filter(|&seed| is_right(seed)).count();
    assert!(right >= 180, "{right} of 200");
    let (habit, estimate) = findings(diary(1, 60, 0.0, 0.0, -1.0))[0];
    assert_eq!(describe(habit, Some(estimate)).0, "Less pain on days with more slouching");
}

#[test]
fn too_few_days_short_days_and_days_all_alike_say_so() {
    assert_eq!(diary(1, 20, 0.0, 0.0, 3.0), Links::NotEnoughDays { days: 20 });
    let month = |hours| -> (Vec<_>, Vec<_>) {
        let dates = date(2027, 1, 1).series(1.day()).take(30);
        dates
            .map(|date| (DiaryEntry { date, pain: 3, note: String::new() }, digest(date, hours, 0.5)))
            .unzip()
    };
    assert_eq!(links(&month(3).0, &month(3).1), Links::NotEnoughDays { days: 0 });
    assert_eq!(
        links(&month(8).0, &month(8).1),
        Links::Weighed { days: 30, links: Habit::ALL.map(|habit| (habit, None)) }
    );
}
