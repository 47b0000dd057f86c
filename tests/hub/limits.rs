//! Too much, too fast, and malformed.

use plumbline_hub_api::{CohortDay, Contribution, Posture, Up, limits};
use serde_json::{Value, json};
use tokio_tungstenite::tungstenite::Message;

use crate::support::{Hub, profile, summary};

#[test]
fn each_limit_of_size_is_refused_by_name() {
    let mut hub = Hub::start();
    let ada = hub.join("Ada");
    let (status, why) =
        ada.call("PUT", "/v1/copy/days", (0..201).map(|day| summary(day, 1)).collect::<Vec<_>>());
    assert!(status == 422 && why.contains("200 days"), "{why}");
    let (status, why) = ada.call(
        "PUT",
        "/v1/cohort",
        Contribution { days: vec![CohortDay::default(); 91], ..Contribution::default() },
    );
    assert!(status == 422 && why.contains("90 days"), "{why}");

    // Only the head is sent, so the answer cannot have waited for the body.
    let mut stream = std::net::TcpStream::connect(&ada.address).unwrap();
    let head = format!(
        "PUT /v1/copy/days HTTP/1.1\r\nauthorization: Bearer {}\r\ncontent-length: {}\r\n\r\n",
        ada.token,
        limits::BODY_BYTES + 1
    );
    std::io::Write::write_all(&mut stream, head.as_bytes()).unwrap();
    let answer = std::io::read_to_string(stream).unwrap();
    assert!(answer.starts_with("HTTP/1.1 413") && answer.ends_with("256 KB"), "{answer}");

    let mut sockets: Vec<_> = (0..8).map(|_| ada.socket()).collect();
    assert_eq!(ada.try_socket().err(), Some(409));
    sockets[0].0.send(Message::text(" ".repeat(limits::MESSAGE_BYTES + 1))).unwrap();
    assert_eq!(sockets[0].heard(), Err("a message holds at most 1 KB".into()));
}

#[test]
fn a_flood_is_refused_and_others_are_still_served() {
    let mut hub = Hub::start();
    let (ada, bo) = (hub.join("Ada"), hub.join("Bo"));
    let mut socket = ada.socket();
    let posture = Message::text(json!(Up::Posture(Posture::default())).to_string());
    (0..300).for_each(|_| socket.0.write(posture.clone()).unwrap());
    socket.0.flush().unwrap();
    assert_eq!(socket.heard(), Err("at most 25 messages a second".into()));

    let served = (0..5000).position(|_| ada.call("GET", "/v1/unknown", ()).0 == 429);
    assert!(served >= Some(190), "{served:?}");
    assert_eq!(bo.circle().name, "Bo");
    assert!((0..1000).any(|_| hub.join_with("guess", "Cy").err() == Some(429)));
}

/// `value` with one of its parts replaced by something awkward.
fn spoiled(value: &Value, random: &mut fastrand::Rng) -> Value {
    let mut value = value.clone();
    let part = match &mut value {
        Value::Array(items) => random.choice(items.iter_mut()),
        Value::Object(fields) => random.choice(fields.values_mut()),
        _ => None,
    };
    if let Some(part) = part.filter(|_| random.u8(..10) > 0) {
        *part = spoiled(part, random);
        return value;
    }
    let awkward = json!([
        null,
        -1,
        0,
        255,
        65_535,
        u32::MAX,
        i64::MAX,
        i64::MIN,
        1e300,
        "",
        "\u{0}",
        "9999-12-31",
        "-009999-01-01",
        "0000-01-01",
        [],
        {}
    ]);
    random.choice(awkward.as_array().unwrap()).unwrap().clone()
}

#[test]
fn no_spoiled_request_or_message_makes_it_fail() {
    let (mut hub, mut random) = (Hub::start(), fastrand::Rng::with_seed(1));
    let day = |days_ago| CohortDay {
        days_ago,
        worn_s: 30_000,
        good_s: 9,
        buzzes: 9,
        pain: Some(3),
        ..CohortDay::default()
    };
    let given = Contribution { days: (0..12).map(day).collect(), ..Contribution::default() };
    let pairs: Vec<_> = (0..8).map(|_| (hub.join("Ada"), hub.join("Bo"))).collect();
    for (ada, bo) in pairs {
        ada.befriend(&bo);
        let challenge = ada.challenge();
        let requests = [
            ("PUT", "/v1/copy/days".into(), json!([summary(1, 1)])),
            ("PUT", "/v1/copy/profile".into(), profile()),
            ("PUT", "/v1/cohort".into(), json!(given)),
            ("POST", "/v1/join".into(), json!({"invitation": "A", "name": "B"})),
            ("POST", "/v1/friends".into(), json!({"code": "A"})),
            ("POST", "/v1/challenges".into(), json!(ada.circle().challenges[0].terms)),
            ("POST", format!("/v1/friends/{}/comments", bo.id), json!({"key": 1, "text": "Hi"})),
            ("PUT", format!("/v1/challenges/{challenge}/score"), json!({"value": 1})),
        ];
        for (method, path, good) in requests.iter().cycle().take(120) {
            let mut body = spoiled(good, &mut random).to_string().into_bytes();
            if random.u8(..8) == 0 {
                let at = random.usize(..body.len());
                body[at] = random.u8(..);
            }
            let (status, why) = ada.send(method, path, &body).unwrap();
            assert!(
                status == 200 || status < 500 && !why.is_empty(),
                "{path} {status} {}",
                body.escape_ascii()
            );
        }
        for path in ["/v1/account", "/v1/cohort"] {
            assert!(ada.call("GET", path, ()).0 < 500);
        }
        for _ in 0..6 {
            let mut socket = ada.socket();
            let message = spoiled(&json!(Up::Posture(Posture::default())), &mut random);
            socket.0.send(Message::text(message.to_string())).unwrap();
            socket.0.send(Message::binary(vec![0])).ok();
            assert_eq!(socket.heard(), Err("that is not a message of this hub".into()), "{message}");
        }
    }
}
