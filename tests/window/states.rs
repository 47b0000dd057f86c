//! The empty, loading, disconnected and error states, from views made by hand.

use egui::{Key, Rect, vec2};
use egui_kittest::kittest::NodeT;
use jiff::civil::date;
use plumbline::engine::{Intent, LinkState, Mode, Save, View};
use plumbline::link::{Found, LinkError};
use plumbline_core::calibration::{Placement, Step, StepProgress, StepState};
use plumbline_core::live::Live;

use crate::driver::{PAGES, Staged, Window};
use crate::views::{connected, without_patch};

fn patch_reports(window: &mut Window<Staged>, change: impl FnOnce(&mut Live)) {
    window.change(|view| change(view.live.as_mut().unwrap()));
}

fn step_ends(window: &mut Window<Staged>, step: Step, state: StepState) {
    patch_reports(window, |live| live.calibrating = Some(StepProgress { step, state, percent: 100 }));
}

fn out_of_reach() -> View {
    without_patch(LinkState::Reconnecting { name: "Plumbline 4F2A".into(), cause: LinkError::Lost })
}

#[test]
fn l4_each_bluetooth_fault_is_named_with_its_remedy_and_the_demo_is_offered() {
    for error in [LinkError::NoAdapter, LinkError::BluetoothOff, LinkError::PermissionDenied] {
        let mut window = Window::staged(without_patch(LinkState::Unavailable(error.clone())));
        window.expect(&error.to_string());
        window.expect(error.remedy());
        window.click("Try the demo");
        assert_eq!(window.sent(), [Intent::StartDemo]);
    }
}

#[test]
fn one_of_several_patches_can_be_chosen() {
    let mut window = Window::staged(without_patch(LinkState::Choosing { found: vec![], scans_done: 0 }));
    window.expect("Looking for your patch");
    window.change(|view| view.link = LinkState::Choosing { found: vec![], scans_done: 5 });
    window.expect("No patch found yet");
    let found = [("A", -50), ("B", -90)].map(|(name, dbm)| Found {
        address: name.into(),
        name: format!("Plumbline {name}"),
        signal_dbm: Some(dbm),
    });
    window.change(|view| view.link = LinkState::Choosing { found: found.to_vec(), scans_done: 6 });
    window.click("Plumbline B, far away");
    assert_eq!(window.sent(), [Intent::Choose(found[1].clone())]);
}

#[test]
fn history_is_readable_with_no_patch_near() {
    let mut window = Window::staged(out_of_reach());
    window.expect("The connection to the patch was lost");
    window.click("History");
    for words in [
        "Score: 75% upright",
        "6,140",
        "6 of 7",
        "25 hours",
        "a guess for 12 min",
        "1 h 30 min of wear are missing",
    ] {
        window.expect(words);
    }
    window.click("Later");
    window.click("Earlier");
    assert_eq!(window.sent(), [Intent::ShowDay(Some(date(2026, 10, 20)))]);
}

#[test]
fn history_says_when_it_is_loading_broken_or_empty() {
    let mut window = Window::staged(View::default());
    window.click("History");
    window.expect("Loading");
    window.change(|view| view.history_error = Some("The disk is full.".into()));
    window.expect("The disk is full.");
    let mut day = (*connected().today.unwrap()).clone();
    (day.totals, day.timeline, day.earlier) = Default::default();
    window.change(|view| *view = View { today: Some(day.into()), ..View::default() });
    window.expect("No history yet");
}

#[test]
fn the_live_page_tells_of_lean_battery_faults_and_a_missing_calibration() {
    let mut window = Window::staged(connected());
    window.expect("Battery 82%");
    patch_reports(&mut window, |live| live.lean_decideg = Some([0, -90]));
    window.expect("9° left");
    patch_reports(&mut window, |live| live.sensor_fault = true);
    window.expect("The sensor is not working");
    assert!(!window.shows("You are") && !window.shows("9° left"));

    window
        .change(|view| (view.live, view.patch.as_mut().unwrap().calibration) = (Some(Live::default()), None));
    window.click("Calibrate now");
    window.expect("Where do you wear it?");
}

#[test]
fn a_replay_shows_its_place_and_can_be_played_again_or_left() {
    let mode = Mode::Replay { file_name: "desk.csv".into(), played_s: 65, duration_s: 412 };
    let mut window =
        Window::staged(View { mode, notice: Some("The patch did not answer.".into()), ..connected() });
    window.expect("Playing desk.csv, 1:05 of 6:52");
    for label in ["Play again", "Dismiss", "Use a real patch"] {
        window.click(label);
    }
    assert_eq!(window.sent(), [Intent::ReplayAgain, Intent::DismissNotice, Intent::UseBluetooth]);
}

