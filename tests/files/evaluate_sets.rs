//! Each measure of `plumbline evaluate`, on simulated folders whose right answers are known.

use plumbline::wearer::Action;
use plumbline_core::sample::Sample;
use serde_json::Value;

use crate::support::{Folder, HEADER, act, csv, hold, plain_row, table};

/// Each file is its row of the index, without the file's name, and its text.
fn folder(files: &[(&str, String)]) -> Folder {
    let rows = files.iter().enumerate().map(|(n, (row, _))| format!("{n}.csv,{row}\n"));
    let index = format!("file,set,person,site,activity,steps\n{}", rows.collect::<String>());
    let folder = Folder::with("index.csv", index);
    files.iter().enumerate().for_each(|(n, (_, text))| folder.write(&format!("{n}.csv"), text));
    folder
}

fn evaluate(files: &[(&str, String)]) -> Value {
    folder(files).run("evaluate . --json", 0).json()
}

#[track_caller]
fn figure<'a>(evaluation: &'a Value, name: &str) -> &'a Value {
    let measures = evaluation["measures"].as_array().unwrap().iter();
    let mut figures = measures.flat_map(|measure| measure["figures"].as_array().unwrap());
    figures.find(|figure| figure["name"] == name).unwrap_or_else(|| panic!("no {name} in {evaluation}"))
}

#[track_caller]
fn value(evaluation: &Value, name: &str) -> f64 {
    figure(evaluation, name)["value"].as_f64().unwrap()
}

fn desk() -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut noisy = |g: f32| g + 0.01 * (random.f32() - 0.5);
    csv(&(0..1500).map(|n| Sample::new(n * 20, [0.0, 0.0, 1.0].map(&mut noisy))).collect::<Vec<_>>())
}

#[test]
fn steps_are_compared_with_the_index() {
    let walk = csv(&act(&[(Action::Walk, 30)]));
    let steps = Folder::with("a.csv", &walk).run("analyze a.csv --json", 0).json()["steps"].as_u64().unwrap();
    let [right, double] = [steps, 2 * steps].map(|steps| format!("gait,1,L5,walking,{steps}"));
    let evaluation = evaluate(&[(&right, walk.clone()), (&double, walk)]);
    assert_eq!(value(&evaluation, "steps.error_percent"), 25.0);
    assert_eq!(figure(&evaluation, "steps.error_percent")["met"], false);
}

#[test]
fn the_first_trial_calibrates_and_the_others_are_judged() {
    let pose = |action| csv(&hold(action, 8));
    let evaluation = evaluate(&[
        ("spine,1,T4,upright,", pose(Action::SitTall)),
        ("spine,1,T4,leaning_back,", pose(Action::LeanBack)),
        ("spine,1,T4,slouching,", pose(Action::Slouch)),
        ("spine,1,T4,upright,", pose(Action::SitTall)),
        ("spine,1,T4,slouching,", pose(Action::Slouch)),
        ("spine,1,T4,slouching,", pose(Action::SitTall)),
    ]);
    assert_eq!(figure(&evaluation, "slouch.T4.accuracy")["of"], "18 seconds");
    assert_eq!(["upright", "slouching"].map(|it| value(&evaluation, &format!("slouch.T4.{it}"))), [1.0, 0.5]);
}

#[test]
fn a_desk_is_found_and_would_count_against_a_person() {
    let evaluation = evaluate(&[
        ("broad,-,hand,mixed,", desk()),
        ("dsads,1,chest,sitting,", desk()),
        ("dsads,2,chest,sitting,", csv(&hold(Action::SitTall, 30))),
    ]);
    assert_eq!(value(&evaluation, "off_body.desk.found_in_10_minutes"), 1.0);
    assert_eq!(value(&evaluation, "off_body.dsads.people_lost"), 1.0);
    assert_eq!(value(&evaluation, "steps.an_hour_at_rest"), 0.0);
}

#[test]
fn a_walk_calibrates_the_same_persons_other_tasks() {
    let lying = csv(&hold(Action::LieDown, 12));
    let evaluation = evaluate(&[
        ("dsads,1,chest,walking,", csv(&hold(Action::Walk, 75))),
        ("dsads,1,chest,lying_back,", lying.clone()),
        ("dsads,2,chest,lying_back,", lying),
    ]);
    assert_eq!(value(&evaluation, "dsads.lying.recall"), 0.5, "the second person has no calibration");
    assert!(value(&evaluation, "dsads.walking.recall") > 0.95);
    assert_eq!(figure(&evaluation, "slip.dsads.worst_error_deg")["of"], "2 slips");
    assert!((1e-6..3.0).contains(&value(&evaluation, "slip.dsads.worst_error_deg")));
}

#[test]
fn transitions_and_a_flipped_patch_are_judged_by_the_labels() {
    let script = [(Action::Walk, 35), (Action::Stand, 10), (Action::SitTall, 15), (Action::Stand, 15)];
    let runs = [(20.0..35.0, "walking"), (45.0..48.0, "stand_to_sit"), (70.0..72.0, "sit_to_stand")];
    let text = table(&format!("{HEADER},label"), &act(&script), |t, accel| {
        let run = runs.iter().find(|(times_s, _)| times_s.contains(&t));
        format!("{},{}", plain_row(t, accel), run.map_or("", |(_, label)| label))
    });
    let evaluation = evaluate(&[("hapt,3,waist,mixed,", text)]);
    // The stand-up is labelled 10 s late, so its report falls in unlabelled time.
    let held_out = ["recall", "precision", "strict_precision"]
        .map(|name| value(&evaluation, &format!("transitions.held_out.{name}")));
    assert_eq!(held_out, [0.5, 1.0, 0.5]);
    assert_eq!(figure(&evaluation, "upside_down.accuracy")["of"], "15 seconds");
    assert_eq!(value(&evaluation, "upside_down.accuracy"), 1.0);
}

#[test]
fn a_drop_or_a_vanished_figure_fails_and_a_missed_target_is_only_printed() {
    let folder = folder(&[("gait,1,L5,walking,1000", csv(&act(&[(Action::Walk, 10)])))]);
    let run = |floors: &str, code| {
        folder.write("floors.json", format!(r#"{{"version": 1, "floors": {{{floors}}}}}"#));
        folder.run("evaluate . --floors floors.json", code)
    };
    let printed = run(r#""steps.error_percent": {"at_most": 100}"#, 0).out;
    assert!(printed.contains("MISSED at most 3") && printed.contains("skipped hapt"), "{printed}");
    run(r#""steps.error_percent": {"at_most": 50}"#, 1).assert_says(&["steps.error_percent", "at most 50"]);
    run(r#""states.macro_f1": {"at_least": 0}"#, 1).assert_says(&["states.macro_f1", "not measured"]);
    run("", 1).assert_says(&["floors.json", "no floor"]);
    run(r#""a": 1"#, 1).assert_says(&["floors.json", "at_least"]);
}
