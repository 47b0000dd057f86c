//! Exports, backups, deleting, and recording raw samples.

use std::fs;
use std::path::Path;

use futures::executor::block_on;
use jiff::civil::{Date, date};
use plumbline::engine::{Chore, Intent, SyncState, View};
use plumbline::export::{Export, Format};
use plumbline::history::{DiaryEntry, History, HistoryError};
use plumbline::recordings::Recording;
use plumbline::virtual_patch::VirtualPatch;
use proptest::prelude::*;
use serde_json::{Value, json};
use tempfile::tempdir;

use crate::faults::FaultyRadio;
use crate::support::{
    clock, day, is_live, minutes, patch_with, remembering_a, seeded, sync_through, with_engine, within, worn,
};

const NOTE: &str = "=HYPERLINK(\"x\");@a, <script>é</script>";

fn an_hour() -> VirtualPatch {
    patch_with(&[clock(0, "2026-05-04T08:00+02:00[Europe/Berlin]"), minutes(0, 60)])
}

async fn history_in(folder: &Path) -> History {
    let history = History::open(&folder.join("history.sqlite3")).unwrap();
    sync_through(&mut FaultyRadio::new(&an_hour()), &history).await.unwrap();
    history.write_diary(&DiaryEntry { date: date(2026, 5, 5), pain: 4, note: NOTE.into() }).unwrap();
    history
}

fn export(format: Format) -> Export {
    Export { format, from: None, to: None, now: "2026-05-06T12:00+00:00[UTC]".parse().unwrap() }
}

async fn text(history: &History, format: Format) -> String {
    let mut bytes = Vec::new();
    export(format).write(history, &mut bytes).await.unwrap();
    String::from_utf8(bytes).unwrap()
}

fn column(csv: &str, name: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let at = reader.headers().unwrap().iter().position(|header| header == name).unwrap();
    reader.records().map(|record| record.unwrap()[at].to_owned()).collect()
}

#[tokio::test(start_paused = true)]
async fn every_format_holds_the_history_and_keeps_a_note_as_text() {
    let data = tempdir().unwrap();
    let history = history_in(data.path()).await;
    let days = text(&history, Format::Csv).await;
    assert_eq!(column(&days, "date"), ["2026-05-04", "2026-05-05"]);
    assert_eq!(
        [column(&days, "upright_percent"), column(&days, "steps")],
        [["100", ""], ["60", ""]],
        "not worn is blank"
    );
    assert_eq!(column(&days, "note")[1], "'=HYPERLINK(\"x\");'@a, <script>é</script>");
    let times = column(&text(&history, Format::Minutes).await, "time");
    assert_eq!((times.len(), &*times[59]), (60, "2026-05-04T08:59:00+02:00"));

    let all: Value = serde_json::from_str(&text(&history, Format::Json).await).unwrap();
    assert_eq!(
        [&all["days"][1]["note"], &all["days"][0]["longest_sit_s"], &all["minutes"][59]["sitting_s"]],
        [&json!(NOTE), &json!(3600), &json!(60)]
    );
    let report = text(&history, Format::Report).await;
    assert!(report.contains("&lt;script&gt;é") && !report.contains("<script"));
    assert!(report.contains("Worn on 1 of 28 days") && report.contains("Not enough days yet"));
}

#[tokio::test(start_paused = true)]
async fn nothing_is_written_over_the_history_itself_and_a_bad_entry_is_refused() {
    let data = tempdir().unwrap();
    let (history, own) = (history_in(data.path()).await, data.path().join("./history.sqlite3"));
    for refused in
        [history.back_up(&own), history.restore(&own), export(Format::Csv).save(&history, &own).await]
    {
        assert!(refused.unwrap_err().to_string().contains("is the history itself"));
    }
    for (pain, note) in [(11, String::new()), (1, "é".repeat(501))] {
        assert!(matches!(
            history.write_diary(&DiaryEntry { date: date(2026, 5, 5), pain, note }),
            Err(HistoryError::BadEntry)
        ));
    }
    assert_eq!(history.diary(Date::MIN..=Date::MAX).unwrap()[0].pain, 4);
}

#[tokio::test(start_paused = true)]
async fn deleting_leaves_no_trace_that_a_sync_brings_back_and_a_backup_restores_it_all() {
    let (data, elsewhere) = (tempdir().unwrap(), tempdir().unwrap());
    let (history, patch) = (History::open(&data.path().join("history.sqlite3")).unwrap(), an_hour());
    sync_through(&mut FaultyRadio::new(&patch), &history).await.unwrap();
    history.write_diary(&DiaryEntry { date: date(2026, 5, 5), pain: 4, note: NOTE.into() }).unwrap();
    let (backup, before) = (elsewhere.path().join("backup"), text(&history, Format::Json).await);
    history.back_up(&backup).unwrap();
    history.restore(&backup).unwrap();

    history.delete_everything().unwrap();
    assert_eq!(sync_through(&mut FaultyRadio::new(&patch), &history).await.unwrap(), 0);
    assert_eq!(column(&text(&history, Format::Csv).await, "date"), [""; 0]);
    for file in fs::read_dir(data.path()).unwrap() {
        assert!(!String::from_utf8_lossy(&fs::read(file.unwrap().path()).unwrap()).contains("HYPERLINK"));
    }
    history.restore(&backup).unwrap();
    assert_eq!(text(&history, Format::Json).await, before);
}

