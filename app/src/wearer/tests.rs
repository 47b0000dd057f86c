//! The real calibration and sensing, worn by the simulated person.

use plumbline_core::calibration::{Calibration, Calibrator, Placement, Step, StepState};
use plumbline_core::reading::{Activity, Event, Quality};
use plumbline_core::sample::Sample;
use plumbline_core::sensing::Sensing;

use super::{Action, Wearer};

const SEEN_AS: [(Action, Activity, Quality); 7] = [
    (Action::SitTall, Activity::Sitting, Quality::Good),
    (Action::Slouch, Activity::Sitting, Quality::Poor),
    (Action::LeanBack, Activity::Sitting, Quality::Poor),
    (Action::Stand, Activity::Standing, Quality::Good),
    (Action::Walk, Activity::Walking, Quality::NotJudged),
    (Action::Run, Activity::Running, Quality::NotJudged),
    (Action::LieDown, Activity::Lying, Quality::NotJudged),
];

#[derive(Clone)]
struct Worn {
    wearer: Wearer,
    sensing: Sensing,
    calibrator: Calibrator,
    time_ms: u64,
}

impl Worn {
    fn new(seed: u64, calibration: Option<Calibration>) -> Self {
        let mut sensing = Sensing::new();
        sensing.set_calibration(calibration);
        Self { wearer: Wearer::new(seed), sensing, calibrator: Calibrator::new(), time_ms: 0 }
    }

    fn act(&mut self, action: Action, seconds: u32) -> Vec<Event> {
        self.wearer.ask(action);
        for _ in 0..seconds * Wearer::RATE_HZ {
            let sample = Sample::new(self.time_ms, self.wearer.next_accel_g());
            self.sensing.handle_sample(&sample);
            self.calibrator.handle_sample(&sample);
            self.time_ms += u64::from(1000 / Wearer::RATE_HZ);
        }
        std::iter::from_fn(|| self.sensing.poll_event()).collect()
    }

    fn state(&self) -> StepState {
        self.calibrator.progress().unwrap().state
    }

    fn answer(&mut self, step: Step, action: Action) -> StepState {
        self.calibrator.start(step);
        while self.state().is_running() {
            self.act(action, 1);
        }
        self.state()
    }

    fn seen(&self) -> (Activity, Quality) {
        (self.sensing.reading().activity, self.sensing.reading().quality)
    }
}

#[test]
fn every_action_is_recognised_from_every_other() {
    for seed in 0..12 {
        let calibration = Wearer::calibration(seed);
        for (from, ..) in SEEN_AS {
            let mut before = Worn::new(seed, Some(calibration));
            before.act(Action::SitTall, 2);
            before.act(from, 10);
            for (to, activity, quality) in SEEN_AS {
                let mut worn = before.clone();
                // Getting between a bed and a run takes 5 or 6 s by itself.
                worn.act(to, if [from, to].contains(&Action::LieDown) { 8 } else { 6 });
                for _ in 0..3 {
                    assert_eq!(worn.seen(), (activity, quality), "seed {seed}, {from:?} to {to:?}");
                    worn.act(to, 1);
                }
            }
        }
    }
}

#[test]
fn each_stand_up_and_sit_down_is_one_event() {
    for seed in 0..12 {
        let mut worn = Worn::new(seed, Some(Wearer::calibration(seed)));
        assert_eq!(worn.act(Action::SitTall, 5), []);
        for (up, down) in [
            (Action::Stand, Action::SitTall),
            (Action::Walk, Action::Slouch),
            (Action::Run, Action::LeanBack),
        ] {
            assert_eq!(worn.act(up, 10), [Event::StandUp], "seed {seed}, {up:?}");
            assert_eq!(worn.act(down, 10), [Event::SitDown], "seed {seed}, {down:?}");
        }
    }
}

#[test]
fn every_guided_step_is_completed_at_every_placement() {
    for (seed, &placement) in
        (0..20).zip(Placement::ALL.iter().filter(|&&it| it != Placement::Wheelchair).cycle())
    {
        let mut worn = Worn::new(seed, None);
        for (step, action) in [
            (Step::Walk, Action::Walk),
            (Step::LeanBack, Action::LeanBack),
            (Step::StandTall, Action::Stand),
            (Step::SitTall, Action::SitTall),
            (Step::Slouch, Action::Slouch),
        ] {
            assert_eq!(worn.answer(step, action), StepState::Done, "seed {seed}, {step:?}");
        }
        worn.sensing.set_calibration(Some(worn.calibrator.finish(placement).unwrap()));
        worn.sensing.assume_seated();
        for (action, activity, quality) in SEEN_AS {
            worn.act(action, 8);
            assert_eq!(worn.seen(), (activity, quality), "seed {seed}, {action:?}");
        }
    }
}

#[test]
fn a_walk_alone_gives_the_tilt_at_any_mounting_angle() {
    for seed in 0..20 {
        let mut worn = Worn::new(seed, None);
        worn.answer(Step::Walk, Action::Walk);
        worn.sensing.set_calibration(Some(worn.calibrator.finish(Placement::LowerBack).unwrap()));
        worn.act(Action::Slouch, 8);
        let lean = worn.sensing.reading().lean.unwrap();
        assert!((lean.tilt_deg - 17.0).abs() < 1.5 && lean.side_deg.abs() < 1.5, "seed {seed}: {lean:?}");
    }
}

#[test]
fn a_step_waits_for_a_slow_wearer() {
    let mut worn = Worn::new(1, None);
    worn.answer(Step::Walk, Action::Walk);
    worn.calibrator.start(Step::LeanBack);
    for action in [Action::Stand, Action::SitTall] {
        worn.act(action, 6);
        assert_eq!(worn.state(), StepState::Waiting);
    }
    worn.act(Action::LeanBack, 7);
    assert_eq!(worn.state(), StepState::Done);
}

#[test]
fn a_wearer_who_never_bends_gets_a_warning_and_can_repeat_that_step_alone() {
    let mut worn = Worn::new(2, None);
    worn.answer(Step::Walk, Action::Walk);
    assert_eq!(worn.answer(Step::LeanBack, Action::Stand), StepState::DoneButTooUpright);
    worn.answer(Step::SitTall, Action::SitTall);
    assert_eq!(worn.answer(Step::Slouch, Action::SitTall), StepState::DoneButTooUpright);
    let summary = worn.calibrator.finish(Placement::LowerBack).unwrap().summary();
    assert!(summary.lean_too_upright && summary.slouch_too_upright);

    assert_eq!(worn.answer(Step::Slouch, Action::Slouch), StepState::Done);
    let summary = worn.calibrator.finish(Placement::LowerBack).unwrap().summary();
    assert!(summary.lean_too_upright && summary.has_sit && !summary.slouch_too_upright);
}

#[test]
fn a_step_that_is_not_followed_fails_with_the_reason() {
    let mut worn = Worn::new(3, None);
    assert_eq!(worn.answer(Step::Walk, Action::SitTall), StepState::FailedNoWalking);
    assert_eq!(worn.calibrator.progress().unwrap().percent, 0);
    worn.act(Action::Walk, 5);
    assert_eq!(worn.answer(Step::LeanBack, Action::Walk), StepState::FailedNotStill);
}
