//! The Spine page, on the demo.

use egui::Key;

use crate::driver::Window;

#[test]
fn a_newcomer_sees_the_curves_adds_a_patch_calibrates_tests_and_trains() {
    let mut window = Window::demo(6.0);
    window.click("Spine");
    window.click("Slouch");
    window
        .wait_until("the lower curve", |window| (22..=26).any(|it| window.shows(&format!("{it}° forward"))));
    window.expect("Twist drifts");

    window.click("Patches");
    window.click("Look for another patch");
    window.wait_for("Add Demo patch 4");
    window.click("Add Demo patch 4");
    window.wait_for("Needs calibrating");
    window.click("Calibrate all");
    window.wait_for("Calibrated.");
    window.wait_for("Which is where");
    assert!(!window.shows("Needs calibrating"));

    window.click("Range of motion");
    window.click("Start the test");
    window.wait_until("a fourth result", |window| window.view().training.unwrap().ranges.len() == 4);
    window.wait_for("Your results");

    window.click("Training");
    window.expect("Day 3 of 3");
    window.click("Change the plan");
    window.press_on("Day 3 limit", Key::ArrowRight);
    window.click("Save the plan");
    window.wait_for("Keep within 7°");
    window.click("Start");
    window.wait_for("Day 3: ");
    window.wait_until("a reading", |window| window.view().training.unwrap().report.begun() == 3);
}
