//! A made-up diary, training, tests, exercises and a change by the coach, to go with the demo patch's made-up weeks.

use jiff::ToSpan;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use plumbline_motion::exercise::Signature;
use plumbline_motion::spine::{Reach, Site};

use crate::coach::Plan;
use crate::coach::adapt::{Change, Kind};
use crate::history::{DiaryEntry, History, HistoryError, SpineReading};
use crate::training::RangeResult;
use crate::wearer::{Action, Wearer};

const NOTES: [(i32, &str); 4] = [
    (2, "Fine until the evening."),
    (6, "Stiff after a long drive."),
    (13, "The chest stretch helps."),
    (24, "Sore between the shoulder blades."),
];

pub(super) fn write(history: &History, today: Date) -> anyhow::Result<()> {
    let mut rng = fastrand::Rng::with_seed(3);
    for days_ago in (1..=28).filter(|days_ago| days_ago % 9 != 0) {
        let note = NOTES.iter().find(|note| note.0 == days_ago).map_or("", |note| note.1).to_owned();
        let pain = 1 + days_ago as u8 / 8 + rng.u8(0..3);
        history.write_diary(&DiaryEntry { date: today.saturating_sub(days_ago.days()), pain, note })?;
    }
    write_spine(history, today, &mut rng)?;
    write_exercises(history, today, &mut rng)?;
    // Being recent, it also keeps the coach from changing what a newcomer is trying out.
    let why =
        "You were upright more of the time than the week before. You are ready for a closer watch.".into();
    let change = Change {
        date: today.saturating_sub(1.day()),
        kind: Kind::Sooner,
        from: 15,
        to: 10,
        why,
        undone_on: None,
    };
    Ok(Plan::edit(history, |plan| plan.record(change))?)
}

/// Three weekly tests, and the first two days of training.
fn write_spine(history: &History, today: Date, rng: &mut fastrand::Rng) -> Result<(), HistoryError> {
    for (days_ago, suppleness) in [(21, 0.74), (14, 0.83), (7, 0.9)] {
        let degrees = [44.0_f32, 20.0, 25.0, 23.0, 36.0, 39.0].map(|most| Some((most * suppleness).round()));
        let reach = Reach { span: [Site::T1, Site::S1], degrees };
        RangeResult { date: today.saturating_sub(days_ago.days()), reach }.add_to(history)?;
    }
    for (session, slouching) in [(0, 0.7), (1, 0.2)] {
        let date = today.saturating_sub((2 - session).days());
        let midnight_s = date.duration_since(Date::constant(1970, 1, 1)).as_secs();
        for index in 0..240 {
            let slump = if rng.f32() < slouching { 0.4 + 0.6 * rng.f32() } else { 0.0 };
            let [upper, lower, left, right] = [(); 4].map(|()| 6.0 * (rng.f32() + rng.f32() - 1.0));
            let (upper, lower) = (upper + 14.0 * slump, lower + 28.0 * slump);
            let angles_deg = [upper, lower, left, right, upper + 0.7 * lower, left + right].map(Some);
            let buzzes = u8::from(session == 1 && index % 40 == 9);
            let utc_s = midnight_s + 10 * 3600 + 30 * index;
            history.add_spine_reading(
                0,
                &SpineReading { session: session as u32, date, utc_s, buzzes, angles_deg },
            )?;
        }
    }
    Ok(())
}

/// Taught by another simulated person, whose patch is at another angle.
fn write_exercises(history: &History, today: Date, rng: &mut fastrand::Rng) -> anyhow::Result<()> {
    let samples = Wearer::new(2).perform(&[(Action::Stand, 4.0), (Action::Bow, 2.5), (Action::Stand, 2.5)]);
    history.edit_motions(|library| {
        library.learn("Bow", Signature::of(samples.into_iter().filter(|imu| imu.time_s > 3.5)))
    })?;
    for days_ago in [1, 2, 4, 5] {
        let at = today.saturating_sub(days_ago.days()).at(9, 0, 0, 0).to_zoned_datetime(TimeZone::system())?;
        (0..rng.u8(6..13)).try_for_each(|_| history.add_repetition("Bow", &at))?;
    }
    Ok(())
}