#[test]
fn a_drag_is_one_write_and_a_failed_write_puts_the_slider_back() {
    let mut window = Window::staged(View { settings_save: Save::Saving, ..connected() });
    window.click("Feedback");
    let before = window.value_of("Wait before buzzing");
    let slider = window.control("Wait before buzzing").rect();
    window.0.drag_at(slider.left_center() + vec2(5.0, 0.0));
    for tenth in 1..=10_u8 {
        window.0.hover_at(slider.lerp_inside([f32::from(tenth) / 10.0, 0.5]));
        window.0.step();
    }
    assert_eq!(window.sent(), []);
    window.0.drop_at(slider.right_center());
    window.0.run_steps(3);
    assert!(matches!(window.sent()[..], [Intent::ChangeSettings(settings)] if settings.delay_s == 300));
    assert_eq!(window.value_of("Wait before buzzing"), "5 min");
    assert!(!window.shows("Saved on the patch"));

    window.change(|view| view.settings_save = Save::Failed("The patch did not answer.".into()));
    window.expect("The patch did not answer.");
    assert_eq!(window.value_of("Wait before buzzing"), before);
}

#[test]
fn a_failed_step_says_why_and_is_repeated_alone_and_the_end_warns_of_a_slight_slouch() {
    let mut window = Window::staged(connected());
    for label in ["Calibrate", "Begin", "Start"] {
        window.click(label);
    }
    window.change(|view| *view = out_of_reach());
    window.expect("It carries on by itself");
    window.change(|view| *view = connected());
    step_ends(&mut window, Step::Walk, StepState::Done);
    window.click("Next");
    window.click("Start");
    step_ends(&mut window, Step::LeanBack, StepState::FailedNotStill);
    window.expect("There was too much movement");
    window.sent();
    window.click("Try again");
    assert_eq!(window.sent(), [Intent::StartStep(Step::LeanBack)]);
    step_ends(&mut window, Step::LeanBack, StepState::DoneButTooUpright);
    window.expect("That was not clearly a lean back");

    for label in ["Next", "I have found it", "Skip", "Skip", "Skip", "Save to the patch"] {
        window.click(label);
    }
    assert_eq!(window.sent(), [Intent::FinishCalibration(Placement::LowerBack)]);
    assert!(!window.shows("Calibration saved"));
    window.change(|view| {
        view.calibration_save = Save::Saved;
        view.patch.as_mut().unwrap().calibration.as_mut().unwrap().slouch_too_upright = true;
    });
    window.expect("Calibration saved");
    window.expect("Wear it higher");
}

#[test]
fn the_keyboard_alone_opens_a_page_and_turns_the_buzz_off() {
    let mut window = Window::staged(connected());
    for key in [&[Key::Tab; 10][..], &[Key::Enter], &[Key::Tab; 7], &[Key::Space]].concat() {
        window.0.key_press(key);
        window.0.run_steps(2);
    }
    assert!(matches!(window.sent()[..], [Intent::ChangeSettings(settings)] if !settings.enabled));
}

#[test]
fn l9_every_page_comes_to_rest() {
    for view in [connected(), out_of_reach(), View::default()] {
        let mut window = Window::staged(view);
        for page in PAGES {
            window.click(page);
            window.0.remove_cursor();
            window.0.run_steps(60);
            let delay = window.0.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay;
            assert_eq!(delay, std::time::Duration::MAX, "{page}: {:?}", window.0.ctx.repaint_causes());
        }
    }
}

#[test]
fn in_the_smallest_window_every_control_is_named_in_sight_and_clear_of_the_others() {
    let size = [800.0, 560.0];
    let mode = Mode::Demo { doing: plumbline::wearer::Action::SitTall, scripted: true };
    for view in [View { mode, ..connected() }, without_patch(LinkState::Unavailable(LinkError::NoAdapter))] {
        let mut window = Window::staged_at(size, view);
        for page in PAGES {
            window.click(page);
            window.0.check_accessibility();
            let controls = window.0.root().children_recursive().filter(|node| {
                use egui::Role::{Button, RadioButton, Slider, Switch, Tab};
                matches!(node.accesskit_node().role(), Button | RadioButton | Slider | Switch | Tab)
            });
            let rects: Vec<_> = controls.map(|control| control.rect()).collect();
            assert!(rects.len() >= PAGES.len());
            for (index, rect) in rects.iter().enumerate() {
                // The pages that are used most fit whole. The others may scroll down.
                let height = if ["Live", "Calibrate"].contains(&page) { size[1] } else { f32::INFINITY };
                assert!(
                    Rect::from_min_size(egui::Pos2::ZERO, [size[0], height].into()).contains_rect(*rect),
                    "{page}: {rect}"
                );
                assert!(
                    !rects[..index].iter().any(|other| other.intersects(rect.shrink(0.5))),
                    "{page}: {rect}"
                );
            }
        }
    }
}
