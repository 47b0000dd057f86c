//! A made-up diary and one change by the coach, to go with the demo patch's made-up weeks.

use jiff::ToSpan;
use jiff::civil::Date;

use crate::coach::Plan;
use crate::coach::adapt::{Change, Kind};
use crate::history::{DiaryEntry, History, HistoryError};

const NOTES: [(i32, &str); 4] = [
    (2, "Fine until the evening."),
    (6, "Stiff after a long drive."),
    (13, "The chest stretch helps."),
    (24, "Sore between the shoulder blades."),
];

pub(super) fn write(history: &History, today: Date) -> Result<(), HistoryError> {
    let mut rng = fastrand::Rng::with_seed(3);
    for days_ago in (1..=28).filter(|days_ago| days_ago % 9 != 0) {
        let note = NOTES.iter().find(|note| note.0 == days_ago).map_or("", |note| note.1).to_owned();
        let pain = 1 + days_ago as u8 / 8 + rng.u8(0..3);
        history.write_diary(&DiaryEntry { date: today.saturating_sub(days_ago.days()), pain, note })?;
    }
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
    Plan::edit(history, |plan| plan.record(change))
}
