//! What weeks and years do to a patch: flat batteries, drift, a full log, a reset, another version.

use plumbline::history::{Day, History};
use plumbline::link::Client;
use plumbline::virtual_patch::blank_flash;
use plumbline_core::storage::{LOG, SECTOR_BYTES};

use crate::faults::FaultyRadio;
use crate::support::{after_boot, clock, day, minutes, patch_with, resting, sync_through, synced};

const HOUR_S: u32 = 3600;
const DAY_S: u32 = 24 * HOUR_S;

fn spans_min(day: &Day) -> Vec<(u32, u32)> {
    day.timeline.iter().map(|stretch| (stretch.start_s / 60, stretch.end_s / 60)).collect()
}

#[tokio::test(start_paused = true)]
async fn h4_minutes_worn_after_a_flat_battery_get_their_times_once_the_patch_connects() {
    let before = after_boot(blank_flash(), &[clock(0, "2026-05-04T08:00+00:00[UTC]"), minutes(0, 60)]);
    let worn_again = after_boot(before.clone(), &[minutes(0, 90)]);
    let history = synced(&resting(worn_again)).await;
    assert_eq!((day(&history, "2026-05-04").totals.steps, day(&history, "2026-05-04").earlier), (60, None));

    let connected = after_boot(before, &[minutes(0, 90), clock(2 * HOUR_S, "2026-05-06T12:00+00:00[UTC]")]);
    sync_through(&mut FaultyRadio::new(&resting(connected)), &history).await.unwrap();
    let recovered = day(&history, "2026-05-06");
    assert_eq!((spans_min(&recovered), recovered.uncertain_minutes), (vec![(600, 690)], 0));
}

#[tokio::test(start_paused = true)]
async fn h4_boots_that_never_met_a_clock_are_kept_and_marked_uncertain() {
    let mut flash = blank_flash();
    for boot in [
        minutes(0, 30),
        minutes(600, 20),
        [minutes(0, 10), clock(HOUR_S, "2026-05-06T12:00+00:00[UTC]")].concat(),
    ] {
        flash = after_boot(flash, &[boot]);
    }
    let day = day(&synced(&resting(flash)).await, "2026-05-06");
    assert_eq!((day.totals.steps, day.uncertain_minutes, day.earlier), (60, 50, None));
    assert_eq!(spans_min(&day), [(600, 630), (640, 670)]);
}

#[tokio::test(start_paused = true)]
async fn h6_weeks_of_drift_are_shared_out_and_time_never_runs_backwards() {
    // Over 20 days the patch gains, or loses, 20 minutes: about 700 parts in a million.
    for (drift_min, each_day) in [(20, 1441), (-20, 1439)] {
        let uptime_min = (20 * 1440 + drift_min) as u32;
        let ends = clock(uptime_min * 60, "2026-05-21T00:00+00:00[UTC]");
        let history =
            synced(&patch_with(&[clock(0, "2026-05-01T00:00+00:00[UTC]"), minutes(0, uptime_min), ends]))
                .await;
        let days: Vec<Day> = (1..=21).map(|date| day(&history, &format!("2026-05-{date:02}"))).collect();
        assert_eq!(days.iter().map(|day| day.totals.steps).sum::<u32>(), uptime_min);
        assert_eq!(days[20].totals.steps, 0, "nothing is placed after the sync");
        for day in &days[..20] {
            assert!(day.totals.steps.abs_diff(each_day) <= 1 && day.uncertain_minutes == 0, "{}", day.date);
            assert!(day.hours.iter().all(|hour| hour.totals.steps.abs_diff(60) <= 1));
            assert_eq!(day.timeline.len(), 1);
        }
    }
}

#[tokio::test(start_paused = true)]
async fn h6_a_computer_with_a_wrong_clock_does_not_smear_the_minutes_over_years() {
    let records = [
        clock(0, "2001-01-01T00:00+00:00[UTC]"),
        minutes(0, 60),
        clock(HOUR_S, "2026-05-06T12:00+00:00[UTC]"),
    ];
    let day = day(&synced(&patch_with(&records)).await, "2026-05-06");
    assert_eq!((spans_min(&day), day.uncertain_minutes, day.earlier), (vec![(660, 720)], 60, None));
}

#[tokio::test(start_paused = true)]
async fn h7_a_log_that_filled_while_away_leaves_a_gap_that_is_shown() {
    let start = [clock(0, "2026-01-01T00:00+00:00[UTC]"), minutes(0, 100)];
    let seen = after_boot(blank_flash(), &start);
    let history = synced(&resting(seen.clone())).await;
    let away = [minutes(0, 80 * 1440), clock(80 * DAY_S, "2026-03-23T00:00+00:00[UTC]")];
    let kept =
        sync_through(&mut FaultyRadio::new(&resting(after_boot(seen, &away))), &history).await.unwrap() - 1;

    let resumed = day(&history, &day(&history, "2026-01-01").later.unwrap().to_string());
    assert!(resumed.lost_minutes > 0);
    assert_eq!(resumed.lost_minutes + kept, 80 * 1440);
    assert_eq!(history.audit().unwrap().lost_records, i64::from(resumed.lost_minutes));
    assert_eq!(day(&history, "2026-03-22").totals.steps, 1440);
}

#[tokio::test(start_paused = true)]
async fn h7_order_holds_past_the_49_days_at_which_milliseconds_wrap() {
    let wrap_s = u32::MAX / 1000;
    let records = [clock(wrap_s - HOUR_S, "2026-05-06T08:00+00:00[UTC]"), minutes(wrap_s - HOUR_S, 120)];
    assert_eq!(spans_min(&day(&synced(&patch_with(&records)).await, "2026-05-06")), [(480, 600)]);
}

#[tokio::test(start_paused = true)]
async fn h7_after_a_factory_reset_new_records_are_not_taken_for_old() {
    let patch = patch_with(&[clock(0, "2026-05-06T08:00+00:00[UTC]"), minutes(0, 100)]);
    let history = synced(&patch).await;
    let mut radio = FaultyRadio::new(&patch);
    Client::connect(&mut radio, "A").await.unwrap().factory_reset().await.unwrap();
    assert_eq!(sync_through(&mut radio, &History::in_memory().unwrap()).await.unwrap(), 0);

    let worn_again = [clock(0, "2026-05-06T14:00+00:00[UTC]"), minutes(0, 30)];
    let patch = resting(after_boot(patch.flash(), &worn_again));
    assert_eq!(sync_through(&mut FaultyRadio::new(&patch), &history).await.unwrap(), 31);
    assert_eq!(spans_min(&day(&history, "2026-05-06")), [(480, 580), (840, 870)]);
}

#[tokio::test(start_paused = true)]
async fn h7_numbers_that_a_damaged_patch_uses_again_are_new_records() {
    let mut flash = after_boot(blank_flash(), &[clock(0, "2026-05-06T00:00+00:00[UTC]"), minutes(0, 400)]);
    let history = synced(&resting(flash.clone())).await;
    flash.0[(LOG.start + SECTOR_BYTES) as usize] = 0;
    sync_through(&mut FaultyRadio::new(&resting(flash.clone())), &history).await.unwrap();
    let worn_again = after_boot(flash, &[clock(0, "2026-05-06T14:00+00:00[UTC]"), minutes(0, 30)]);
    sync_through(&mut FaultyRadio::new(&resting(worn_again)), &history).await.unwrap();
    assert_eq!(spans_min(&day(&history, "2026-05-06")), [(0, 400), (840, 870)]);
}
