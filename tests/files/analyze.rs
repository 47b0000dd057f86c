//! `plumbline analyze` on sound recordings, and on those with local faults.

use std::process::Stdio;

use plumbline::analysis::survey;
use plumbline::wearer::Action;
use plumbline_core::settings::Settings;
use serde_json::Value;

use crate::support::{Folder, ROUTINE, act, csv, gzip, hold};

/// A folder with the routine as `day.csv`, and its calibration as `cal`.
fn calibrated() -> Folder {
    let folder = Folder::with("day.csv", csv(&act(ROUTINE)));
    folder.run("calibrate --walk day.csv --output cal", 0);
    folder
}

#[test]
fn a_routine_is_followed_second_by_second() {
    let printed = Folder::with("day.csv.gz", gzip(csv(&act(ROUTINE)))).run("analyze day.csv.gz --json", 0);
    assert_eq!(printed.err, "");
    let (report, seconds) = (printed.json(), printed.seconds());
    assert_eq!((report["duration_s"].as_f64(), seconds.len()), (Some(120.0), 120));
    assert!((50..80).contains(&report["steps"].as_u64().unwrap()));
    assert!(seconds.iter().enumerate().all(|(t, second)| second["t"] == t && second["tilt_deg"].is_number()));
    for (t, state, quality) in [
        (30, "walking", None),
        (44, "standing", Some("good")),
        (59, "sitting", Some("good")),
        (99, "sitting", Some("poor")),
        (119, "lying", None),
    ] {
        assert_eq!(
            (seconds[t]["state"].as_str(), seconds[t]["quality"].as_str()),
            (Some(state), quality),
            "{t}"
        );
    }
    assert!(seconds[99]["tilt_deg"].as_f64().unwrap() > 10.0);
    let buzz = report["events"].as_array().unwrap().iter().find(|event| event["kind"] == "buzz").unwrap();
    let due_s = 60.0 + f64::from(Settings::default().delay_s);
    assert!((due_s..due_s + 5.0).contains(&buzz["t"].as_f64().unwrap()), "{buzz}");
}

#[test]
fn the_default_is_a_summary_in_words() {
    let out = calibrated().run("analyze day.csv", 0).out;
    assert!(
        ["day.csv", "2 min 0 s", "walking", "% good", "steps"].iter().all(|it| out.contains(it)),
        "{out}"
    );
}

#[test]
fn with_a_calibration_no_second_depends_on_later_samples() {
    let folder = calibrated();
    let whole = folder.run("analyze day.csv --calibration cal --json", 0).seconds();
    for rows in [50, 1234, 2400, 3149] {
        folder.write("start.csv", csv(&act(ROUTINE)[..rows]));
        assert_eq!(folder.run("analyze start.csv --calibration cal --json", 0).seconds(), whole[..rows / 50]);
    }
}

#[test]
fn a_recording_that_starts_at_rest_is_judged_within_three_seconds() {
    let folder = calibrated();
    folder.write("rest.csv", csv(&hold(Action::Slouch, 3)));
    assert_eq!(folder.run("analyze rest.csv --calibration cal --json", 0).seconds()[2]["quality"], "poor");
}

#[test]
fn without_walking_it_warns_and_invents_no_posture() {
    let printed = Folder::with("rest.csv", csv(&hold(Action::SitTall, 30))).run("analyze rest.csv --json", 0);
    printed.assert_says(&["warning: rest.csv", "no walking"]);
    assert_eq!((&printed.json()["duration_s"], &printed.json()["steps"]), (&30.0.into(), &0.into()));
    assert!(printed.seconds().iter().all(|it| it["tilt_deg"].is_null() && it["quality"].is_null()));
}

#[test]
fn a_gap_stays_a_gap() {
    let mut samples = act(ROUTINE);
    samples.retain(|sample| !(70_000..85_000).contains(&sample.time_ms));
    let printed = Folder::with("gap.csv", csv(&samples)).run("analyze gap.csv --json", 0);
    printed.assert_says(&["15 s without samples"]);
    let seconds = printed.seconds();
    assert!(seconds[70..85].iter().all(|it| it["state"] == "unknown" && it["quality"].is_null()));
    assert_eq!((&seconds[69]["state"], &seconds[119]["state"]), (&"sitting".into(), &"lying".into()));
}

#[test]
fn a_stuck_sensor_is_reported_and_the_rest_is_analysed() {
    let mut samples = act(&[(Action::SitTall, 120), (Action::Walk, 30)]);
    samples[..100 * 50].iter_mut().for_each(|sample| sample.accel_g = [0.0; 3]);
    let printed = Folder::with("stuck.csv", csv(&samples)).run("analyze stuck.csv --json", 0);
    printed.assert_says(&["sensor fault"]);
    let seconds = printed.seconds();
    assert!(seconds[60..99].iter().all(|it| it["state"] == "unknown" && it["quality"].is_null()));
    assert_eq!(seconds[145]["state"], "walking");
}

#[test]
fn several_files_print_in_order_and_a_bad_one_loses_no_other() {
    let folder = calibrated();
    folder.write("short.csv", csv(&hold(Action::Stand, 2)));
    let printed = folder.run("analyze day.csv missing.csv short.csv day.csv --calibration cal --json", 1);
    printed.assert_says(&["missing.csv: no such file", "1 of 4"]);
    let duration_s = |line| serde_json::from_str::<Value>(line).unwrap()["duration_s"].as_f64().unwrap();
    assert_eq!(printed.out.lines().map(duration_s).collect::<Vec<_>>(), [120.0, 2.0, 120.0]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = calibrated();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output =
        folder.command("analyze day.csv --json").stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn a_survey_reads_to_the_end() {
    let text = csv(&act(ROUTINE));
    let folder = Folder::with("day.csv", &text);
    let path = folder.0.path().join("day.csv");
    let found = survey(&path).unwrap();
    assert_eq!((found.duration_ms, found.calibration.is_some(), found.warnings), (120_000, true, vec![]));
    folder.write("day.csv", text + "120.0,0.1");
    assert!(survey(&path).unwrap_err().to_string().contains("truncated"));
}
