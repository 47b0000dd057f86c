//! Nothing is lost or doubled between the patch's log and the history.

use plumbline::history::History;
use plumbline::link::Client;
use plumbline::virtual_patch::{VirtualPatch, blank_flash};

use crate::faults::FaultyRadio;
use crate::support::{after_boot, clock, day, minutes, patch_with, resting, sync_through, synced};

const DATE: &str = "2026-03-02";
const MORNING: &str = "2026-03-02T06:00+00:00[Europe/London]";

fn a_day() -> VirtualPatch {
    patch_with(&[clock(0, MORNING), minutes(0, 960)])
}

#[tokio::test(start_paused = true)]
async fn h1_a_sync_cut_at_any_packet_resumes_with_nothing_lost_or_doubled() {
    let patch = a_day();
    let whole = day(&synced(&patch).await, DATE);
    assert_eq!(whole.totals.steps, 960);
    let mut cuts = 0;
    for cut_at in 0.. {
        let (mut radio, history) = (FaultyRadio::new(&patch), History::in_memory().unwrap());
        radio.faults.cut_at.set(Some(cut_at));
        if sync_through(&mut radio, &history).await.is_ok() {
            break;
        }
        cuts += 1;
        sync_through(&mut FaultyRadio::new(&patch), &history).await.unwrap();
        assert_eq!(day(&history, DATE), whole, "cut at {cut_at}");
    }
    assert!(cuts > 40, "{cuts}");
}

#[tokio::test(start_paused = true)]
async fn h1_an_app_killed_again_and_again_goes_on_from_what_is_on_disk() {
    let (patch, folder) = (a_day(), tempfile::tempdir().unwrap());
    let path = folder.path().join("history.sqlite3");
    let mut runs = 0;
    loop {
        runs += 1;
        let history = History::open(&path).unwrap();
        let mut radio = FaultyRadio::new(&patch);
        let mut client = Client::connect(&mut radio, "A").await.unwrap();
        let mut syncer = plumbline::sync::Syncer::default();
        // One step learns where the log stands, and one fetches a batch. Then all in memory is dropped.
        syncer.step(&mut client, &history).await.unwrap();
        if syncer.step(&mut client, &history).await.unwrap().unwrap().left == 0 {
            break;
        }
    }
    assert!(runs > 1);
    assert_eq!(day(&History::open(&path).unwrap(), DATE), day(&synced(&patch).await, DATE));
}

#[tokio::test(start_paused = true)]
async fn h2_a_second_computer_gets_everything_too() {
    let first_half = after_boot(blank_flash(), &[clock(0, MORNING), minutes(0, 300)]);
    let first = synced(&resting(first_half.clone())).await;
    let patch = resting(after_boot(
        first_half,
        &[minutes(0, 200), clock(12_000, "2026-03-02T18:00+00:00[Europe/London]")],
    ));
    assert_eq!(sync_through(&mut FaultyRadio::new(&patch), &first).await.unwrap(), 201);
    assert_eq!(sync_through(&mut FaultyRadio::new(&patch), &first).await.unwrap(), 0);
    let second = synced(&patch).await;
    assert_eq!(day(&second, DATE).totals.steps, 500);
    assert_eq!(day(&second, DATE), day(&first, DATE));
}

#[tokio::test(start_paused = true)]
async fn l3_a_sync_survives_lost_packets_at_every_mtu() {
    let patch = a_day();
    for (mtu, loss) in [(23, 0.0), (23, 0.02), (185, 0.1), (247, 0.15), (517, 0.0)] {
        let (mut radio, history) =
            (FaultyRadio { mtu, ..FaultyRadio::new(&patch) }, History::in_memory().unwrap());
        radio.faults.loss.set(loss);
        // Enough losses in a row look like a dead link, and the app then connects again.
        let mut tries = 0;
        while sync_through(&mut radio, &history).await.is_err() {
            tries += 1;
            assert!(tries < 10, "MTU {mtu}");
        }
        assert_eq!(day(&history, DATE).totals.steps, 960, "MTU {mtu}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_replacement_patch_continues_the_history() {
    let history = synced(&patch_with(&[clock(0, MORNING), minutes(0, 100)])).await;
    let replacement = patch_with(&[clock(0, "2026-03-02T12:00+00:00[Europe/London]"), minutes(0, 50)]);
    sync_through(&mut FaultyRadio::new(&replacement), &history).await.unwrap();
    assert_eq!(day(&history, DATE).totals.steps, 150);
}
