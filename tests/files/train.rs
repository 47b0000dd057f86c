//! `plumbline train`, and the models and tables that `analyze` takes.

use plumbline::wearer::Action;
use plumbline_core::reading::Event;
use plumbline_core::transitions::Library;

use crate::support::{Folder, HEADER, ROUTINE, act, csv, hold, plain_row, table};

/// A folder in which lying down is listed as `activity`.
fn corpus(activity: &str) -> Folder {
    let index = format!(
        "set,file,person,site,activity\ndsads,walk.csv,p1,chest,walking\ndsads,lie.csv,p1,chest,{activity}\n\
         hapt,absent.csv,1,waist,walking\n"
    );
    let folder = Folder::with("index.csv", index);
    folder.write("walk.csv", csv(&hold(Action::Walk, 30)));
    folder.write("lie.csv", csv(&hold(Action::LieDown, 30)));
    folder.write("day.csv", csv(&act(ROUTINE)));
    folder
}

fn last_state(folder: &Folder, tables: &str) -> serde_json::Value {
    let printed = folder.run(&format!("analyze day.csv --json --model statistical --tables {tables}"), 0);
    printed.seconds().last().unwrap()["state"].clone()
}

#[test]
fn fitting_repeats_and_the_tables_decide_the_state() {
    let folder = corpus("rowing");
    let [first, second] = ["a", "b"].map(|name| {
        folder.run(&format!("train . --output {name}"), 0);
        std::fs::read(folder.0.path().join(name)).unwrap()
    });
    assert_eq!(first, second);
    assert_eq!(last_state(&folder, "a"), "other");
    folder.run("train . --leave-out dsads --output c", 1).assert_says(&["nothing to fit"]);
}

#[test]
fn tailoring_teaches_the_tables_a_state() {
    let folder = corpus("unlisted");
    folder.run("train . --output plain", 0);
    assert_eq!(last_state(&folder, "plain"), "walking");
    let lying = hold(Action::LieDown, 30);
    folder.write("own.csv", table(&format!("{HEADER},label"), &lying, |t, g| plain_row(t, g) + ",lying"));
    folder.run("train --tailor own.csv --output own", 1).assert_says(&["no walking", "--calibration"]);
    folder.run("train --tailor walk.csv --output own", 1).assert_says(&["walk.csv", "label"]);
    folder.run("calibrate --walk walk.csv --output cal", 0);
    let sent =
        folder.run("train --tables plain --tailor own.csv --calibration cal --output own --send --demo", 0);
    assert!(sent.out.contains("saved the tables on the patch"), "{}", sent.out);
    assert_eq!(last_state(&folder, "own"), "lying");
}

#[test]
fn each_model_names_the_state_its_own_way() {
    let folder = Folder::with("day.csv", csv(&act(ROUTINE)));
    for (model, walk) in
        [("tilt", "standing"), ("rules", "walking"), ("library", "walking"), ("arbiter", "walking")]
    {
        let seconds = folder.run(&format!("analyze day.csv --json --model {model}"), 0).seconds();
        let (walking, lying) = (&seconds[20], seconds.last().unwrap());
        assert_eq!(
            [&walking["state"], &lying["state"], &lying["lying_side"]],
            [walk, "lying", "back"],
            "{model}"
        );
    }
    folder.run("analyze day.csv --model oracle", 2).assert_says(&["statistical"]);
    folder
        .run("analyze day.csv --tables day.csv", 1)
        .assert_says(&["not Plumbline's tables", "plumbline train"]);
}

#[test]
fn the_library_is_fitted_to_the_chairs_of_sisfall() {
    let index = "set,file,person,site,activity\nsisfall,walk.csv,SA01,waist,D01\n\
                 sisfall,chair.csv,SA01,waist,D07\nsisfall,absent.csv,SA03,waist,D01\n";
    let folder = Folder::with("index.csv", index);
    folder.write("walk.csv", csv(&hold(Action::Walk, 30)));
    folder.write("chair.csv", csv(&hold(Action::Stand, 10)));
    folder.run("train . --library a", 1).assert_says(&["no chair"]);
    folder.write("chair.csv", csv(&act(&[(Action::Stand, 6), (Action::SitTall, 8), (Action::Stand, 8)])));
    folder.run("train . --library a", 0);
    let bytes = std::fs::read(folder.0.path().join("a")).unwrap();
    let chairs = Library::from_bytes(&bytes).unwrap().templates().filter(|it| it.event != Event::Other);
    let middles: Vec<_> = chairs.map(|it| (it.event, it.shape.0[8].signum())).collect();
    assert_eq!(middles, [(Event::SitDown, -1), (Event::StandUp, 1)]);
}
