//! Syncing.

use std::path::Path;

use anyhow::{Result, ensure};
use jiff::civil::date;
use jiff::tz::TimeZone;
use plumbline::clock::reading_of;
use plumbline::history::History;
use plumbline::link::{Client, LinkError};
use plumbline::sync::{SyncError, Syncer};
use plumbline::virtual_patch::blank_flash;
use plumbline::wearer::Wearer;
use plumbline_core::device::Store;
use plumbline_core::log::{Content, Minute};
use plumbline_core::reading::Activity;

use super::Rig;
use crate::rig::user::{OWNER, User};

const DAYS: u32 = 3;
const WORN_MINUTES: u32 = 8 * 60;
pub const RECORDS: u32 = DAYS * WORN_MINUTES;

/// Each minute has as many steps as its number, modulo a prime, so a loss cannot hide behind a double.
fn steps_in(minute: u32) -> u32 {
    minute % 101 + 1
}

/// The first days of March 2025, worn from 06:00 to 14:00.
pub async fn flash_with_past() -> Result<Vec<u8>> {
    let mut store = Store::mount(blank_flash(), 1).await?;
    store.append(0, Content::Clock(reading_of(&"2025-03-01T06:00[UTC]".parse()?))).await?;
    for number in 0..RECORDS {
        let mut minute = Minute::default();
        minute.activity_s[Activity::Walking as usize] = 60;
        minute.steps = steps_in(number) as u16;
        store
            .append(number / WORN_MINUTES * 86_400 + number % WORN_MINUTES * 60, Content::Minute(minute))
            .await?;
    }
    Ok(store.into_flash().0)
}

fn holds_the_past(history: &History) -> Result<()> {
    for day in 0..DAYS {
        let totals = history.day(date(2025, 3, 1 + day as i8), &TimeZone::UTC)?.totals;
        let steps: u32 = (day * WORN_MINUTES..(day + 1) * WORN_MINUTES).map(steps_in).sum();
        ensure!((totals.worn_s(), totals.steps) == (WORN_MINUTES * 60, steps), "day {day}: {totals:?}");
    }
    Ok(())
}

pub async fn sync_afresh(user: &User) -> Result<()> {
    let synced = user.reads_json("sync").await?;
    ensure!(synced["new_records"].as_u64() > Some(RECORDS.into()), "{synced}");
    holds_the_past(&History::open(&Path::new(user.data_dir).join("history.sqlite3"))?)
}

/// The guest is slow, so where the whole log adds nothing, its first batch will do.
pub async fn sync_a_batch(client: &mut Client) -> Result<()> {
    let (history, mut syncer) = (History::in_memory()?, Syncer::default());
    let mut records = 0;
    while records < 100 {
        records += syncer.step(client, &history).await?.map_or(0, |batch| batch.stored);
    }
    let totals = history.day(date(2025, 3, 1), &TimeZone::UTC)?.totals;
    // The first record is the clock.
    let steps: u32 = (0..WORN_MINUTES.min(records - 1)).map(steps_in).sum();
    ensure!(totals.steps == steps, "{records} records gave {totals:?}");
    Ok(())
}

pub async fn several_days_sync(_: &mut Rig) -> Result<()> {
    sync_afresh(&OWNER).await
}

pub async fn a_sync_that_loses_its_link_resumes(rig: &mut Rig) -> Result<()> {
    let history = History::in_memory()?;
    let (mut client, mut before_the_loss) = (rig.connect().await?, 0);
    let outcome = Syncer::run(&mut client, &history, |progress| {
        if before_the_loss == 0 && progress.stored > 0 {
            // In the middle of the next burst.
            rig.patch.world.get().drop_after = Some(15);
        }
        before_the_loss = progress.stored;
    })
    .await;
    ensure!(matches!(outcome, Err(SyncError::Link(LinkError::Lost))), "{outcome:?}");
    client.close().await;

    let mut client = rig.connect().await?;
    let after_it = Syncer::run(&mut client, &history, |_| {}).await?;
    client.close().await;
    ensure!(before_the_loss > 0 && (1..RECORDS).contains(&after_it), "{before_the_loss}, then {after_it}");
    holds_the_past(&history)
}

pub async fn l3_everything_works_at_an_mtu_of_23_185_and_247(rig: &mut Rig) -> Result<()> {
    for mtu in [23, 185, 247] {
        rig.patch.world.get().mtu = Some(mtu);
        let mut client = rig.connect().await?;
        ensure!(client.max_packet() + 3 == usize::from(mtu), "packets hold {} bytes", client.max_packet());
        sync_a_batch(&mut client).await?;
        let calibration = Wearer::calibration(mtu.into());
        ensure!(client.set_calibration(&calibration).await? == Some(calibration.summary()));
        let mut settings = client.settings().await?;
        settings.pulse_ms = 100 + mtu;
        ensure!(client.change_settings(settings.entries()).await? == settings);
        let (sender, live) = std::sync::mpsc::channel();
        client.stream_live(move |state| sender.send(state).unwrap_or_default()).await?;
        while live.try_recv().is_err() {
            client.listen().await?;
        }
        client.close().await;
    }
    rig.patch.world.get().mtu = None;
    Ok(())
}
