//! Several patches, training and the range test, through the engine.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use async_trait::async_trait;
use jiff::ZonedDateTime;
use plumbline::clock::Clock;
use plumbline::engine::{Attention, Edit, Engine, Intent, Presence, Roster, Setup, SpineIntent, View};
use plumbline::export::{Export, Format};
use plumbline::history::History;
use plumbline::link::{Connection, Found, LinkError, Radio};
use plumbline::training::{Angle, DayPlan, Schedule};
use plumbline::virtual_patch::{Person, VirtualPatch, blank_flash};
use plumbline::wearer::{Action, Mount};
use plumbline_core::live::Hush;
use plumbline_motion::spine::{Shape, Site};
use proptest::prelude::*;
use tempfile::tempdir;
use tokio::time::sleep;

use crate::faults::{Call, Faults, FaultyRadio, found};
use crate::support::{folder, is_live, remembering_a, seeded, with_engine, within, worn};

/// Patch A at T12, and four more, each with faults of its own.
#[derive(Clone)]
struct Back {
    person: Person,
    patches: BTreeMap<String, (VirtualPatch, Rc<Faults>)>,
    clock: Rc<RefCell<Clock>>,
}

#[async_trait(?Send)]
impl Radio for Back {
    async fn scan(&mut self, _: Duration) -> Result<Vec<Found>, LinkError> {
        Ok(self.patches.keys().map(|name| found(name)).collect())
    }

    async fn connect(&mut self, address: &str) -> Result<Box<dyn Connection>, LinkError> {
        self.radio(address).connect(address).await
    }
}

impl Back {
    fn new() -> Self {
        let (main, person) = worn("A");
        Self::around(main, person)
    }

    fn around(main: VirtualPatch, person: Person) -> Self {
        person.direct(Action::Stand);
        let others =
            [("B", Site::T1), ("C", Site::S1), ("D", Site::LeftShoulder), ("E", Site::RightShoulder)];
        let other = |(seed, (name, site))| {
            VirtualPatch::new(name, blank_flash(), person.elsewhere(Mount::new(seed, site)), 1.0).unwrap()
        };
        let patches =
            (2..).zip(others).map(other).chain([main]).map(|it| (it.name(), (it, Rc::default()))).collect();
        let back = Self { person, patches, clock: Rc::new(Clock::system().into()) };
        back.set_clock("2027-03-01T09:00[UTC]");
        back
    }

    fn set_clock(&self, shows: &str) {
        self.clock.replace(Clock::running_from(shows.parse().unwrap(), 1.0));
    }

    fn radio(&self, name: &str) -> FaultyRadio {
        FaultyRadio { faults: self.patches[name].1.clone(), ..FaultyRadio::new(&self.patches[name].0) }
    }

    fn setup(&self, path: &Path) -> Setup {
        let (mut setup, back) = (remembering_a(self.radio("A"), path), self.clone());
        (setup.clock, setup.kit.person) = (self.clock.borrow().clone(), Some(self.person.clone()));
        setup.kit.radios = Rc::new(move || Box::new(back.clone()));
        setup
    }

    fn gyroscopes_on(&self) -> usize {
        self.patches.values().filter(|(patch, _)| patch.is_gyro_on()).count()
    }

    fn pulses(&self, name: &str) -> Option<usize> {
        self.patches[name].0.take_buzz().map(|buzz| buzz.pulses().count())
    }

    async fn hold(&self, action: Action, seconds: u64) {
        self.person.direct(action);
        sleep(Duration::from_secs(seconds)).await;
    }
}

fn ask(engine: &Engine, intent: SpineIntent) {
    engine.send(Intent::Spine(intent));
}

fn connected(view: &View) -> usize {
    view.spine.patches.iter().filter(|card| card.presence == Presence::Connected).count()
}

fn shape(engine: &Engine) -> Shape {
    engine.view().spine.shape.unwrap().1
}

async fn follow_guide(engine: &Engine, intent: SpineIntent) {
    ask(engine, intent);
    within(engine, 1.0, |view| view.spine.guide.is_some()).await;
    within(engine, 60.0, |view| view.spine.guide.is_none()).await;
}

async fn put_on(engine: &Engine, names: &[&str]) {
    within(engine, 5.0, is_live).await;
    ask(engine, SpineIntent::Attend(Attention::Connected));
    names.iter().for_each(|name| ask(engine, SpineIntent::Add(found(name))));
    within(engine, 5.0, |view| connected(view) == names.len() + 1).await;
    follow_guide(engine, SpineIntent::Calibrate).await;
}

#[track_caller]
fn assert_near(found: f32, expected: f32) {
    assert!((found - expected).abs() < 2.0, "{found} is not {expected}");
}

