//! Exercises, falls and the wheelchair, on the demo.

use egui_kittest::kittest::Queryable;
use plumbline::engine::Intent;
use plumbline_core::calibration::{Step, StepProgress, StepState};
use plumbline_motion::location::Location;

use crate::driver::{Demo, Window};
use crate::views;

impl Window<Demo> {
    /// Tells the person, and waits until they have settled into it.
    fn have_them(&mut self, action: &str, tilt_deg: std::ops::Range<f32>) {
        self.click(action);
        self.wait_until(action, |window| {
            window.view().live.unwrap().lean().is_some_and(|lean| tilt_deg.contains(&lean.tilt_deg))
        });
    }
}

#[test]
fn a_newcomer_counts_an_exercise_and_begins_to_teach_another() {
    let mut window = Window::demo(2.0);
    window.click("Exercises");
    window.click("Stand");
    window.click("Start counting");
    window.wait_until("standing", |window| window.view().live.unwrap().activity.name() == "standing");
    for _ in 0..2 {
        window.have_them("Bow", 48.0..60.0);
        window.have_them("Stand", -3.0..3.0);
    }
    window.wait_for("2 of 10");
    window.click("Stop counting");
    window.click("Name");
    window.0.get_by_role(egui::Role::TextInput).type_text("Rise");
    window.0.run_steps(3);
    window.click("Record it");
    window.wait_for("Now do it once");
    window.click("Cancel");
    window.click("History");
    window.wait_for("2 × Bow");
    window.click("Progress");
    window.wait_for("2 of 10");
}

#[test]
fn a_fall_is_announced_plotted_and_marked_false() {
    let mut window = Window::demo(3.0);
    window.click("Falls");
    window.expect("This is no emergency alarm");
    window.expect("staged falls");
    window.click("Fall");
    window.click("History");
    window.wait_for("The patch felt a fall");
    window.click("Look at it");
    window.wait_for("Chart: the seconds around it");
    window.click("Mark as false");
    window.wait_for("Fall (false)");
    window.click("History");
    assert!(!window.shows("The patch felt a fall"));
}

#[test]
fn a_wheelchair_is_calibrated_in_one_step() {
    let mut window = Window::demo(6.0);
    for label in ["Calibrate", "Wheelchair", "Begin", "Start"] {
        window.click(label);
    }
    window.wait_for("That step is done");
    window.click("Next");
    window.click("Save to the patch");
    window.wait_for("See it live");
    window.click("See it live");
    window.wait_for("Watching for tips and falls");
    window.wait_for("The chair is level");
}

#[test]
fn a_walk_that_seems_to_come_from_a_limb_is_warned_of() {
    let mut window = Window::staged(views::connected());
    for label in ["Calibrate", "Begin", "Start"] {
        window.click(label);
    }
    assert!(window.sent().contains(&Intent::StartStep(Step::Walk)));
    window.change(|view| {
        view.live.as_mut().unwrap().calibrating =
            Some(StepProgress { step: Step::Walk, state: StepState::Done, percent: 100 });
        view.misplaced_on = Some(Location::Leg);
    });
    window.expect("The patch seems to be on your leg");
}
