//! Teaching the patch a movement, and putting a wrong state right. The movements are made up.

use std::f32::consts::PI;

use futures::executor::block_on;
use plumbline_core::protocol::{Refusal, Report, Request};
use plumbline_core::reading::Activity::{self, Sitting, Standing};
use plumbline_core::reading::Event;
use plumbline_core::sample::Sample;
use plumbline_core::sensing::{Model, Sensing};
use plumbline_core::transitions::{Library, Shape, Tailoring, TailoringCounts, TeachingState, Template};
use proptest::prelude::*;

use crate::support::{Bench, IDENTITY, blank_store, calibration, seeded, tilted};

/// A change of height in metres, and the bow on the way in degrees.
type Move = (f32, f32);

const STAND_UP: Move = (0.42, 30.0);
const SIT_DOWN: Move = (-0.42, 30.0);
/// Pushing up on the arms of a high chair, with the trunk going back.
const ODD_STAND_UP: Move = (0.25, -14.0);

/// A move of 1.6 s, and then 6 s of rest.
fn moving(from_ms: u64, (height_m, bow_deg): Move) -> impl Iterator<Item = Sample> {
    (1..=380).map(move |index| {
        let share = (index as f32 / 80.0).min(1.0);
        let lift_g = height_m * 60.0 * share * (1.0 - share) * (1.0 - 2.0 * share) / (1.6 * 1.6 * 9.81);
        let sample = tilted(from_ms + index * 20, bow_deg * (PI * share).sin().powi(2));
        Sample::new(sample.time_ms, sample.accel_g.map(|g| g * (1.0 + lift_g)))
    })
}

impl Bench {
    fn seated() -> Self {
        let mut store = blank_store();
        block_on(store.save_calibration(&calibration())).unwrap();
        let mut bench = Self::new(store);
        bench.hold(6, 0.0);
        bench
    }

    fn make(&mut self, movement: Move) -> Activity {
        for sample in moving(self.now_ms, movement) {
            self.now_ms = sample.time_ms;
            block_on(self.device.handle_sample(&sample));
        }
        self.activity()
    }

    fn activity(&self) -> Activity {
        self.device.patch().reading().activity
    }

    fn counts_after(&mut self, request: Request) -> TailoringCounts {
        let [Report::Tailoring { counts }] = self.ask(request)[..] else { panic!("no counts") };
        counts
    }

    fn correct(&mut self, activity: Activity) -> TailoringCounts {
        self.counts_after(Request::CorrectActivity { activity })
    }

    fn teaching(&self) -> Option<TeachingState> {
        self.device.patch().teaching().map(|teaching| teaching.state)
    }
}

#[test]
fn c8_one_click_corrects_the_state_and_the_pose_is_known_after_a_restart() {
    let mut bench = Bench::seated();
    assert_eq!(bench.activity(), Sitting);
    let counts = TailoringCounts { poses: 1, ..TailoringCounts::default() };
    assert_eq!((bench.correct(Standing), bench.activity()), (counts, Standing));
    assert_eq!(bench.correct(Standing), counts);
    bench.hold(30, 0.0);
    assert_eq!(bench.activity(), Standing);

    let mut bench = bench.restarted();
    bench.hold(5, 0.0);
    assert_eq!(bench.activity(), Standing);
    assert_eq!(bench.make(SIT_DOWN), Sitting);
}

#[test]
fn c8_a_stand_up_that_was_missed_is_found_the_next_time() {
    let mut bench = Bench::seated();
    assert_eq!(bench.make(ODD_STAND_UP), Sitting);
    assert_eq!(bench.correct(Standing).stand_ups, 1);
    assert_eq!([bench.make(SIT_DOWN), bench.make(ODD_STAND_UP)], [Sitting, Standing]);
}

#[test]
fn c8_a_movement_that_was_taken_for_a_chair_is_not_taken_again() {
    let mut bench = Bench::seated();
    assert_eq!([bench.make(STAND_UP), bench.make(SIT_DOWN)], [Standing, Sitting]);
    assert_eq!(bench.correct(Standing).false_alarms, 1);
    assert_eq!(bench.make(SIT_DOWN), Standing);
}

#[test]
fn c8_someone_who_stands_far_back_stays_standing() {
    let mut bench = Bench::seated();
    bench.hold(10, -30.0);
    bench.correct(Standing);
    bench.hold(20, -30.0);
    assert_eq!(bench.activity(), Standing);
}

#[test]
fn what_cannot_be_taught_or_corrected_is_refused() {
    let refused = |reason| [Report::Refused { reason }];
    let mut bench = Bench::new(blank_store());
    assert_eq!(bench.ask(Request::Teach { event: Event::SitDown }), refused(Refusal::OutOfOrder));
    let mut bench = Bench::seated();
    assert_eq!(bench.ask(Request::Teach { event: Event::Buzz }), refused(Refusal::OutOfRange));
    assert_eq!(
        bench.ask(Request::CorrectActivity { activity: Activity::Lying }),
        refused(Refusal::OutOfRange)
    );
    bench.hold(5, -88.0);
    assert_eq!(bench.ask(Request::CorrectActivity { activity: Standing }), refused(Refusal::OutOfOrder));
}

