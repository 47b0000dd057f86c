//! Minutes land on the day and hour in which they were lived.

use jiff::tz::TimeZone;
use plumbline::history::Day;

use crate::support::{clock, day, minutes, patch_with, synced};

const HOUR_S: u32 = 3600;

fn clock_hours(day: &Day) -> Vec<i8> {
    day.hours.iter().map(|hour| hour.clock.hour()).collect()
}

#[tokio::test(start_paused = true)]
async fn h5_days_of_23_and_25_hours_add_up() {
    for (eve, date, hours, first_hours) in [
        ("2026-03-28T00:00+01:00[Europe/Berlin]", "2026-03-29", 23, [0, 1, 3, 4]),
        ("2026-10-24T00:00+02:00[Europe/Berlin]", "2026-10-25", 25, [0, 1, 2, 2]),
    ] {
        // The patch meets no computer while the clocks change.
        let history = synced(&patch_with(&[clock(0, eve), minutes(0, (24 + hours + 24) * 60)])).await;
        let changed = day(&history, date);
        assert_eq!(changed.totals.worn_s(), hours * HOUR_S);
        assert_eq!(changed.hours.len() as u32, hours);
        assert_eq!(clock_hours(&changed)[..4], first_hours);
        assert!(changed.hours.iter().all(|hour| hour.totals.worn_s() == HOUR_S));
        assert!(matches!(changed.timeline[..], [all] if (all.start_s, all.end_s) == (0, hours * HOUR_S)));
        for neighbour in [changed.earlier, changed.later] {
            assert_eq!(day(&history, &neighbour.unwrap().to_string()).totals.worn_s(), 24 * HOUR_S);
        }
    }
}

#[tokio::test(start_paused = true)]
async fn h5_a_flight_leaves_past_days_where_they_were_lived() {
    let at_home = [clock(0, "2026-06-01T00:00+01:00[Europe/London]"), minutes(0, 40 * 60)];
    let before = day(&synced(&patch_with(&at_home)).await, "2026-06-01");
    let landed =
        [clock(40 * HOUR_S, "2026-06-02T11:00-04:00[America/New_York]"), minutes(40 * HOUR_S, 37 * 60)];
    let history = synced(&patch_with(&[at_home.concat(), landed.concat()])).await;

    let new_york = TimeZone::get("America/New_York").unwrap();
    assert_eq!(history.day(before.date, &new_york).unwrap(), before);
    let flown = day(&history, "2026-06-02");
    assert_eq!((flown.hours.len(), flown.totals.worn_s()), (29, 29 * HOUR_S));
    assert_eq!(clock_hours(&flown)[14..18], [14, 15, 11, 12]);
    assert_eq!(day(&history, "2026-06-03").totals.worn_s(), 24 * HOUR_S);
}

#[tokio::test(start_paused = true)]
async fn time_not_worn_is_a_hole_in_the_timeline() {
    let history = synced(&patch_with(&[
        clock(0, "2026-06-01T08:00+00:00[UTC]"),
        minutes(0, 60),
        minutes(2 * HOUR_S, 30),
    ]))
    .await;
    let spans: Vec<_> =
        day(&history, "2026-06-01").timeline.iter().map(|it| (it.start_s / 60, it.end_s / 60)).collect();
    assert_eq!(spans, [(480, 540), (600, 630)]);
    let empty = day(&history, "2026-06-09");
    assert_eq!((empty.hours.len(), empty.totals.score(), empty.later), (24, None, None));
    assert_eq!(empty.earlier, "2026-06-01".parse().ok());
}
