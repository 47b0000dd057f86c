//! Every route, as everyone who might call it.

use std::collections::BTreeSet;

use plumbline_hub_api::{Contribution, Id};
use serde_json::{Value, json};

use crate::support::{Hub, Wearer, profile, summary};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Caller {
    Stranger,
    Friend,
    Removed,
    Owner,
}

/// An owner with something of everything, and a caller.
struct Scene {
    owner: Wearer,
    caller: Wearer,
    challenge: Id,
}

const SECRET_STEPS: u32 = 31_337;

fn scene(hub: &mut Hub, role: Caller) -> Scene {
    let (owner, other) = (hub.join("Owner"), hub.join("Other"));
    owner.ok("PUT", "/v1/copy/days", [summary(SECRET_STEPS, 3600)]);
    owner.ok("PUT", "/v1/copy/profile", profile());
    owner.ok("PUT", "/v1/cohort", Contribution::default());
    let challenge = owner.challenge();
    if matches!(role, Caller::Friend | Caller::Removed) {
        owner.befriend(&other);
        other.ok("PUT", &format!("/v1/challenges/{challenge}/score"), json!({"value": 1}));
    }
    if role == Caller::Removed {
        owner.ok("DELETE", &format!("/v1/friends/{}", other.id), ());
    }
    Scene { caller: if role == Caller::Owner { owner.clone() } else { other }, owner, challenge }
}