#[test]
fn a_taught_movement_is_kept_until_it_is_forgotten() {
    for forget in [Request::ForgetTailoring, Request::FactoryReset { serial: IDENTITY.serial }] {
        let mut bench = Bench::seated();
        bench.ask(Request::Teach { event: Event::StandUp });
        assert_eq!(bench.teaching(), Some(TeachingState::Waiting));
        assert_eq!((bench.make(ODD_STAND_UP), bench.teaching()), (Standing, Some(TeachingState::Learnt)));
        bench.hold(6, 0.0);
        assert_eq!(bench.teaching(), None);

        let mut bench = bench.restarted();
        bench.hold(6, 0.0);
        assert_eq!([bench.activity(), bench.make(ODD_STAND_UP)], [Sitting, Standing]);
        bench.ask(forget);
        assert_eq!(bench.restarted().counts_after(Request::GetTailoring), TailoringCounts::default());
    }
}

#[test]
fn a_lesson_that_fails_says_why_and_never_buzzes() {
    for (movement, why) in [
        ((0.0, 0.0), TeachingState::NoMovement),
        ((0.12, 0.0), TeachingState::TooSlight),
        (SIT_DOWN, TeachingState::WrongWay),
    ] {
        let mut bench = Bench::seated();
        let mut settings = *bench.device.patch().settings();
        settings.delay_s = 5;
        bench.ask(Request::ChangeSettings { changes: settings.entries() });
        bench.ask(Request::Teach { event: Event::StandUp });
        bench.make(movement);
        bench.hold(24, 20.0);
        assert_eq!((bench.teaching(), bench.device.poll_buzz()), (Some(why), None));
        assert_eq!(bench.counts_after(Request::GetTailoring), TailoringCounts::default());
        bench.hold(12, 20.0);
        assert!(bench.device.poll_buzz().is_some());
    }
}

fn events(model: Model, moves: &[Move]) -> Vec<Event> {
    let mut sensing = Sensing::new();
    sensing.set_calibration(Some(calibration()));
    sensing.set_model(model);
    let samples = (0..).zip(moves).flat_map(|(index, &movement)| moving(index * 7600, movement));
    let event_after = |sample| {
        sensing.handle_sample(&sample);
        sensing.poll_event()
    };
    samples.filter_map(event_after).collect()
}

#[test]
fn a_chair_is_found_and_a_bow_or_a_lift_is_not() {
    for model in [Model::Library, Model::Arbiter] {
        let moves = [(0.0, 0.0), (0.0, 40.0), STAND_UP, (0.0, 40.0), (-0.42, 0.0)];
        assert_eq!(events(model, &moves), [Event::StandUp], "{model:?}");
    }
    assert_eq!(events(Model::Arbiter, &[(0.0, 0.0), STAND_UP, SIT_DOWN]), [Event::StandUp, Event::SitDown]);
}

#[test]
fn the_rules_take_a_push_and_then_a_bow_for_a_stand_up() {
    assert_eq!(events(Model::Rules, &[(0.0, 0.0), STAND_UP]).first(), Some(&Event::StandUp));
    assert_eq!(events(Model::Rules, &[(0.0, 0.0), (0.0, 40.0)]), []);
}

#[test]
fn the_bytes_of_version_1() {
    let template = Template { event: Event::SitDown, shape: Shape([-2; 32]) };
    let library = [&[1, 2][..], &[0xfe; 32]].concat();
    assert_eq!(Library::bytes_of(&[template]).collect::<Vec<_>>(), library);
    assert_eq!(Library::from_bytes(&library).unwrap().templates().collect::<Vec<_>>(), [template]);
    assert!(Library::from_bytes(&library[..33]).is_none());

    let mut bench = Bench::seated();
    bench.correct(Standing);
    let mut tailoring = bench.device.patch().tailoring().clone();
    tailoring.learn(template);
    let bytes = [&[1, 1, 2][..], &[0xfe; 32], &[1, 0, 0, 127, 0]].concat();
    assert_eq!(tailoring.to_bytes()[..], bytes);
    assert_eq!(Tailoring::from_bytes(&bytes), Some(tailoring));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn whatever_is_read_can_be_added_to_and_stored(
        events in prop::collection::vec(0..4u8, 0..8),
        seated in prop::collection::vec(0..2u8, 0..6),
        noise in prop::collection::vec(any::<u8>(), 32),
    ) {
        let mut bytes = vec![1, events.len() as u8];
        events.iter().for_each(|event| bytes.extend([event].into_iter().chain(&noise)));
        bytes.push(seated.len() as u8);
        seated.iter().for_each(|seated| bytes.extend([seated].into_iter().chain(&noise[..3])));
        prop_assert!(Library::from_bytes(&noise).is_none());
        let mut tailoring = Tailoring::from_bytes(&bytes).or(Tailoring::from_bytes(&noise)).unwrap_or_default();
        for &event in Event::ALL.iter().cycle().take(15) {
            tailoring.learn(Template { event, shape: Shape([-128; 32]) });
        }
        prop_assert_eq!(Tailoring::from_bytes(&tailoring.to_bytes()), Some(tailoring));
    }
}
