//! The personal copy never doubles or loses a day.

use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use plumbline_hub_api::{PersonalCopy, Summary};

use crate::support::{Hub, Process, summary};

#[test]
fn a_day_sent_again_is_kept_once_as_its_fullest_and_a_bad_batch_stores_nothing() {
    let mut hub = Hub::start();
    let ada = hub.join("Ada");
    for worn_s in [100, 300, 300, 200] {
        ada.ok("PUT", "/v1/copy/days", [summary(1, worn_s)]);
    }
    assert_eq!(ada.call("PUT", "/v1/copy/days", [summary(2, 1), summary(40_000, 1)]).0, 422);
    assert_eq!(ada.get::<PersonalCopy>("/v1/copy").days, [summary(1, 300)]);
}

#[test]
fn killing_the_hub_in_mid_upload_loses_nothing_that_it_confirmed() {
    const BATCH: u32 = 100;
    let mut hub = Hub::start();
    let mut ada = hub.join("Ada");
    let (confirmed, mut random) = (AtomicU32::new(0), fastrand::Rng::with_seed(1));
    let days = |from: u32, to: u32| (from..to).map(|day| summary(day, 3600)).collect::<Vec<Summary>>();
    for _ in 0..12 {
        hub.processes = vec![Process::start(&hub.database)];
        ada.address = hub.processes[0].address.clone();
        let before = confirmed.load(Ordering::SeqCst);
        std::thread::scope(|scope| {
            let uploader = scope.spawn(|| {
                loop {
                    let from = confirmed.load(Ordering::SeqCst);
                    match ada.send(
                        "PUT",
                        "/v1/copy/days",
                        &serde_json::to_vec(&days(from, from + BATCH)).unwrap(),
                    ) {
                        Ok((status, body)) => assert_eq!(status, 200, "{body}"),
                        Err(_) => return,
                    }
                    confirmed.store(from + BATCH, Ordering::SeqCst);
                }
            });
            while confirmed.load(Ordering::SeqCst) == before && !uploader.is_finished() {
                std::thread::sleep(Duration::from_millis(1));
            }
            std::thread::sleep(Duration::from_micros(random.u64(..30_000)));
            hub.processes.clear();
        });

        hub.processes = vec![Process::start(&hub.database)];
        ada.address = hub.processes[0].address.clone();
        let (held, confirmed) = (ada.get::<PersonalCopy>("/v1/copy").days, confirmed.load(Ordering::SeqCst));
        assert!(confirmed > before);
        assert!(
            held == days(0, confirmed) || held == days(0, confirmed + BATCH),
            "{} of {confirmed} days",
            held.len()
        );
    }
}
