//! Consent, comments, live state and challenges.

use plumbline_hub_api::{Down, Play, Posture, Tie, Up};
use serde_json::json;

use crate::support::{Hub, Wearer};

const LEAN: Play = Play::Lean { seed: 7, lean_deg: [1, 2] };

fn ties(wearer: &Wearer) -> Vec<Tie> {
    wearer.circle().people.iter().map(|person| person.tie).collect()
}

fn tilted(from: &Wearer, tilt_deg: i16) -> Result<Down, String> {
    Ok(Down::Posture { from: from.id, posture: Posture { tilt_deg, ..Posture::default() } })
}

#[test]
fn friendship_takes_both_and_shows_nothing_until_each_chooses() {
    let mut hub = Hub::start();
    let (ada, bo) = (hub.join("Ada"), hub.join("Bo"));
    ada.ask(&bo);
    assert_eq!([ties(&ada), ties(&bo)], [[Tie::Asked], [Tie::Asking]]);
    assert_eq!(ada.call("PUT", &format!("/v1/friends/{}", bo.id), json!({"sees_you": true})).0, 404);
    bo.show(&ada, false);
    assert_eq!([ties(&ada), ties(&bo)], [[Tie::Friend]; 2]);

    // One sender's messages stay in order, so the lean proves that the posture is not merely late.
    let (mut speaker, mut listener) = (ada.socket(), bo.socket());
    speaker.tilt(1);
    speaker.send(Up::Play { to: vec![bo.id], play: LEAN });
    assert_eq!(listener.heard(), Ok(Down::Play { from: ada.id, play: LEAN }));

    ada.show(&bo, true);
    ada.socket().tilt(2);
    assert_eq!(listener.heard(), tilted(&ada, 2));
}

#[test]
fn open_sockets_carry_nothing_to_or_from_a_stranger_or_a_removed_friend() {
    let mut hub = Hub::start();
    let [ada, removed, witness, stranger] = ["Ada", "Bo", "Cy", "Di"].map(|name| hub.join(name));
    [&ada, &removed, &stranger].into_iter().for_each(|other| witness.befriend(other));
    ada.befriend(&removed);
    let (mut sockets, mut watching) = ([&ada, &removed, &stranger].map(Wearer::socket), witness.socket());
    sockets[0].tilt(1);
    assert_eq!([sockets[1].heard(), watching.heard()], [tilted(&ada, 1), tilted(&ada, 1)]);

    ada.ok("DELETE", &format!("/v1/friends/{}", removed.id), ());
    assert_eq!([sockets[0].next(), sockets[1].next()], [Ok(Down::Changed), Ok(Down::Changed)]);
    for (socket, wearer) in sockets.iter_mut().zip([&ada, &removed, &stranger]) {
        socket.send(Up::Play { to: vec![ada.id, removed.id, stranger.id], play: LEAN });
        socket.tilt(2);
        assert_eq!(watching.heard(), tilted(wearer, 2));
    }
    watching.tilt(3);
    sockets.iter_mut().for_each(|socket| assert_eq!(socket.heard(), tilted(&witness, 3)));
}

#[test]
fn a_block_hides_requests_and_only_its_maker_can_lift_it() {
    let mut hub = Hub::start();
    let (ada, bo) = (hub.join("Ada"), hub.join("Bo"));
    ada.befriend(&bo);
    ada.ok("POST", &format!("/v1/friends/{}/block", bo.id), ());
    for _ in 0..2 {
        bo.ask(&ada);
        assert_eq!([ties(&ada), ties(&bo)], [[Tie::Blocked], [Tie::Asked]]);
        assert_eq!(
            bo.call("POST", &format!("/v1/friends/{}/comments", ada.id), json!({"key": 1, "text": "Hi"})).0,
            404
        );
        bo.ok("DELETE", &format!("/v1/friends/{}", ada.id), ());
    }
    ada.ok("DELETE", &format!("/v1/friends/{}", bo.id), ());
    bo.ask(&ada);
    assert_eq!(ties(&ada), [Tie::Asking]);
}

#[test]
fn comments_stay_text_never_double_and_the_last_ten_are_kept() {
    let mut hub = Hub::start();
    let (ada, bo) = (hub.join("Ada'); DROP TABLE accounts; --"), hub.join("Bo"));
    ada.befriend(&bo);
    let say = |key, text: &str| {
        ada.call("POST", &format!("/v1/friends/{}/comments", bo.id), json!({"key": key, "text": text})).0
    };
    let heard = || bo.circle().people.remove(0).comments.into_iter().map(|it| it.text).collect::<Vec<_>>();
    let odd = "$1 ' <b>背</b> \\";
    assert_eq!([say(0, odd), say(0, odd), say(1, &"é".repeat(141)), say(1, "a\0b")], [200, 200, 422, 422]);
    assert_eq!(heard(), [odd]);
    (1..=11).for_each(|key| assert_eq!(say(key, &key.to_string()), 200));
    assert_eq!(heard(), (2..=11).map(|key| key.to_string()).collect::<Vec<_>>());
}

#[test]
fn a_standing_is_live_for_those_who_enter_and_frozen_once_finished() {
    let mut hub = Hub::start();
    let (ada, bo) = (hub.join("Ada"), hub.join("Bo"));
    ada.befriend(&bo);
    let challenge = ada.challenge();
    let score = |who: &Wearer, value| {
        who.call("PUT", &format!("/v1/challenges/{challenge}/score"), json!({"value": value})).0
    };
    let standing = |who: &Wearer| {
        who.circle().challenges[0].standing.iter().map(|it| (it.id, it.value)).collect::<Vec<_>>()
    };
    assert_eq!(score(&ada, 700), 200);
    assert_eq!(standing(&bo), []);

    let mut socket = ada.socket();
    assert_eq!([score(&bo, 1001), score(&bo, 800)], [422, 200]);
    assert_eq!(socket.next(), Ok(Down::Changed));
    ada.ok("POST", &format!("/v1/challenges/{challenge}/finish"), ());
    assert_eq!(score(&ada, 900), 404);
    assert!(bo.circle().challenges[0].is_over);
    assert_eq!([standing(&ada), standing(&bo)], [[(bo.id, Some(800)), (ada.id, Some(700))]; 2]);
}
