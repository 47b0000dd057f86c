//! `orient`, `spine`, and replaying a person's folder.

use plumbline::engine::check_replay;
use plumbline::wearer::{Action, Mount, Wearer};
use plumbline_motion::spine::Site;

use crate::support::{Folder, csv, hold};

const SITES: [(u64, Site); 3] = [(1, Site::T1), (2, Site::T12), (3, Site::S1)];

/// Eight seconds of a pose, once the wearer has settled into it.
fn pose(action: Action, (seed, site): (u64, Site)) -> String {
    let (mut wearer, mut mount) = (Wearer::new(7), Mount::new(seed, site));
    wearer.ask(action);
    let samples: Vec<_> = (0..700).map(|_| mount.read(&wearer.next_moment(), Some(50.0))).skip(300).collect();
    let row = |(index, ([x, y, z], gyro)): (usize, ([f32; 3], Option<[f32; 3]>))| {
        let [a, b, c] = gyro.unwrap();
        format!("{},{x},{y},{z},{a},{b},{c}\n", index as f64 / 50.0)
    };
    ["time_s,ax_g,ay_g,az_g,gx_dps,gy_dps,gz_dps\n".to_owned()]
        .into_iter()
        .chain(samples.into_iter().enumerate().map(row))
        .collect()
}

fn person() -> Folder {
    let folder = Folder::with("notes.txt", "");
    for sensor @ (_, site) in SITES {
        for (name, action) in [
            ("upright", Action::Stand),
            ("leaning_back", Action::LeanBack),
            ("slouching", Action::Slouch),
            ("right", Action::BendRight),
        ] {
            folder.write(&format!("{name}-1.{site}.csv"), pose(action, sensor));
        }
        folder.run(
            &format!("calibrate --sit upright-1.{site}.csv --lean leaning_back-1.{site}.csv --output {site}"),
            0,
        );
    }
    folder
}

fn spine(pose: &str) -> String {
    format!(
        "spine --json {}",
        ["S1", "t1", "T12"]
            .map(|site| format!("--at {site} {pose}-1.{0}.csv {0}", site.to_uppercase()))
            .join(" ")
    )
}

#[test]
fn spine_gives_each_regions_curve_with_flexion_and_right_positive() {
    let folder = person();
    for (pose, field, expected) in [
        ("slouching", "thoracic_deg", 17.0),
        ("slouching", "lumbar_deg", 24.0),
        ("right", "side_deg", 24.0),
        ("right", "lumbar_side_deg", 8.0),
        ("right", "twist_deg", 0.0),
    ] {
        let printed = folder.run(&spine(pose), 0);
        printed.assert_says(&["twist drifts"]);
        let seconds = printed.seconds();
        assert_eq!((seconds.len(), &seconds[7]["t"]), (8, &7.into()));
        assert!(
            seconds.iter().all(|it| (it[field].as_f64().unwrap() - expected).abs() < 2.0),
            "{field}: {seconds:?}"
        );
    }
    assert!(folder.run(&spine("right").replace(" --json", ""), 0).out.contains("Side lean"));

    folder.write(
        "right-1.S1.csv",
        folder.text("right-1.S1.csv").lines().take(201).collect::<Vec<_>>().join("\n"),
    );
    let printed = folder.run(&spine("right"), 0);
    printed.assert_says(&["4 s lack a sensor"]);
    assert!(printed.seconds()[6]["lumbar_deg"].is_null() && printed.seconds()[6]["thoracic_deg"].is_number());
}

#[test]
fn spine_names_what_is_wrong() {
    let folder = person();
    folder.run("spine --at T13 upright-1.T1.csv T1", 2).assert_says(&["T13", "C1 to S5"]);
    folder.run("spine --at T1 upright-1.T1.csv T1 --at t1 upright-1.S1.csv S1", 2).assert_says(&["twice"]);
    folder.run("spine --at T1 upright-1.T1.csv notes.txt", 1).assert_says(&["not a calibration"]);
    folder.run("spine --at T1 gone.csv T1", 1).assert_says(&["gone.csv"]);
}

#[test]
fn orient_prints_a_row_for_every_row_and_never_looks_ahead() {
    let mut lines: Vec<String> = pose(Action::Slouch, SITES[0]).lines().map(String::from).collect();
    (lines[50], lines[400]) = ("0.98,,,,,,".into(), "7.98,,,,,,".into());
    let folder = Folder::with("whole.csv", lines.join("\n") + "\n");
    folder.write("half.csv", lines[..=200].join("\n") + "\n");
    for filter in ["wong", "sony", "marquez", "zhang", "vqf", "vqf-plus"] {
        let [whole, half] =
            ["whole", "half"].map(|name| folder.run(&format!("orient {name}.csv --filter {filter}"), 0).out);
        let rows: Vec<&str> = whole.lines().collect();
        assert_eq!((rows[0], rows.len(), rows[50]), ("qw,qx,qy,qz", 401, rows[49]));
        assert!(whole.starts_with(&half), "{filter}");
    }
    folder.run("orient whole.csv --filter madgwick", 2).assert_says(&["zhang"]);
    folder.write("plain.csv", csv(&hold(Action::Stand, 5)));
    folder.run("orient plain.csv", 0).assert_says(&["no gyroscope"]);
}

#[test]
fn a_persons_folder_can_be_replayed_and_any_other_is_refused() {
    let folder = person();
    assert_eq!(check_replay(folder.0.path()).unwrap(), [""; 0]);
    std::fs::remove_file(folder.0.path().join("leaning_back-1.S1.csv")).unwrap();
    folder.run("--replay .", 1).assert_says(&["S1 needs"]);
    Folder::with("notes.txt", "").run("--replay .", 1).assert_says(&["upright-1.T4.csv"]);
}
