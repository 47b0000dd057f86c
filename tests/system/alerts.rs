//! What interrupts the wearer, and the small files of the desktop.

use std::sync::mpsc::channel;
use std::time::Duration;

use plumbline::desktop::background::{Listener, call_back};
use plumbline::desktop::{Alert, Alerts, Appearance, Preferences};
use plumbline::engine::View;
use plumbline_core::live::{Battery, Hush, Live};
use proptest::prelude::*;
use tempfile::tempdir;

use crate::support::{folder, seeded};

fn after(alerts: &mut Alerts, change: impl FnOnce(&mut Live)) -> Vec<Alert> {
    let mut live = Live::default();
    change(&mut live);
    alerts.observe(&View { live: Some(live), ..View::default() })
}

#[test]
fn a_low_battery_is_told_once_for_each_charge() {
    let mut alerts = Alerts::default();
    let levels = [(16, false), (15, false), (17, false), (14, false), (14, true), (90, false), (15, false)];
    let told = levels.map(|(percent, charging)| {
        alerts.observe(&View::default());
        after(&mut alerts, |live| live.battery = Some(Battery { percent, charging })).len()
    });
    assert_eq!(told, [0, 1, 0, 0, 0, 0, 1]);
}

#[test]
fn only_a_new_buzz_chimes_and_a_reminder_is_told_unless_hushed() {
    let mut alerts = Alerts::default();
    let chimes = [7, 7, 8, 0].map(|count| after(&mut alerts, |live| live.buzz_count = count));
    assert_eq!(chimes, [vec![], vec![], vec![Alert::Chime], vec![]]);
    let told = [(true, Hush::None), (true, Hush::None), (false, Hush::None), (true, Hush::Snoozed)]
        .map(|state| after(&mut alerts, |live| (live.reminded, live.hush) = state).len());
    assert_eq!(told, [1, 0, 0, 0]);
}

#[test]
fn preferences_are_kept_and_a_newer_file_still_opens() {
    let data = tempdir().unwrap();
    let mut preferences = Preferences::load(&folder(data.path())).unwrap();
    (preferences.appearance, preferences.chime) = (Appearance::Dark, true);
    preferences.save(&folder(data.path())).unwrap();
    assert_eq!(Preferences::load(&folder(data.path())).unwrap(), preferences);
    std::fs::write(
        data.path().join("preferences.json"),
        r#"{"version": 2, "appearance": "sepia", "chime": true, "new": 1}"#,
    )
    .unwrap();
    let read = Preferences::load(&folder(data.path())).unwrap();
    assert_eq!((read.appearance, read.chime, read.notifications), (Appearance::System, true, true));
}

#[test]
fn a_second_start_calls_back_only_a_window_that_is_out_of_sight() {
    let (data, (called, calls)) = (tempdir().unwrap(), channel());
    assert!(!call_back(&folder(data.path())));
    let _listener = Listener::start(&folder(data.path()), move || called.send(()).unwrap()).unwrap();
    assert!(call_back(&folder(data.path())));
    calls.recv_timeout(Duration::from_secs(60)).unwrap();
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_preferences_file_gives_a_usable_zoom_or_an_error(zoom in any::<i32>().prop_map(|it| it % 70_000), tail in "[ -~]{0,4}") {
        let data = tempdir().unwrap();
        std::fs::write(data.path().join("preferences.json"), format!(r#"{{"zoom_percent": {zoom}}}{tail}"#)).unwrap();
        match Preferences::load(&folder(data.path())) {
            Ok(read) => prop_assert!((50..=250).contains(&read.zoom_percent)),
            Err(error) => prop_assert!(error.to_string().contains("preferences.json is damaged")),
        }
    }
}
