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
    folder.write("index.csv", "set,file,person\nhapt,a.csv,1\ngait,not-read.csv,2\n");
    folder
}

#[test]
fn a_second_is_judged_by_the_label_at_its_end() {
    let states = &folder("sitting").run("evaluate . --min-f1 1 --json", 0).json()["states"];
    assert_eq!((&states["seconds"], &states["macro_f1"]), (&24.into(), &1.0.into()));
    assert_eq!(states["classes"][3]["called"], serde_json::json!([0, 0, 0, 6, 0]));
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
    folder.run("evaluate .", 1).assert_says(&["no file in the set hapt"]);
}
