//! `motion` and `locate`.

use plumbline::analysis::motions_file;
use plumbline::wearer::Action::{self, Bow, LieDown, SitTall, Stand, Walk};
use plumbline::wearer::Wearer;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::Folder;

const LIBRARY_V1: &str = include_str!("motions-v1.json");
const BOW: [(Action, f32); 2] = [(Bow, 2.0), (Stand, 2.0)];

/// Each seed has its own pace, and its patch at its own angle. It starts once the person is standing.
fn performed(seed: u64, script: &[(Action, f32)]) -> String {
    let samples = Wearer::new(seed).perform(&[&[(Stand, 5.0)], script].concat());
    let rows = samples[200..].iter().map(|imu| {
        let ([x, y, z], [a, b, c]) = (imu.accel_g, imu.gyro_dps.unwrap());
        format!("{},{x},{y},{z},{a},{b},{c}\n", imu.time_s)
    });
    format!("time_s,ax_g,ay_g,az_g,gx_dps,gy_dps,gz_dps\n{}", rows.collect::<String>())
}

fn taught() -> Folder {
    let folder = Folder::with("bow.csv", performed(1, &BOW));
    folder.write("sit.csv", performed(1, &[(SitTall, 3.0), (Stand, 3.0)]));
    folder.run("motion learn bow bow.csv --library L", 0);
    folder.run("motion learn sit sit.csv --library L", 0);
    folder
}

#[test]
fn a_motion_is_matched_at_another_angle_and_an_unknown_one_matches_nothing() {
    let folder = taught();
    for (script, name) in [
        (&BOW[..], Some("bow")),
        (&[(SitTall, 8.0), (Stand, 3.0)], Some("sit")),
        (&[(Walk, 8.0)], None),
        (&[(LieDown, 8.0)], None),
        (&[(Stand, 5.0)], None),
    ] {
        folder.write("made.csv", performed(5, script));
        let found = folder.run("motion match made.csv --library L --json", 0).json();
        assert_eq!(found["motion"].as_str(), name, "{found}");
        assert!(found["distance"].is_f64());
    }
}

#[test]
fn repetitions_are_counted_among_other_things() {
    let folder = taught();
    folder.write(
        "set.csv",
        performed(6, &[&BOW.repeat(7)[..], &[(Walk, 30.0), (Stand, 3.0)], &BOW.repeat(3)].concat()),
    );
    let found = folder.run("motion count set.csv --library L --json", 0).json();
    assert_eq!(found["counts"], serde_json::json!({"bow": 10, "sit": 0}));
}

#[test]
fn what_cannot_be_learnt_is_refused_and_no_file_is_harmed() {
    let (folder, long_name) = (taught(), "x".repeat(41));
    let before = [folder.text("L"), folder.text("sit.csv")];
    folder.write("still.csv", performed(1, &[(Stand, 5.0)]));
    folder.write("long.csv", performed(1, &[(Walk, 200.0)]));
    folder.write("newer", LIBRARY_V1.replace("\"version\":1", "\"version\":2"));
    for (call, says) in [
        ("learn still still.csv --library L", "hardly moved"),
        ("learn long long.csv --library L", "one repetition"),
        (&format!("learn {long_name} bow.csv --library L"), "1 to 40"),
        ("learn bow bow.csv --library sit.csv", "not a motion library"),
        ("learn bow bow.csv --library newer", "newer Plumbline"),
        ("match bow.csv --library missing", "cannot read the motion library"),
        ("forget jump --library L", "no motion named"),
    ] {
        folder.run(&format!("motion {call}"), 1).assert_says(&[says]);
    }
    assert_eq!([folder.text("L"), folder.text("sit.csv")], before);
    folder.run("motion forget bow --library L", 0);
    assert_eq!(folder.run("motion list --library L", 0).out, "sit\n");
}

#[test]
fn a_library_of_version_1_still_matches() {
    let folder = Folder::with("L", LIBRARY_V1);
    folder.write("made.csv", performed(3, &BOW));
    assert_eq!(folder.run("motion match made.csv --library L --json", 0).json()["motion"], "bow");
}

#[test]
fn locate_names_a_place_for_each_walk_and_goes_on_past_a_file_without_one() {
    let folder = Folder::with("walk.csv", performed(1, &[(Walk, 20.0)]));
    folder.write("still.csv", performed(1, &[(Stand, 20.0)]));
    let printed = folder.run("locate still.csv walk.csv --json", 1);
    printed.assert_says(&["still.csv: found no steady walking"]);
    assert!(["waist", "chest"].contains(&printed.json()["location"].as_str().unwrap()), "{}", printed.out);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_library_is_refused_or_can_be_saved_and_used(at in 0..LIBRARY_V1.len(), cut in 0..4usize, put in "[-0-9e,\\[\\]\"{}]{0,4}") {
        let text = format!("{}{put}{}", &LIBRARY_V1[..at], LIBRARY_V1.get(at + cut..).unwrap_or(""));
        let folder = Folder::with("L", text);
        let path = folder.0.path().join("L");
        if let Ok(library) = motions_file::load(&path) {
            motions_file::save(&library, &path).unwrap();
            prop_assert_eq!(&motions_file::load(&path).unwrap(), &library);
            for example in library.examples() {
                prop_assert!(library.nearest(&example.signature).unwrap().is_same);
            }
        }
    }
}