#[tokio::test(start_paused = true)]
async fn five_patches_are_added_identified_calibrated_remembered_and_rested() {
    let (data, back) = (tempdir().unwrap(), Back::new());
    with_engine(back.setup(data.path()), async |engine| {
        within(engine, 5.0, is_live).await;
        ask(engine, SpineIntent::Scan);
        within(engine, 5.0, |view| view.spine.nearby == Some(Some(["B", "C", "D", "E"].map(found).into())))
            .await;
        put_on(engine, &["B", "C", "D", "E"]).await;
        ask(engine, SpineIntent::Add(found("F")));
        within(engine, 1.0, |view| {
            view.notice.as_ref().is_some_and(|it| it.contains("patches are the most"))
        })
        .await;
        ask(engine, SpineIntent::Identify(Site::S1));
        back.hold(Action::Stand, 1).await;
        assert_eq!(["A", "B", "C", "D"].map(|name| back.pulses(name).is_some()), [false, false, true, false]);
        assert_eq!(back.gyroscopes_on(), 0);
    })
    .await;
    with_engine(back.setup(data.path()), async |engine| {
        ask(engine, SpineIntent::Attend(Attention::Measuring));
        back.hold(Action::Stand, 5).await;
        back.hold(Action::TwistRight, 4).await;
        assert_near(shape(engine).twist_deg.unwrap(), 41.0 * 16.0 / 18.0);
        back.hold(Action::Slouch, 8).await;
        assert_near(shape(engine).thoracic.unwrap().flexion_deg, 17.0);
        assert_near(shape(engine).lumbar.unwrap().flexion_deg, 24.0);
        assert_eq!(back.gyroscopes_on(), 5);
        ask(engine, SpineIntent::Attend(Attention::None));
        within(engine, 3.0, |view| connected(view) == 1 && view.spine.shape.is_none()).await;
        assert_eq!(back.gyroscopes_on(), 0);

        // Measuring again, from another pose, must not use the old zero of the twist.
        back.hold(Action::Bow, 4).await;
        ask(engine, SpineIntent::Attend(Attention::Measuring));
        back.hold(Action::Bow, 3).await;
        back.hold(Action::Stand, 4).await;
        assert_near(shape(engine).twist_deg.unwrap(), 0.0);
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn losing_any_one_patch_degrades_the_shape_and_stops_nothing() {
    let (data, back) = (tempdir().unwrap(), Back::new());
    with_engine(back.setup(data.path()), async |engine| {
        put_on(engine, &["B", "C"]).await;
        ask(engine, SpineIntent::Attend(Attention::Measuring));
        back.hold(Action::Slouch, 8).await;
        let has = |view: &View| {
            view.spine.shape.map(|(_, it)| (it.thoracic.is_some(), it.lumbar.is_some(), it.shared))
        };
        for (name, left) in
            [("B", (false, true, false)), ("C", (true, false, false)), ("A", (true, true, true))]
        {
            back.patches[name].1.hanging.replace(vec![Call::Receive]);
            within(engine, 2.0, |view| has(view) == Some(left)).await;
            back.hold(Action::Slouch, 20).await;
            assert_eq!((has(&engine.view()), connected(&engine.view())), (Some(left), 2));
            back.patches[name].1.hanging.take();
            within(engine, 20.0, |view| has(view) == Some((true, true, false))).await;
        }
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn the_one_calibration_also_starts_a_new_main_patch_coaching_and_cancelling_changes_nothing() {
    let (data, person) = (tempdir().unwrap(), Person::new(1));
    let back = Back::around(VirtualPatch::new("A", blank_flash(), person.clone(), 1.0).unwrap(), person);
    with_engine(back.setup(data.path()), async |engine| {
        put_on(engine, &["B"]).await;
        within(engine, 2.0, |view| view.patch.as_ref().is_some_and(|it| it.calibration.is_some())).await;
        sleep(Duration::from_secs(2)).await;
        let before = Roster::load(&folder(data.path())).unwrap();
        ask(engine, SpineIntent::Calibrate);
        sleep(Duration::from_secs(8)).await;
        ask(engine, SpineIntent::StopGuide);
        back.hold(Action::Stand, 5).await;
        back.hold(Action::BendLeft, 45).await;
        assert!(before.seats.iter().all(|seat| seat.frame.is_some()) && back.pulses("A").is_some());
        assert_eq!(Roster::load(&folder(data.path())).unwrap(), before);
    })
    .await;
}

async fn exported(path: &Path, format: Format) -> String {
    let (history, mut out) = (History::open(&folder(path).history()).unwrap(), Vec::new());
    Export { format, from: None, to: None, now: ZonedDateTime::now() }
        .write(&history, &mut out)
        .await
        .unwrap();
    String::from_utf8(out).unwrap()
}

#[tokio::test(start_paused = true)]
async fn range_tests_are_kept_week_by_week() {
    let (data, back) = (tempdir().unwrap(), Back::new());
    for date in ["2027-03-01", "2027-03-08"] {
        back.set_clock(&format!("{date}T09:00[UTC]"));
        with_engine(back.setup(data.path()), async |engine| {
            put_on(engine, &["B", "C"]).await;
            follow_guide(engine, SpineIntent::TestRange).await;
            let result = *engine.view().training.unwrap().ranges.last().unwrap();
            let expected = [44.0, 20.0, 25.5, 22.7, 35.9, 38.7];
            result
                .reach
                .degrees
                .into_iter()
                .zip(expected)
                .for_each(|(found, it)| assert_near(found.unwrap(), it));
        })
        .await;
    }
    let csv = exported(data.path(), Format::Range).await;
    assert!(csv.contains("\n2027-03-01,T1,S1,4") && csv.contains("\n2027-03-08,T1,S1,4"), "{csv}");
}

async fn three_days(others: &[&str], angle: Angle, slouched_deg: f32) {
    let (data, back) = (tempdir().unwrap(), Back::new());
    let days = [None, Some(10), Some(5)].map(|limit_deg| DayPlan { minutes: 5, limit_deg }).into();
    let has_stopped = |view: &View| view.training.as_ref().unwrap().running_on.is_none();
    with_engine(back.setup(data.path()), async |engine| {
        put_on(engine, others).await;
        engine.send(Intent::Edit(Edit::Schedule(Schedule { days, ..Schedule::default() })));
        engine.send(Intent::Edit(Edit::Train(true)));
        back.hold(Action::Slouch, 130).await;
        assert_eq!((engine.view().live.unwrap().hush, back.pulses("A")), (Hush::Training, None));
    })
    .await;
    // A restart in mid-session goes on by itself, with no page open.
    with_engine(back.setup(data.path()), async |engine| {
        within(engine, 2.0, |view| view.live.is_some_and(|live| live.hush == Hush::Training)).await;
        back.pulses("A");
        back.hold(Action::Slouch, 170).await;
        assert_eq!(back.pulses("A"), None);
        within(engine, 20.0, has_stopped).await;
    })
    .await;
    back.set_clock("2027-03-02T09:00[UTC]");
    with_engine(back.setup(data.path()), async |engine| {
        engine.send(Intent::Edit(Edit::Train(true)));
        back.hold(Action::Stand, 2).await;
        back.pulses("A");
        for (action, seconds, pulses) in [
            (Action::BendBack, 80, None),
            (Action::Slouch, 55, None),
            (Action::Slouch, 12, Some(5)),
            (Action::BendLeft, 65, Some(5)),
            (Action::Stand, 100, None),
        ] {
            back.hold(action, seconds).await;
            assert_eq!(back.pulses("A"), pulses, "{action:?}");
        }
        let view =
            within(engine, 20.0, |view| has_stopped(view) && view.live.unwrap().hush == Hush::None).await;
        let report = &view.training.unwrap().report;
        let first = report.days[0].spreads[angle as usize].as_ref().unwrap();
        assert_near(first.mean_deg, slouched_deg);
        assert_near(first.shares.iter().sum::<f32>() * 100.0, 100.0);
        assert_eq!((report.current(), first.readings, report.days[1].buzzes), (Some(2), 10, 2));

        engine.send(Intent::Edit(Edit::Train(true)));
        back.hold(Action::LieDown, 620).await;
        assert!(has_stopped(&engine.view()) && back.gyroscopes_on() == 0);
        engine.send(Intent::Edit(Edit::NewProgramme));
        within(engine, 1.0, |view| view.training.as_ref().unwrap().report.begun() == 0).await;
    })
    .await;
    let csv = exported(data.path(), Format::Training).await;
    assert!(csv.contains(&format!("\n1,2,2027-03-02,10,2,{},10,", angle.key())), "{csv}");
}

#[tokio::test(start_paused = true)]
async fn training_runs_on_three_patches_through_restarts() {
    three_days(&["B", "C"], Angle::Lumbar, 24.0).await;
}

#[tokio::test(start_paused = true)]
async fn training_runs_on_one_patch_too() {
    three_days(&[], Angle::Lean, 18.0).await;
}

const ROSTER_V1: &str = r#"{"version":1,"main_calibration":null,"seats":[{"address":"A","name":"A","site":"T12","frame":null},
    {"address":"B","name":"B","site":"left-shoulder","frame":{"up":[0,1,0],"forward":[0,0,1],"doubtful":false}}]}"#;

#[test]
fn version_1_of_the_roster_opens_and_a_damaged_one_is_named() {
    assert_eq!(Roster::parse(ROSTER_V1.as_bytes()).unwrap().seats[1].site, Site::LeftShoulder);
    for (from, to, says) in
        [(":1,", ":2,", "newer"), ("left-shoulder", "T12", "damaged"), ("[0,1,0]", "[0,0,0]", "damaged")]
    {
        assert!(
            Roster::parse(ROSTER_V1.replace(from, to).as_bytes()).unwrap_err().to_string().contains(says)
        );
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_spoilt_roster_is_refused_or_has_a_main_patch(at in 0..ROSTER_V1.len(), cut in 0..60_usize, byte: u8) {
        let mut bytes = ROSTER_V1.as_bytes().to_vec();
        bytes.splice(at..(at + cut).min(bytes.len()), [byte]);
        prop_assert!(Roster::parse(&bytes[..]).ok().is_none_or(|roster| !roster.seats.is_empty()));
    }
}
