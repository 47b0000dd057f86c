//! The command line, stopping, and the database's versions.

use std::process::Command;

use plumbline_hub_api::{PersonalCopy, Tie};

use crate::database::Database;
use crate::support::{Hub, program, summary};

fn execute(database: &Database, sql: &str) {
    if database.url.starts_with("postgres") {
        assert!(Command::new("psql").args([&database.url, "-qc", sql]).status().unwrap().success());
    } else {
        rusqlite::Connection::open(&database.url).unwrap().execute_batch(sql).unwrap();
    }
}

#[track_caller]
fn refusal(database: &str, arguments: &[&str]) -> String {
    let output = program(database).args(arguments).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn the_operator_lists_revokes_readmits_and_deletes() {
    let mut hub = Hub::start();
    let ada = hub.join("Ada");
    let id = ada.id.to_string();
    assert_eq!(hub.says(&["accounts"]), format!("{id}  1  Ada"));
    let way_back = hub.says(&["revoke", &id]);
    assert_eq!(ada.call("GET", "/v1/circle", ()).0, 401);
    assert_eq!(hub.join_with(&way_back, "").unwrap().id, ada.id);
    hub.says(&["delete", &id]);
    assert_eq!(hub.says(&["accounts"]), "");
    assert!(refusal(&hub.database.url, &["delete", &id]).contains("no such account"));
    assert!(refusal(&hub.database.url, &["--listen", &ada.address]).contains("cannot listen"));
}

#[cfg(unix)]
#[test]
fn told_to_stop_it_says_goodbye_to_its_sockets_and_exits_cleanly() {
    let mut hub = Hub::start();
    let ada = hub.join("Ada");
    let mut socket = ada.socket();
    let process = hub.processes.iter_mut().find(|it| it.address == ada.address).unwrap();
    Command::new("sh").args(["-c", &format!("kill {}", process.child.id())]).status().unwrap();
    assert_eq!(socket.heard(), Err("the hub is stopping".into()));
    assert!(process.child.wait().unwrap().success());
}

#[test]
fn a_newer_or_foreign_database_is_refused() {
    for (sql, why) in [
        ("CREATE TABLE hub_format (version BIGINT); INSERT INTO hub_format VALUES (99)", "newer hub"),
        ("CREATE TABLE recipes (name TEXT)", "something else"),
    ] {
        let database = Database::new();
        execute(&database, sql);
        assert!(refusal(&database.url, &["accounts"]).contains(why));
    }
    assert!(refusal("mysql://127.0.0.1/hub", &["accounts"]).contains("postgres://"));
}

#[test]
fn a_database_of_version_1_opens_whole() {
    let database = Database::new();
    execute(&database, include_str!("version-1.sql"));
    let hub = Hub::on(database);
    let mut ada = hub.nobody();
    ada.token = "ADA".into();
    let (circle, copy) = (ada.circle(), ada.get::<PersonalCopy>("/v1/copy"));
    assert_eq!((copy.days, copy.profile.unwrap().goals[0].steps), (vec![summary(0, 3600)], 6000));
    let (bo, challenge) = (&circle.people[0], &circle.challenges[0]);
    assert_eq!((bo.tie, bo.sees_you, &*bo.comments[0].text), (Tie::Friend, true, "Chin up"));
    assert_eq!((&*challenge.terms.title, challenge.standing[0].value), ("Best posture", Some(815)));
    assert_eq!(ada.get::<serde_json::Value>("/v1/account")["cohort"]["work"], "seated");
    ada.token = "BO".into();
    ada.ok("PUT", "/v1/cohort", plumbline_hub_api::Contribution::default());
    assert_eq!(ada.call("GET", "/v1/cohort", ()).0, 200, "the other's stored traits are read");
}
