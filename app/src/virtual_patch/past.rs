//! Four made-up weeks for the demo's log: an office worker who slowly improves.

use fastrand::Rng;
use jiff::civil::Weekday;
use jiff::{ToSpan, ZonedDateTime};
use plumbline_core::log::{Bands, Content, Minute};
use plumbline_core::reading::Activity;

use crate::clock::reading_of;

const DAYS: i32 = 28;
const MINUTE_S: i64 = Minute::SECONDS as i64;

/// The records of one boot that ends at `now`, each with its second since that boot.
pub(super) fn made_up_past(now: &ZonedDateTime) -> Result<Vec<(u32, Content)>, jiff::Error> {
    let booted_s = now.start_of_day()?.checked_sub(DAYS.days())?.timestamp().as_second();
    let now_s = now.timestamp().as_second();
    let mut rng = Rng::with_seed(7);
    let mut records = Vec::new();
    for days_ago in (0..=DAYS).rev() {
        let midnight = now.start_of_day()?.checked_sub(days_ago.days())?;
        let midnight_s = midnight.timestamp().as_second();
        records.push(((midnight_s - booted_s) as u32, Content::Clock(reading_of(&midnight))));
        let mut start_s = midnight_s + rng.i64(7 * 60 + 15..8 * 60 + 30) * MINUTE_S;
        let mut end_s = midnight_s + rng.i64(20 * 60..22 * 60) * MINUTE_S;
        if days_ago == 0 {
            // Whatever the hour, today has something to show.
            (start_s, end_s) = (start_s.min(now_s - 180 * MINUTE_S).max(midnight_s), now_s - MINUTE_S);
        }
        if days_ago == 16 {
            // A day off, to show that it is not scored.
            continue;
        }
        let weekend = matches!(midnight.weekday(), Weekday::Saturday | Weekday::Sunday);
        let habit = 0.5 + 0.3 * (DAYS - days_ago) as f32 / DAYS as f32 + 0.1 * (rng.f32() - 0.5);
        let (mut at_s, mut bands) = (start_s, Bands::default());
        while at_s <= end_s {
            let afternoon = (15..18).contains(&((at_s - midnight_s) / 3600));
            let minutes = spell(&mut rng, weekend, if afternoon { habit - 0.2 } else { habit });
            for minute in minutes.into_iter().take(((end_s - at_s) / MINUTE_S + 1) as usize) {
                records.push(((at_s - booted_s) as u32, Content::Minute(minute)));
                add_tilts(&mut bands, &minute, (at_s / MINUTE_S % 2) as usize);
                at_s += MINUTE_S;
            }
        }
        records.extend(records.last().map(|&(last_s, _)| (last_s, Content::Bands(bands))));
    }
    Ok(records)
}

fn add_tilts(bands: &mut Bands, minute: &Minute, sway: usize) {
    let lying_s = minute.seconds_in(Activity::Lying);
    for (band, seconds) in
        [(sway, 60 - minute.poor_s - lying_s), (3 + sway, minute.poor_s), (Bands::COUNT - 1, lying_s)]
    {
        bands.pitch_s[band] = bands.pitch_s[band].saturating_add(seconds);
    }
    bands.roll_s[0] = bands.roll_s[0].saturating_add(60);
}

/// Some minutes of doing one thing. `habit` is the chance that a sit is upright.
fn spell(rng: &mut Rng, weekend: bool, habit: f32) -> Vec<Minute> {
    let (activity, length) = match rng.u32(0..100) {
        0 if weekend => (Activity::Running, 10..25),
        1..8 if weekend => (Activity::Lying, 15..40),
        8..30 => (Activity::Walking, if weekend { 4..16 } else { 3..10 }),
        30..44 => (Activity::Standing, 5..18),
        _ => (Activity::Sitting, 10..34),
    };
    let slouched = activity == Activity::Sitting && rng.f32() > habit;
    let length = rng.usize(length);
    let minute_at = |index: usize| {
        let mut minute = Minute::default();
        minute.activity_s[activity as usize] = 60;
        match activity {
            Activity::Walking => minute.steps = rng.u16(85..115),
            Activity::Running => minute.steps = rng.u16(150..170),
            Activity::Lying => {}
            _ => {
                minute.poor_s = if slouched { rng.u16(42..=60) } else { rng.u16(0..5) };
                minute.good_s = 60 - minute.poor_s;
                minute.slouches = u16::from(slouched && index.is_multiple_of(12));
                minute.buzzes = minute.slouches;
                minute.answered = u16::from(minute.buzzes > 0 && rng.f32() < habit + 0.1);
                minute.answer_s = minute.answered * rng.u16(2..(13.0 - 9.0 * habit) as u16);
            }
        }
        minute
    };
    (0..length).map(minute_at).collect()
}
