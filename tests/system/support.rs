use std::path::Path;
use std::time::Duration;

use futures::executor::block_on;
use jiff::ZonedDateTime;
use jiff::tz::TimeZone;
use plumbline::clock::reading_of;
use plumbline::data_dir::DataDir;
use plumbline::engine::{Engine, LinkState, Setup, View};
use plumbline::history::{Day, Digest, History, Totals};
use plumbline::link::Client;
use plumbline::sync::{SyncError, Syncer};
use plumbline::virtual_patch::{Flash, Person, Playback, VirtualPatch, blank_flash, mount};
use plumbline::wearer::Wearer;
use plumbline_core::log::{Content, Minute};
use plumbline_core::reading::Activity;
use proptest::test_runner::{Config, RngSeed};
use tokio::time::{Instant, sleep};

use crate::faults::{FaultyRadio, found};

pub type Records = Vec<(u32, Content)>;

pub fn clock(uptime_s: u32, shows: &str) -> Records {
    vec![(uptime_s, Content::Clock(reading_of(&shows.parse::<ZonedDateTime>().unwrap())))]
}

/// Minutes of sitting well, with one step in each, so that a day's steps count its records.
pub fn minutes(start_s: u32, count: u32) -> Records {
    let mut minute = Minute::default();
    minute.activity_s[Activity::Sitting as usize] = 60;
    (minute.good_s, minute.steps) = (60, 1);
    (0..count).map(|index| (start_s + index * 60, Content::Minute(minute))).collect()
}

/// The flash after one more boot, in which `records` were logged.
pub fn after_boot(flash: Flash, records: &[Records]) -> Flash {
    let mut store = mount(flash).unwrap();
    for (uptime_s, content) in records.concat() {
        block_on(store.append(uptime_s, content)).unwrap();
    }
    store.into_flash()
}

/// A patch that nobody wears, so its log stays as it is.
pub fn resting(flash: Flash) -> VirtualPatch {
    VirtualPatch::new("A", flash, Playback::new(std::iter::empty()), 1.0).unwrap()
}

pub fn patch_with(records: &[Records]) -> VirtualPatch {
    resting(after_boot(blank_flash(), records))
}

/// A calibrated patch on the simulated person.
pub fn worn(name: &str) -> (VirtualPatch, Person) {
    let mut store = mount(blank_flash()).unwrap();
    block_on(store.save_calibration(&Wearer::calibration(1))).unwrap();
    let person = Person::new(1);
    (VirtualPatch::new(name, store.into_flash(), person.clone(), 1.0).unwrap(), person)
}

pub async fn sync_through(radio: &mut FaultyRadio, history: &History) -> Result<u32, SyncError> {
    Syncer::run(&mut Client::connect(radio, "A").await?, history, |_| {}).await
}

pub async fn synced(patch: &VirtualPatch) -> History {
    let history = History::in_memory().unwrap();
    sync_through(&mut FaultyRadio::new(patch), &history).await.unwrap();
    history
}

pub fn day(history: &History, date: &str) -> Day {
    history.day(date.parse().unwrap(), &TimeZone::UTC).unwrap()
}

pub fn folder(path: &Path) -> DataDir {
    DataDir::locate(Some(path.to_owned())).unwrap()
}

/// A setup as on a real computer, with patch "A" remembered.
pub fn remembering_a(radio: FaultyRadio, path: &Path) -> Setup {
    folder(path).remember_patch(Some(&found("A"))).unwrap();
    Setup::real(Box::new(radio), folder(path))
}

/// Runs `test` beside an engine, and then waits for the engine to stop.
pub async fn with_engine(setup: Setup, test: impl AsyncFnOnce(&Engine)) {
    let (engine, running) = Engine::on_this_thread(setup);
    tokio::join!(running, async move { test(&engine).await });
}

/// Waits, on the virtual clock, for the view to show something.
pub async fn within(engine: &Engine, limit_s: f64, shows: impl Fn(&View) -> bool) -> View {
    let deadline = Instant::now() + Duration::from_secs_f64(limit_s);
    loop {
        let view = engine.view();
        if shows(&view) {
            return view;
        }
        assert!(
            Instant::now() < deadline,
            "not within {limit_s} s: {:?}",
            View { today: None, shown_day: None, coaching: None, training: None, ..view }
        );
        sleep(Duration::from_millis(20)).await;
    }
}

pub fn is_live(view: &View) -> bool {
    view.link == LinkState::Connected && view.live.is_some()
}

/// A day of `hours` of sitting, this share of it upright.
pub fn digest(date: jiff::civil::Date, hours: u32, upright: f32) -> Digest {
    let (sat_s, mut totals) = (hours * 3600, Totals::default());
    totals.activity_s[Activity::Sitting as usize] = sat_s;
    totals.good_s = (sat_s as f32 * upright) as u32;
    totals.poor_s = sat_s - totals.good_s;
    Digest { date, totals, longest_sit_s: 1800 }
}

pub fn seeded() -> Config {
    Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
