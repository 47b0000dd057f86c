//! An app and a patch of different ages.

use plumbline::engine::{Intent, LinkState, SyncState};
use plumbline::link::LinkError;
use plumbline::virtual_patch::blank_flash;
use plumbline_core::log::Content;
use tempfile::tempdir;

use crate::faults::{FaultyRadio, Tamper};
use crate::support::{
    after_boot, clock, day, is_live, minutes, remembering_a, resting, synced, with_engine, within, worn,
};

/// A radio on which each message fits one packet, as flags, tag, id and fields.
fn tampered(sent: Option<Tamper>, received: Option<Tamper>) -> FaultyRadio {
    let radio = FaultyRadio::new(&worn("A").0);
    radio.faults.tamper_sent.set(sent);
    radio.faults.tamper_received.set(received);
    radio
}

#[tokio::test(start_paused = true)]
async fn l8_a_newer_patch_that_adds_fields_works_with_this_app() {
    let newer: Tamper = |packet| {
        if packet[1] == 3 {
            packet[3] = 9;
        }
        packet.extend([0xAB; 2]);
    };
    let data = tempdir().unwrap();
    with_engine(remembering_a(tampered(None, Some(newer)), data.path()), async |engine| {
        within(engine, 5.0, |view| {
            is_live(view) && view.sync == SyncState::UpToDate && view.health.is_some()
        })
        .await;
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn l8_records_of_a_newer_kind_are_kept_and_disturb_nothing() {
    let records = [
        clock(0, "2026-05-06T08:00+00:00[UTC]"),
        minutes(0, 5),
        vec![(300, Content::Unknown(99))],
        minutes(300, 5),
    ];
    let history = synced(&resting(after_boot(blank_flash(), &records))).await;
    assert_eq!((day(&history, "2026-05-06").totals.steps, history.audit().unwrap().records), (10, 12));
}

#[tokio::test(start_paused = true)]
async fn l8_a_patch_too_new_to_talk_to_asks_for_an_app_update() {
    let too_new: Tamper = |packet| packet[3..5].fill(9);
    let data = tempdir().unwrap();
    with_engine(remembering_a(tampered(None, Some(too_new)), data.path()), async |engine| {
        let view = within(engine, 5.0, |view| matches!(view.link, LinkState::Reconnecting { .. })).await;
        assert_eq!(view.link, LinkState::Reconnecting { name: "A".into(), cause: LinkError::AppTooOld });
        assert!(LinkError::AppTooOld.remedy().contains("Update the Plumbline app"));
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn l8_an_older_patch_works_and_what_it_lacks_asks_for_a_firmware_update() {
    // To the patch, the test buzz and the health request become ones that it has never heard of.
    let older: Tamper = |packet| {
        if matches!(packet[1], 6 | 13) {
            packet[1] = 200;
        }
    };
    let data = tempdir().unwrap();
    with_engine(remembering_a(tampered(Some(older), None), data.path()), async |engine| {
        assert_eq!(within(engine, 5.0, is_live).await.health, None);
        engine.send(Intent::TestBuzz);
        let view = within(engine, 1.0, |view| view.notice.is_some()).await;
        assert!(is_live(&view) && view.notice.unwrap().contains("Update the patch's firmware"));
    })
    .await;
}