/// A route, the statuses for a stranger, a friend, a removed friend and the owner, and the callers other than the
/// owner who may change what the owner sees by it.
type Rule = (&'static str, &'static str, [u16; 4], &'static [Caller]);

const RULES: [Rule; 22] = [
    ("GET", "/v1/circle", [200; 4], &[]),
    ("GET", "/v1/account", [200; 4], &[]),
    ("DELETE", "/v1/account", [200; 4], &[Caller::Friend]),
    ("POST", "/v1/computers", [200; 4], &[]),
    ("DELETE", "/v1/computers/{id}", [404, 404, 404, 200], &[]),
    ("GET", "/v1/copy", [200; 4], &[]),
    ("DELETE", "/v1/copy", [200; 4], &[]),
    ("PUT", "/v1/copy/days", [200; 4], &[]),
    ("PUT", "/v1/copy/profile", [200; 4], &[]),
    ("POST", "/v1/friends", [200, 200, 200, 404], &[Caller::Stranger, Caller::Removed]),
    ("PUT", "/v1/friends/{id}", [404, 200, 404, 404], &[]),
    ("DELETE", "/v1/friends/{id}", [404, 200, 404, 404], &[Caller::Friend]),
    ("POST", "/v1/friends/{id}/block", [404, 200, 404, 404], &[Caller::Friend]),
    ("POST", "/v1/friends/{id}/comments", [404, 200, 404, 404], &[Caller::Friend]),
    ("POST", "/v1/challenges", [200; 4], &[Caller::Friend]),
    ("PUT", "/v1/challenges/{id}/score", [404, 200, 404, 200], &[Caller::Friend]),
    ("DELETE", "/v1/challenges/{id}/score", [404, 200, 404, 200], &[Caller::Friend]),
    ("POST", "/v1/challenges/{id}/finish", [404, 404, 404, 200], &[]),
    ("PUT", "/v1/cohort", [200; 4], &[]),
    ("GET", "/v1/cohort", [404, 404, 404, 200], &[]),
    ("DELETE", "/v1/cohort", [200; 4], &[]),
    ("GET", "/v1/live", [101; 4], &[]),
];

/// A good request, aimed at what is the owner's.
fn attempt(Scene { owner, caller, challenge }: &Scene, method: &str, route: &str) -> (u16, String) {
    let circle = owner.circle();
    let id = match route.split('/').nth(2) {
        Some("computers") => circle.computers[0].id,
        Some("challenges") => *challenge,
        _ => owner.id,
    };
    let body = match (method, route) {
        (_, "/v1/live") => return (caller.try_socket().err().unwrap_or(101), String::new()),
        ("GET" | "DELETE", _) => Value::Null,
        (_, "/v1/copy/days") => json!([summary(SECRET_STEPS, 7200)]),
        (_, "/v1/copy/profile") => json!({"goals": [], "avatar": {"hair": 0, "cloth": 0, "worn": 0}}),
        (_, "/v1/challenges") => json!(circle.challenges[0].terms),
        (_, "/v1/cohort") => json!(Contribution { steps_goal: 1, ..Contribution::default() }),
        _ => json!({"code": circle.friend_code, "sees_you": false, "key": 1, "text": "Hello", "value": 500}),
    };
    caller.call(method, &route.replace("{id}", &id.to_string()), body)
}

#[test]
fn each_route_answers_and_changes_only_what_its_caller_may() {
    let mut hub = Hub::start();
    for (method, route, statuses, may_change) in RULES {
        for (role, expected) in
            [Caller::Stranger, Caller::Friend, Caller::Removed, Caller::Owner].into_iter().zip(statuses)
        {
            let (scene, case) = (scene(&mut hub, role), format!("{method} {route} as {role:?}"));
            let before: Value = scene.owner.get("/v1/account");
            let (status, answer) = attempt(&scene, method, route);
            assert_eq!(status, expected, "{case}: {answer}");
            let shows_days =
                role == Caller::Owner && method == "GET" && ["/v1/copy", "/v1/account"].contains(&route);
            assert_eq!(answer.contains(&format!("\"steps\":{SECRET_STEPS}")), shows_days, "{case}: {answer}");
            if role == Caller::Owner {
                continue;
            }
            assert!(
                role == Caller::Friend || !answer.contains(&scene.owner.id.to_string()),
                "{case}: {answer}"
            );
            let after: Value = scene.owner.get("/v1/account");
            assert_eq!(after != before, may_change.contains(&role), "{case}: {before} became {after}");
            assert_eq!([&after["copy"], &after["cohort"]], [&before["copy"], &before["cohort"]], "{case}");
        }
    }
}

#[test]
fn without_a_good_token_every_route_answers_401_before_it_parses() {
    let mut hub = Hub::start();
    let (mut guesser, revoked) = (hub.nobody(), hub.join("Revoked"));
    guesser.token = "0000-0000".into();
    hub.says(&["revoke", &revoked.id.to_string()]);
    for caller in [hub.nobody(), guesser, revoked] {
        for (method, route, ..) in RULES.into_iter().chain([("GET", "/v1/unknown", [0; 4], &[][..])]) {
            let status =
                caller.send(method, &route.replace("{id}", "not-a-number"), b"{ not json").unwrap().0;
            assert_eq!(status, 401, "{method} {route}");
        }
        assert_eq!(caller.try_socket().err(), Some(401));
    }
}

#[test]
fn the_description_lists_just_the_routes_tried_here_and_three_open_ones() {
    let hub = Hub::start();
    assert_eq!(hub.nobody().get::<Value>("/health")["status"], "ok");
    let description: Value = hub.nobody().get("/openapi.json");
    let (mut open, mut closed) = (BTreeSet::new(), BTreeSet::new());
    for (route, methods) in description["paths"].as_object().unwrap() {
        for (method, operation) in methods.as_object().unwrap() {
            let set = if operation["security"] == json!([]) { &mut open } else { &mut closed };
            set.insert(format!("{} {route}", method.to_uppercase()));
            let takes_nothing = ["/block", "/finish", "/computers"].iter().any(|end| route.ends_with(end));
            let takes_json = ["put", "post"].contains(&method.as_str()) && !takes_nothing;
            assert_eq!(operation["requestBody"].is_object(), takes_json, "{method} {route}");
            let responses = operation["responses"].as_object().unwrap();
            assert!(responses.len() > 1 && responses.values().all(|it| it["description"].is_string()));
        }
    }
    assert_eq!(closed, RULES.iter().map(|rule| format!("{} {}", rule.0, rule.1)).collect());
    assert_eq!(Vec::from_iter(open), ["GET /health", "GET /openapi.json", "POST /v1/join"]);
    for reference in description.to_string().split("#/components/schemas/").skip(1) {
        let name = reference.split('"').next().unwrap();
        assert!(description["components"]["schemas"][name].is_object(), "{name} is not described");
    }
}
