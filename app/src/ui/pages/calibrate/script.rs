//! The words and the picture for each part of a calibration.

use plumbline_core::calibration::{Placement, Step, StepState, Summary};

use crate::ui::avatar::{Mood, Stance, Subject};

pub struct Prompt {
    pub name: &'static str,
    pub title: &'static str,
    pub instruction: &'static str,
    pub picture: Subject,
}

pub fn prompt(step: Step, on_wheelchair: bool) -> Prompt {
    let sitting = Subject::new(Stance::Sitting, Mood::Good);
    let (name, title, instruction, picture) = match step {
        _ if on_wheelchair => (
            "Level",
            "Park on level ground",
            "Put the brakes on, press Start, and keep the chair still for a few seconds. Tips are measured from here.",
            sitting,
        ),
        Step::Walk => (
            "Walk",
            "Take a short walk",
            "Press Start, then walk at your usual pace for about half a minute, looking ahead. \
             You can leave the room: the patch carries on by itself.",
            Subject::new(Stance::Walking, Mood::Good),
        ),
        Step::LeanBack => (
            "Lean back",
            "Sit down and lean back",
            "Slide forward on your chair, lean well back against it, and keep still. \
             This shows the patch which way is forward.",
            Subject { tilt_deg: -28.0, ..sitting },
        ),
        Step::SitTall => (
            "Sit tall",
            "Now sit tall",
            "Sit as you would like to all day: feet flat, shoulders loose, head over your hips. \
             Do not strain. Keep still for a few seconds.",
            sitting,
        ),
        Step::Slouch => (
            "Slouch",
            "Show me your slouch",
            "Let your back round as it does when you are tired, but only as far as is comfortable. \
             Keep still for a few seconds.",
            Subject::new(Stance::Sitting, Mood::Poor),
        ),
        _ => (
            "Stand tall",
            "Stand up tall",
            "Stand with your weight on both feet and your arms loose, looking ahead. \
             Keep still for a few seconds.",
            Subject::new(Stance::Standing, Mood::Good),
        ),
    };
    Prompt { name, title, instruction, picture }
}

pub fn where_to_wear(placement: Placement) -> &'static str {
    match placement {
        Placement::MidBack => "On your spine, level with your lowest ribs.",
        Placement::UpperBack => {
            "On your spine, between your shoulder blades. Rounded shoulders show well here."
        }
        Placement::Neck => "At the base of your neck, just under the bone that stands out.",
        Placement::Chest => "Flat on your breastbone, where it is easy to reach.",
        Placement::Wheelchair => {
            "Firmly on the frame, not on you. It then watches for tips and falls, and does not coach your posture."
        }
        _ => "On your spine, just above your belt.",
    }
}

/// How a step is going, and what to do about it.
pub fn news(step: Step, state: StepState) -> (&'static str, &'static str) {
    match (state, step) {
        (StepState::Collecting, Step::Walk) => ("Good, keep walking", "Only steady walking counts."),
        (StepState::Collecting, _) => ("Good, hold it there", "Only the time that you keep still counts."),
        (StepState::Done, _) => ("That step is done", ""),
        (StepState::DoneButTooUpright, Step::Slouch) => (
            "That was close to your good posture",
            "It can be used. A deeper slouch, or the patch worn higher, works better.",
        ),
        (StepState::DoneButTooUpright, _) => (
            "That was not clearly a lean back",
            "It can be used, but leaning well back, and not forward, works better.",
        ),
        (StepState::FailedNoWalking, _) => {
            ("The patch felt too little walking", "Find room to walk without stopping, and try again.")
        }
        (StepState::FailedNotStill, _) => {
            ("There was too much movement", "Settle into the pose first, then try again.")
        }
        (StepState::FailedSensor, _) => {
            ("The sensor stopped answering", "Try again. If this goes on, restart the patch.")
        }
        (_, Step::Walk) => ("Waiting for you to walk", "The bar fills as you go."),
        (_, Step::LeanBack) => ("Waiting for you to lean back", "Lean well back, and keep still."),
        (_, Step::Slouch) => ("Waiting for you to slouch", "Let your back round, and keep still."),
        _ => ("Waiting for you to settle", "Take up the pose and keep still."),
    }
}

pub fn warnings(summary: &Summary) -> impl Iterator<Item = (&'static str, &'static str)> {
    let slouch_advice = match summary.placement {
        Placement::LowerBack | Placement::MidBack => {
            "The patch may miss it here. Wear it higher, between your shoulder blades, and calibrate again."
        }
        _ => "The patch may miss it. Calibrate again, with a deeper slouch.",
    };
    let lean = (
        "Your lean back was unclear",
        "Forward and sideways may be mixed up. Calibrate again, leaning further back.",
    );
    let slouch = ("Your slouch is very like your good sit", slouch_advice);
    summary.lean_too_upright.then_some(lean).into_iter().chain(summary.slouch_too_upright.then_some(slouch))
}
