//! `plumbline evaluate` on a folder whose right answers are known.

use crate::support::{Folder, HEADER, ROUTINE, act, plain_row, table};

/// The routine, with the settled part of each action labelled. Each run starts halfway through a second.
fn folder(sitting_label: &str) -> Folder {
    let runs = [(19.5, "upstairs"), (39.5, "standing"), (54.5, sitting_label), (114.5, "lying")];
    let text = table(&format!("{HEADER},label"), &act(ROUTINE), |t, accel| {
        let run = runs.iter().find(|(start_s, _)| (*start_s..start_s + 5.5).contains(&t));
        format!("{},{}", plain_row(t, accel), run.map_or("", |(_, label)| label))
    });
    let folder = Folder::with("a.csv", text);
    folder.write("index.csv", "set,file,person\nhapt,a.csv,1\nanother,not-read.csv,2\n");
    folder
}

#[test]
fn a_second_is_judged_by_the_label_at_its_end() {
    let states = &folder("sitting").run("evaluate . --min-f1 1 --json", 0).json()["measures"][0];
    let figure = &states["figures"][0];
    assert_eq!((&figure["of"], &figure["value"]), (&"24 seconds".into(), &1.0.into()));
    assert_eq!(states["matrices"][0]["classes"][3]["called"], serde_json::json!([0, 0, 0, 6, 0]));
}

#[test]
fn a_score_below_the_minimum_is_printed_and_fails() {
    let printed = folder("lying").run("evaluate . --min-f1 0.9", 1);
    assert!(printed.out.contains("macro F1 0.889"), "{}", printed.out);
    printed.assert_says(&["below"]);
}

#[test]
fn nothing_to_measure_is_a_failure() {
    let folder = folder("sitting");
    folder.run("evaluate elsewhere", 1).assert_says(&["index.csv"]);
    folder.write("a.csv", folder.text("a.csv").replace("label", "note"));
    folder.run("evaluate .", 1).assert_says(&["label column"]);
    folder.write("index.csv", "set,file\n");
    folder.run("evaluate .", 1).assert_says(&["nothing to measure"]);
}

#[test]
fn a_model_is_measured_alone_or_beside_the_others() {
    let evaluation = folder("sitting").run("evaluate . --model tilt --every-model --json", 0).json();
    let models = &evaluation["models"];
    assert_eq!((&evaluation["model"], &models["names"][0]), (&"tilt".into(), &"tilt".into()));
    let macro_f1 = &models["figures"][0]["values"];
    assert_eq!(macro_f1[0], evaluation["measures"][0]["figures"][0]["value"]);
    assert_eq!(macro_f1[4], 1.0);
}
