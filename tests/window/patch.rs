//! Pairing, the patch's health, updates and the factory reset.

use plumbline::engine::{Intent, LinkState, UpdateState, View};
use plumbline::link::LinkError;
use plumbline_core::health::{Fault, Health, ResetReason};

use crate::driver::Window;
use crate::views::{connected, without_patch};

fn unpaired(cause: LinkError) -> View {
    without_patch(LinkState::Reconnecting { name: "Plumbline 4F2A".into(), cause })
}

#[test]
fn l5_a_missing_pairing_is_named_with_the_way_to_pair() {
    for cause in [LinkError::PairingClosed, LinkError::PairingRemoved, LinkError::PairingLost] {
        let window = Window::staged(unpaired(cause.clone()));
        for words in [&cause.to_string(), "reset button", "Not paired"] {
            window.expect(words);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn l5_pairing_again_is_one_click() {
    let mut window = Window::staged(unpaired(LinkError::PairingLost));
    window.click("Pair again");
    assert_eq!(window.sent(), [Intent::PairAgain]);
}

#[test]
fn c9_faults_and_the_last_reset_are_told_in_words() {
    let mut health = Health { reset_reason: ResetReason::Watchdog, ..Health::default() };
    [Fault::SensorStuck; 3].into_iter().for_each(|fault| health.faults.add(fault));
    let mut window = Window::staged(View { health: Some(health), ..connected() });
    window.click("Patch");
    for words in ["The sensor stuck and was reset", "3 times", "it hung and restarted itself"] {
        window.expect(words);
    }
}

#[test]
fn an_update_shows_its_progress_through_the_restart() {
    let mut window =
        Window::staged(View { update: UpdateState::Sending { sent: 50, total: 200 }, ..connected() });
    window.click("Patch");
    window.expect("Sending the update: 25%");
    window.click("Cancel the update");
    assert_eq!(window.sent(), [Intent::CancelUpdate]);
    window.change(|view| {
        *view =
            View { update: UpdateState::Installing { version: "0.2.0".into() }, ..unpaired(LinkError::Lost) }
    });
    window.expect("Installing firmware 0.2.0");
}

#[test]
fn a_factory_reset_asks_first_and_leaves_a_new_patch() {
    let mut window = Window::demo(10.0);
    window.click("Patch");
    window.click("Factory reset");
    window.click("Keep everything");
    assert!(window.view().patch.unwrap().calibration.is_some());
    window.click("Factory reset");
    window.click("Erase the patch");
    window.wait_for("Not calibrated");
}
