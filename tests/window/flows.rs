//! The four main flows, against the virtual patch through the real engine.

use egui::Key;
use plumbline_core::calibration::{Placement, Summary};
use plumbline_core::settings::Pattern;

use crate::driver::{Demo, Window};

const SPEED: f64 = 15.0;

fn calibration(window: &Window<Demo>) -> Option<Summary> {
    window.view().patch?.calibration
}

fn do_step(window: &mut Window<Demo>, title: &str) {
    if title == "Now sit tall" {
        window.expect("Find your neutral spine");
        window.click("I have found it");
    }
    window.expect(title);
    window.click("Start");
    window.wait_for("Next");
    window.click("Next");
}

fn restart_the_patch(window: &mut Window<Demo>) {
    // The count of buzzes starts again at boot, which proves the restart.
    let buzzes = |window: &Window<Demo>| window.view().live.map(|live| live.buzz_count);
    window.click("Test buzz");
    window.wait_for("Buzzing");
    window.wait_until("a counted buzz", |window| buzzes(window) > Some(0));
    window.click("Restart the patch");
    window.wait_until("the restart", |window| buzzes(window) == Some(0));
    window.0.run_steps(2);
}

#[test]
fn the_character_follows_what_the_person_is_told_to_do() {
    let mut window = Window::demo(SPEED);
    window.expect("Demo");
    window.click("Slouch");
    for words in ["You are slouching", "until the buzz", "Buzzing"] {
        window.wait_for(words);
    }
    for (order, words) in [
        ("Sit tall", "You are sitting tall"),
        ("Stand", "You are standing tall"),
        ("Walk", "You are walking"),
        ("Run", "You are running"),
        ("Lie down", "You are lying"),
    ] {
        window.click(order);
        window.wait_for(words);
    }
}

#[test]
fn a_whole_calibration_is_saved_on_the_patch_and_then_finds_a_slouch() {
    let mut window = Window::demo(SPEED);
    for label in ["Calibrate", "Upper back", "Begin"] {
        window.click(label);
    }
    for title in ["Take a short walk", "Sit down and lean back", "Now sit tall", "Show me your slouch"] {
        do_step(&mut window, title);
    }
    window.click("Skip");
    window.expect("Stand tall: skipped");
    window.click("Save to the patch");
    window.wait_for("Calibration saved");
    let saved = calibration(&window).unwrap();
    assert_eq!(saved.placement, Placement::UpperBack);
    assert!(saved.has_sit && saved.has_slouch && !saved.has_stand, "{saved:?}");

    window.click("See it live");
    window.click("Slouch");
    window.wait_for("You are slouching");
}

#[test]
fn cancelling_keeps_the_old_calibration() {
    let mut window = Window::demo(SPEED);
    let before = calibration(&window).unwrap();
    for label in ["Calibrate", "Chest", "Begin"] {
        window.click(label);
    }
    do_step(&mut window, "Take a short walk");
    window.click("Cancel");
    window.expect("Where do you wear it?");
    window
        .wait_until("the cancel", |window| window.view().live.is_some_and(|live| live.calibrating.is_none()));

    for label in ["Live", "Sit tall", "Feedback", "Buzz when I slouch"] {
        window.click(label);
    }
    window.wait_for("Saved on the patch");
    restart_the_patch(&mut window);
    assert_eq!(calibration(&window), Some(before));
}

#[test]
fn c6_a_new_strength_can_be_tested_at_once_and_survives_a_restart() {
    let mut window = Window::demo(SPEED);
    window.click("Sit tall");
    window.click("Feedback");
    window.press_on("Strength", Key::ArrowRight);
    window.click("Rising");
    window.wait_for("Saved on the patch");

    restart_the_patch(&mut window);
    let settings = window.view().patch.unwrap().settings;
    assert_eq!((settings.intensity_percent, settings.pattern), (70, Pattern::Rising));
    assert_eq!(window.value_of("Strength"), "Medium, 70%");
}

#[test]
fn history_moves_between_days() {
    let mut window = Window::demo(SPEED);
    window.click("History");
    window.wait_until("earlier days", |window| window.view().today.is_some_and(|day| day.earlier.is_some()));
    window.0.run_steps(2);
    let today = window.view().today.unwrap();
    window.click("Earlier");
    window
        .wait_until("the day before", |window| window.view().shown_day.map(|day| day.date) == today.earlier);
    window.0.run_steps(2);

    let score = window.view().shown_day.unwrap().totals.score().unwrap();
    window.expect(&format!("Score: {:.0}% upright", score * 100.0));
    for part in ["Timeline of the day", "Share of good posture in each hour", "Sitting", "steps", "buzz"] {
        window.expect(part);
    }
    assert!(!window.shows("Today"));
    window.click("Go to today");
    window.wait_for("Today");
}
