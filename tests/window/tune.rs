//! Realigning, teaching and correcting the patch.

use plumbline::engine::Intent;

use crate::driver::Window;
use crate::views::connected;

#[test]
fn c3_after_half_an_hour_of_ignored_buzzes_the_window_offers_to_realign() {
    let mut window = Window::staged(connected());
    window.change(|view| view.live.as_mut().unwrap().ignored_s = 29 * 60);
    assert!(!window.shows("may have slipped"));
    window.change(|view| view.live.as_mut().unwrap().ignored_s = 30 * 60);
    window.expect("may have slipped");
    window.click("Realign");
    assert_eq!(window.sent(), [Intent::Realign]);
}

#[test]
fn c4_realigning_takes_one_click() {
    let mut window = Window::demo(2.0);
    window.click("Fine-tune");
    window.click("Realign");
    window.wait_for("Realigned, and saved on the patch");
}

#[test]
fn c8_one_click_corrects_a_wrong_state_and_the_patch_keeps_it() {
    let mut window = Window::demo(5.0);
    window.click("Sit tall");
    window.wait_for("You are sitting tall");
    window.click("No, I am standing");
    window.wait_for("No, I am sitting");
    window.click("Fine-tune");
    window.wait_for("1 corrected pose");
}

#[test]
fn a_stand_up_is_recorded_and_can_be_forgotten() {
    let mut window = Window::demo(5.0);
    window.click("Sit tall");
    window.click("Fine-tune");
    window.click("Record a stand-up");
    window.wait_for("Kept on the patch: 1 stand-up");
    window.click("Forget them");
    window.wait_until("nothing kept", |window| !window.shows("Kept on the patch"));
}
