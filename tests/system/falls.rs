//! A simulated fall, from the patch to the history, the alert and the spreadsheet.

use std::time::Duration;

use jiff::civil::Date;
use plumbline::desktop::{Alert, Alerts};
use plumbline::engine::{Chore, Edit, Intent};
use plumbline::export::{Export, Format};
use plumbline::history::{History, Mark};
use plumbline::wearer::Action;
use plumbline_core::log::{Bands, ClipPiece, Content, Incident};
use plumbline_core::reading::Event;
use tokio::time::sleep;

use crate::faults::FaultyRadio;
use crate::support::{
    Records, clock, is_live, minutes, patch_with, remembering_a, sync_through, synced, with_engine, within,
    worn,
};

const MORNING: &str = "2026-07-02T06:00+01:00[Europe/London]";

fn fall(uptime_s: u32) -> Records {
    let piece =
        |index: i16| ClipPiece { offset: 13 * index, accel_mg: [[index, uptime_s as i16, 1000]; 13].into() };
    let incident = Content::Incident(Incident { event: Event::Fall, peak_decig: 35, turn_deg: 80 });
    [incident]
        .into_iter()
        .chain((-6..8).map(piece).map(Content::Clip))
        .map(|content| (uptime_s, content))
        .collect()
}

#[tokio::test(start_paused = true)]
async fn a_fall_is_announced_once_with_its_clip_and_can_be_marked_false() {
    let ((patch, person), folder) = (worn("A"), tempfile::tempdir().unwrap());
    let events = folder.path().join("events.csv");
    with_engine(remembering_a(FaultyRadio::new(&patch), folder.path()), async |engine| {
        let mut alerts = Alerts::default();
        alerts.observe(&within(engine, 10.0, is_live).await);
        for action in [Action::Run, Action::LieDown, Action::Walk] {
            person.direct(action);
            sleep(Duration::from_secs(12)).await;
        }
        assert!(engine.view().incidents.is_empty());
        person.direct(Action::Fall);
        let view = within(engine, 5.0, |view| view.incidents.len() == 1).await;
        let is_told = |alerts: Vec<Alert>| {
            alerts.iter().any(
                |it| matches!(it, Alert::Notification(_, detail) if detail.contains("no emergency alarm")),
            )
        };
        assert!(is_told(alerts.observe(&view)) && !is_told(alerts.observe(&view)));
        within(engine, 10.0, |view| view.clip.as_ref().unwrap().samples.len() >= 175).await;

        engine.send(Intent::Edit(Edit::MarkIncident(view.incidents[0].id, true)));
        engine.send(Intent::Edit(Edit::MarkIncidentsSeen));
        engine.send(Intent::Chore(Chore::Export(Format::Events, events.clone())));
        assert_eq!(within(engine, 2.0, |_| events.exists()).await.incidents[0].mark, Mark::False);
        assert!(std::fs::read_to_string(&events).unwrap().trim_end().ends_with(",true"));
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn a_sync_cut_at_any_packet_loses_no_sample_of_any_clip() {
    let patch = patch_with(&[clock(0, MORNING), minutes(0, 3), fall(200), fall(210)]);
    let clips = |history: &History| -> Vec<_> {
        history
            .incidents(Date::MIN..=Date::MAX, 9)
            .unwrap()
            .iter()
            .map(|it| history.clip(it.id).unwrap().samples)
            .collect()
    };
    let whole = clips(&synced(&patch).await);
    assert_eq!((whole[0].len(), whole[0][0], whole[1][0].1[1]), (182, (-3.12, [-0.006, 0.21, 1.0]), 0.2));
    for cut_at in 0.. {
        let (mut radio, history) = (FaultyRadio::new(&patch), History::in_memory().unwrap());
        radio.faults.cut_at.set(Some(cut_at));
        if sync_through(&mut radio, &history).await.is_ok() {
            return assert!(cut_at > 15, "{cut_at}");
        }
        sync_through(&mut FaultyRadio::new(&patch), &history).await.unwrap();
        assert_eq!(clips(&history), whole, "cut at {cut_at}");
    }
}

#[tokio::test(start_paused = true)]
async fn events_and_bands_are_exported_in_local_time_and_deleted_with_everything() {
    let bands = |uptime_s| vec![(uptime_s, Content::Bands(Bands { pitch_s: [40_000; 13], roll_s: [1; 13] }))];
    let history = synced(&patch_with(&[
        minutes(0, 1),
        bands(0),
        fall(90),
        minutes(60, 1),
        bands(60),
        clock(120, MORNING),
    ]))
    .await;
    let lines = async |format| {
        let mut out = Vec::new();
        Export { format, from: None, to: None, now: MORNING.parse().unwrap() }
            .write(&history, &mut out)
            .await
            .unwrap();
        String::from_utf8(out).unwrap().lines().skip(1).map(str::to_owned).collect::<Vec<_>>()
    };
    assert_eq!(lines(Format::Events).await, ["2026-07-02T05:59:30+01:00,false,fall,3.5,80,false"]);
    let bands = lines(Format::Bands).await;
    assert_eq!([&bands[1], &bands[12]], ["2026-07-02,5,10,80000,2", "2026-07-02,60,,80000,2"]);
    history.delete_everything().unwrap();
    assert!(lines(Format::Events).await.is_empty() && lines(Format::Bands).await.is_empty());
}
