//! `scan`, `sync` and `settings`, through the real binary.

use std::process::{Command, Output};

use serde_json::Value;
use tempfile::{TempDir, tempdir};

fn run(data: &TempDir, args: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_plumbline"));
    // Wherever this runs, no real Bluetooth and no real display are in reach.
    command.env("DBUS_SYSTEM_BUS_ADDRESS", format!("unix:path={}", data.path().join("no-bus").display()));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command.arg("--data-dir").arg(data.path()).args(args.split_whitespace()).output().unwrap()
}

fn json(data: &TempDir, args: &str) -> Value {
    let output = run(data, args);
    assert!(output.status.success(), "{output:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

fn failure(data: &TempDir, args: &str) -> (Option<i32>, String) {
    let output = run(data, args);
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn scan_and_sync_reach_the_demo_patch() {
    let data = tempdir().unwrap();
    assert_eq!(json(&data, "scan --demo --json")["name"], "Demo patch");
    assert!(json(&data, "sync --demo --json")["new_records"].as_u64().unwrap() > 28 * 10 * 60);
}

#[test]
fn a_setting_changed_in_one_run_is_there_in_the_next() {
    let data = tempdir().unwrap();
    let changed =
        json(&data, "settings --demo --intensity 35 --pattern rising --buzz off --test-buzz --json");
    assert_eq!(
        (&changed["intensity_percent"], &changed["pattern"], &changed["buzz"]),
        (&35.into(), &"rising".into(), &false.into())
    );
    assert_eq!(json(&data, "--demo settings --json"), changed);
}

#[test]
fn a_wrong_call_exits_2_and_names_the_limit() {
    let data = tempdir().unwrap();
    for (args, says) in [
        ("settings --demo --delay 301", "0..=300"),
        ("--speed 2", "--replay"),
        ("--demo --speed nan", "0.1 to 1000"),
        ("--demo --replay x", "--demo"),
    ] {
        let (code, message) = failure(&data, args);
        assert!(code == Some(2) && message.contains(says), "{args}: {message}");
    }
}

#[test]
fn a_replay_of_a_missing_file_names_it() {
    let (code, message) = failure(&tempdir().unwrap(), "--replay nowhere.csv");
    assert!(code == Some(1) && message.contains("nowhere.csv"), "{message}");
}

#[cfg(target_os = "linux")]
#[test]
fn l4_with_no_bluetooth_each_command_says_so_and_offers_the_demo() {
    let data = tempdir().unwrap();
    for command in ["scan", "sync", "settings"] {
        let (code, message) = failure(&data, command);
        assert!(
            code == Some(1) && message.contains("No Bluetooth adapter") && message.contains("--demo"),
            "{message}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_window_points_to_the_command_line() {
    let (code, message) = failure(&tempdir().unwrap(), "--demo");
    assert!(code == Some(1) && message.contains("display") && message.contains("--help"), "{message}");
}

#[test]
fn doctor_shows_the_database_the_adapter_and_the_patch() {
    let findings = json(&tempdir().unwrap(), "doctor --demo --json");
    assert_eq!(
        (&findings["database"]["format"], &findings["adapter"]["patches_heard"]),
        (&3.into(), &1.into())
    );
    assert_eq!(
        (&findings["patch"]["reset_reason"], &findings["patch"]["faults"]),
        (&"power_on".into(), &serde_json::json!({}))
    );
}

#[cfg(target_os = "linux")]
#[test]
fn doctor_names_every_fault_and_not_only_the_first() {
    let data = tempdir().unwrap();
    std::fs::write(data.path().join("history.sqlite3"), [0x5A; 8192]).unwrap();
    let output = run(&data, "doctor");
    let printed = String::from_utf8(output.stdout).unwrap();
    assert!(printed.contains("damaged") && printed.contains("No Bluetooth adapter"), "{printed}");
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn a_reset_needs_a_yes_and_then_erases_the_settings() {
    let data = tempdir().unwrap();
    json(&data, "settings --demo --intensity 35 --json");
    assert_eq!(failure(&data, "reset --demo").0, Some(2));
    assert_eq!(json(&data, "settings --demo --json")["intensity_percent"], 35);
    assert!(run(&data, "reset --demo --yes").status.success());
    assert_eq!(json(&data, "settings --demo --json")["intensity_percent"], 60);
}

#[test]
fn what_the_demo_saves_says_so_and_never_becomes_the_wearers_history() {
    let data = tempdir().unwrap();
    let report = run(&data, "--demo export --format report").stdout;
    assert!(String::from_utf8(report).unwrap().contains("From the demo"));
    let backup = data.path().join("demo.sqlite3");
    assert!(run(&data, &format!("--demo backup {}", backup.display())).status.success());
    let (code, message) = failure(&data, &format!("restore {}", backup.display()));
    assert!(code == Some(1) && message.contains("a demo or a replay"), "{message}");
    assert_eq!(json(&data, "export --format json").get("demo"), None);
    assert_eq!(json(&data, "--demo export --format json --to 2000-01-01")["demo"], true);
}
