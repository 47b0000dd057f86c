//! `plumbline calibrate`, and the file that it writes.

use plumbline::analysis::calibration_file;
use plumbline::wearer::Action;
use plumbline_core::calibration::Placement;

use crate::support::{Folder, csv, hold};

const GOLDEN: &str = include_str!("calibration-v1.json");

/// The shortest recordings that are promised to be enough.
fn poses() -> Folder {
    let folder = Folder::with("walk.csv", csv(&hold(Action::Walk, 10)));
    for (name, action) in
        [("sit.csv", Action::SitTall), ("lean.csv", Action::LeanBack), ("slouch.csv", Action::Slouch)]
    {
        folder.write(name, csv(&hold(action, 5)));
    }
    folder
}

#[test]
fn a_walk_or_a_sit_with_a_lean_is_enough() {
    let folder = poses();
    for from in ["--walk walk.csv", "--sit sit.csv --lean lean.csv --slouch slouch.csv --placement neck"] {
        assert_eq!(folder.run(&format!("calibrate {from} --output cal"), 0).err, "");
        let last =
            |file| folder.run(&format!("analyze {file} --calibration cal --json"), 0).seconds().remove(4);
        assert_eq!(
            (&last("sit.csv")["quality"], &last("slouch.csv")["quality"]),
            (&"good".into(), &"poor".into())
        );
        assert!(last("lean.csv")["tilt_deg"].as_f64().unwrap() < -10.0);
    }
    let summary = calibration_file::load(&folder.0.path().join("cal")).unwrap().summary();
    assert_eq!((summary.placement, summary.has_slouch), (Placement::Neck, true));
}

#[test]
fn poses_too_close_to_upright_warn_and_still_calibrate() {
    let folder = poses();
    let printed = folder.run("calibrate --sit sit.csv --lean sit.csv --slouch sit.csv --output cal", 0);
    printed.assert_says(&["warning: the lean", "warning: the slouch"]);
    assert_eq!(folder.run("analyze sit.csv --calibration cal --json", 0).seconds()[4]["quality"], "good");
}

#[test]
fn a_failure_names_its_file_and_overwrites_nothing() {
    let folder = poses();
    folder.write("cal", GOLDEN);
    folder.run("calibrate --walk sit.csv --output cal", 1).assert_says(&["sit.csv", "walking"]);
    folder
        .run("calibrate --sit walk.csv --lean lean.csv --output cal", 1)
        .assert_says(&["walk.csv", "stillness"]);
    assert_eq!(folder.text("cal"), GOLDEN);
    folder.run("calibrate --walk walk.csv --output ./walk.csv", 1).assert_says(&["would be lost"]);
    folder
        .run("calibrate --walk walk.csv --output nowhere/cal", 1)
        .assert_says(&["nowhere/cal", "cannot save"]);
}

#[test]
fn too_few_recordings_are_a_wrong_call() {
    let folder = poses();
    folder.run("calibrate --sit sit.csv --output cal", 2).assert_says(&["--lean"]);
    folder.run("calibrate --lean lean.csv --output cal", 2).assert_says(&["--sit"]);
}

#[test]
fn the_golden_file_is_read_and_written_unchanged() {
    let folder = Folder::with("old", GOLDEN);
    let calibration = calibration_file::load(&folder.0.path().join("old")).unwrap();
    assert_eq!(calibration.summary().placement, Placement::UpperBack);
    calibration_file::save(&calibration, &folder.0.path().join("new")).unwrap();
    assert!(folder.text("new").lines().eq(GOLDEN.lines()));
}

#[test]
fn a_newer_damaged_or_missing_calibration_is_explained() {
    let folder = poses();
    let analyze = || folder.run("analyze sit.csv --calibration my.cal", 1);
    analyze().assert_says(&["my.cal", "cannot read"]);
    for (text, cause) in [
        (r#"{"format": "plumbline-calibration", "version": 2, "shape": "new"}"#, "newer"),
        (&GOLDEN[..100], "damaged"),
        (&GOLDEN.replace("0.8", "8.0"), "damaged"),
        ("time_s,ax_g", "not a calibration"),
    ] {
        folder.write("my.cal", text);
        analyze().assert_says(&["my.cal", cause]);
    }
}
