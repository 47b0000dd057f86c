//! Invitations, tokens and leaving.

use std::process::Command;

use plumbline_hub_api::Contribution;
use serde_json::json;

use crate::support::{Hub, profile, summary};

/// All that a thief of the database would have.
fn dump(hub: &Hub) -> String {
    let url = &hub.database.url;
    let bytes =
        std::fs::read(url).unwrap_or_else(|_| Command::new("pg_dump").arg(url).output().unwrap().stdout);
    String::from_utf8_lossy(&bytes).into()
}

#[test]
fn an_invitation_works_as_often_as_it_was_made_to_however_it_is_typed() {
    let mut hub = Hub::start();
    let invitation = hub.says(&["invite", "--uses", "2"]);
    assert_eq!(hub.join_with(&invitation, " ").err(), Some(422), "and that does not use it up");
    assert!(hub.join_with(&invitation, "Ada").is_ok());
    assert!(hub.join_with(&invitation.to_lowercase().replace('-', " ").replace('0', "o"), "Bo").is_ok());
    assert_eq!(hub.join_with(&invitation, "Cy").err(), Some(404));

    let cancelled = hub.says(&["invite"]);
    hub.says(&["uninvite"]);
    assert_eq!(hub.join_with(&cancelled, "Cy").err(), Some(404));
}

#[test]
fn a_second_computer_joins_once_and_can_be_signed_out_with_its_socket() {
    let mut hub = Hub::start();
    let first = hub.join("Ada");
    let code = first.ok("POST", "/v1/computers", ())["code"].as_str().unwrap().to_owned();
    let second = hub.join_with(&code, "").unwrap();
    assert_eq!((second.id, second.circle().name), (first.id, "Ada".into()));
    assert_eq!(hub.join_with(&code, "Bo").err(), Some(404));

    let mut socket = second.socket();
    let other = first.circle().computers.into_iter().find(|it| !it.is_this_one).unwrap();
    first.ok("DELETE", &format!("/v1/computers/{}", other.id), ());
    assert_eq!(socket.heard(), Err("the token has been revoked".into()));
    assert_eq!(second.call("GET", "/v1/circle", ()).0, 401);
    assert_eq!(first.circle().computers.len(), 1);
}

#[test]
fn the_database_holds_no_token_or_invitation() {
    let mut hub = Hub::start();
    let (invitation, wearer) = (hub.says(&["invite"]), hub.join("Adalind"));
    let code = wearer.ok("POST", "/v1/computers", ());
    let dump = dump(&hub);
    assert!(dump.contains("Adalind"));
    for secret in [&invitation, &wearer.token, code["code"].as_str().unwrap()] {
        assert!(!dump.contains(secret));
    }
}

#[test]
fn the_export_has_everything_and_deleting_the_account_leaves_none_of_it() {
    let mut hub = Hub::start();
    let (ada, bo) = (hub.join("Adalind"), hub.join("Bo"));
    ada.befriend(&bo);
    ada.ok("PUT", "/v1/copy/days", [summary(0, 3600)]);
    ada.ok("PUT", "/v1/copy/profile", profile());
    ada.ok("PUT", "/v1/cohort", Contribution::default());
    ada.ok("POST", &format!("/v1/friends/{}/comments", bo.id), json!({"key": 1, "text": "Chin up"}));
    bo.ok("PUT", &format!("/v1/challenges/{}/score", ada.challenge()), json!({"value": 5}));
    let traces = ["Adalind", "2001-01-01", "\"cloth\":2", "steps_goal", "Chin up", "Best posture"];
    let (exported, stored) = (ada.call("GET", "/v1/account", ()).1, dump(&hub));
    traces.iter().for_each(|trace| assert!(exported.contains(trace) && stored.contains(trace), "{trace}"));

    ada.ok("DELETE", "/v1/account", ());
    let stored = dump(&hub);
    traces.iter().for_each(|trace| assert!(!stored.contains(trace), "{trace}"));
    assert!(!stored.contains(&ada.id.to_string()));
    assert_eq!((bo.circle().people, bo.circle().challenges), (vec![], vec![]));
}
