//! The Friends page asks for nothing that the wearer has not chosen.

use std::sync::Arc;

use plumbline::engine::{HubIntent, HubView, Intent, View};
use plumbline_hub_api::{Change, Circle, Insights, Link, Person, Posture, Suggestion, Tie};

use crate::driver::{Staged, Window};
use crate::views::connected;

fn joined(change: impl FnOnce(&mut View, &mut HubView)) -> Window<Staged> {
    let person =
        |id, name: &str, tie| Person { id, name: name.into(), tie, sees_you: false, comments: vec![] };
    let circle = Circle {
        id: 1,
        name: "Ada".into(),
        people: vec![person(2, "Bo", Tie::Friend), person(3, "Cy", Tie::Asking)],
        ..Circle::default()
    };
    let (mut view, mut hub) = (connected(), HubView { circle: Some(Arc::new(circle)), ..HubView::default() });
    change(&mut view, &mut hub);
    view.social.hub = Some(hub);
    let mut window = Window::staged(view);
    window.click("Friends");
    window
}

#[test]
fn a_friend_is_accepted_unseen_and_shown_in_words() {
    let slouching = Posture {
        activity: plumbline_core::reading::Activity::Sitting as u8,
        quality: plumbline_core::reading::Quality::Poor as u8,
        ..Posture::default()
    };
    let mut window = joined(|view, _| view.social.postures = [(2, slouching)].into());
    window.expect("louching");
    window.0.check_accessibility();
    window.click("Accept Cy");
    window.click("Let them see me live");
    let consent = |friend, sees_you| Intent::Hub(HubIntent::Consent { friend, sees_you });
    assert_eq!(window.sent(), [consent(3, false), consent(2, true)]);
}

#[test]
fn a_suggestion_reaches_the_patch_only_when_accepted_and_never_out_of_range() {
    let suggestions = [Change::DelayS(120), Change::IntensityPercent(250)]
        .map(|change| Suggestion { change, why: String::new() })
        .into();
    let links = vec![Link { habit: "slouching".into(), people: 12, points: 1.0, low: 0.4, high: 1.6 }];
    let mut window = joined(|_, hub| {
        hub.insights = Some(Arc::new(Insights { group: Some("everyone".into()), links, suggestions }))
    });
    window.click("Insights");
    window.expect("From 12 people");
    window.click("Accept: Buzz at 250% strength");
    window.0.run_steps(60);
    assert_eq!(window.sent(), []);
    window.click("Accept: Buzz after 120 s");
    window.0.run_steps(60);
    let mut wanted = connected().patch.unwrap().settings;
    wanted.delay_s = 120;
    assert_eq!(window.sent(), [Intent::ChangeSettings(wanted)]);
}

#[test]
fn deleting_the_account_asks_first() {
    let mut window = joined(|_, _| {});
    window.click("Account");
    window.click("Delete my account");
    assert_eq!(window.sent(), []);
    window.click("Yes, do it");
    assert_eq!(window.sent(), [Intent::Hub(HubIntent::DeleteAccount)]);
}