#[test]
fn a_backup_of_version_1_is_restored_even_over_a_damaged_history() {
    let data = tempdir().unwrap();
    let (own, backup) = (data.path().join("history.sqlite3"), data.path().join("old"));
    rusqlite::Connection::open(&backup).unwrap().execute_batch(include_str!("history-v1.sql")).unwrap();
    let untouched = fs::read(&backup).unwrap();
    fs::write(&own, [0x5A; 8192]).unwrap();
    assert_eq!(fs::read(History::restore_file(&own, &backup).unwrap()).unwrap(), [0x5A; 8192]);
    assert_eq!(History::open(&own).unwrap().digests(Date::MIN..=Date::MAX).unwrap()[0].totals.steps, 37);
    assert_eq!(fs::read(&backup).unwrap(), untouched);
}

#[tokio::test(start_paused = true)]
async fn after_an_older_backup_is_restored_the_patch_fills_in_the_rest() {
    let data = tempdir().unwrap();
    let empty = data.path().join("empty");
    History::open(&empty).unwrap();
    with_engine(remembering_a(FaultyRadio::new(&an_hour()), data.path()), async |engine| {
        within(engine, 20.0, |view| view.sync == SyncState::UpToDate).await;
        engine.send(Intent::Chore(Chore::Restore(empty)));
        within(engine, 5.0, |view| view.news.is_some()).await;
        tokio::time::sleep(std::time::Duration::from_secs(10)).await;
    })
    .await;
    assert_eq!(
        day(&History::open(&data.path().join("history.sqlite3")).unwrap(), "2026-05-04").totals.steps,
        60
    );
}

#[tokio::test(start_paused = true)]
async fn raw_samples_make_a_recording_even_if_the_link_is_lost() {
    let (data, (patch, _)) = (tempdir().unwrap(), worn("A"));
    with_engine(remembering_a(FaultyRadio::new(&patch), data.path()), async |engine| {
        for name in ["stopped.csv", "lost.csv"] {
            within(engine, 10.0, is_live).await;
            engine.send(Intent::Record(data.path().join(name)));
            within(engine, 10.0, |view: &View| view.recorded_s == Some(5)).await;
            if name == "lost.csv" {
                patch.restart().unwrap()
            } else {
                engine.send(Intent::StopRecording)
            }
            assert!(
                within(engine, 10.0, |view| view.recorded_s.is_none()).await.news.unwrap().contains(name)
            );
            let samples: Vec<_> =
                Recording::open(&data.path().join(name)).unwrap().map(Result::unwrap).collect();
            assert!(
                samples.len() > 250 && samples.windows(2).all(|pair| pair[1].time_ms - pair[0].time_ms == 20)
            );
        }
    })
    .await;
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_note_starts_a_formula_under_any_separator(note in "[=+@ \t;\r\n\"a-]{0,12}") {
        let history = History::in_memory().unwrap();
        history.write_diary(&DiaryEntry { date: date(2026, 5, 5), pain: 0, note: note.clone() }).unwrap();
        let cell = column(&block_on(text(&history, Format::Csv)), "note").remove(0);
        prop_assert_eq!(cell.replace('\'', ""), note);
        prop_assert!(cell.split([';', '\t', '\n', '\r']).all(|part| !part.trim_start().starts_with(['=', '+', '-', '@'])));
    }

    #[test]
    fn a_backup_that_is_cut_short_or_foreign_changes_nothing(length in 0..40_000usize, noise: bool) {
        let data = tempdir().unwrap();
        let (history, backup) = (History::open(&data.path().join("history")).unwrap(), data.path().join("backup"));
        history.back_up(&backup).unwrap();
        let bytes = if noise { vec![7; length] } else { fs::read(&backup).unwrap()[..length].to_vec() };
        fs::write(&backup, bytes).unwrap();
        history.write_diary(&DiaryEntry { date: date(2026, 5, 5), pain: 0, note: String::new() }).unwrap();
        prop_assert!(history.restore(&backup).unwrap_err().to_string().contains("not a Plumbline backup"));
        prop_assert_eq!(history.diary(Date::MIN..=Date::MAX).unwrap().len(), 1);
    }
}
