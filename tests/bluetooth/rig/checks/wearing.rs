//! Daily use.

use std::cell::Cell;
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use btleplug::api::Peripheral as _;
use btleplug::api::bleuuid::uuid_from_u16;
use futures::StreamExt;
use plumbline::data_dir::DataDir;
use plumbline::engine::{Engine, Intent, LinkState, Setup, SyncState};
use plumbline::link::{BluetoothRadio, Client, Found, Radio};
use plumbline_core::calibration::{Placement, Step};
use plumbline_core::health::ResetReason;
use plumbline_core::live::Live;
use plumbline_core::protocol::{Joiner, RawSample, Report, Request, Splitter, Streams};
use plumbline_core::sample::Sample;
use tokio::time::timeout;

use super::Rig;
use crate::rig::patch::{PERIOD_MS, VERSIONS};
use crate::rig::support::{Gatt, PATIENCE, eventually};
use crate::rig::user::OWNER;

pub async fn battery_and_device_information_are_served(rig: &mut Rig) -> Result<()> {
    let gatt = Gatt::connect(&rig.patch.address).await?;
    for (uuid, text) in [(0x2A29, "Plumbline"), (0x2A25, "0000000000001A2B"), (0x2A26, VERSIONS[0])] {
        ensure!(gatt.read(uuid_from_u16(uuid)).await? == text.as_bytes(), "{uuid:X} is not {text}");
    }
    let level = uuid_from_u16(0x2A19);
    ensure!(gatt.read(level).await? == [80]);
    let mut notifications = gatt.0.notifications().await?;
    gatt.0.subscribe(&gatt.characteristic(level)?).await?;
    rig.patch.world.get().battery.percent = 79;
    while notifications.next().await.context("no notification")?.value != [79] {}
    // The link is left up, as by an app that was killed. The next check has to take it over.
    Ok(())
}

pub async fn the_guided_steps_calibrate_it_and_the_live_state_follows(rig: &mut Rig) -> Result<()> {
    let mut client = rig.connect().await?;
    let latest = Rc::new(Cell::new(Live::default()));
    let heard = latest.clone();
    client.stream_live(move |live| heard.set(live)).await?;
    let until = async |client: &mut Client, what: &str, shows: &dyn Fn(Live) -> bool| -> Result<()> {
        let shown = timeout(PATIENCE, async {
            while !shows(latest.get()) {
                client.listen().await?;
            }
            Ok(())
        });
        shown.await.with_context(|| format!("waiting for {what}: {:?}", latest.get()))?
    };

    let poses = &rig.poses;
    let steps = [
        (Step::SitTall, &poses.upright),
        (Step::LeanBack, &poses.leaning_back),
        (Step::Slouch, &poses.slouching),
    ];
    for (step, pose) in steps {
        client.start_step(step).await?;
        rig.patch.world.get().pose = pose.clone();
        let is_done =
            |live: Live| live.calibrating.is_some_and(|now| now.step == step && now.state.is_done());
        until(&mut client, "the step", &is_done).await?;
    }
    let summary = client.finish_calibration(Placement::UpperBack).await?.context("no calibration")?;
    ensure!(summary.has_sit && summary.has_slouch, "{summary:?}");

    let tilt_deg = |live: Live| live.lean().map_or(f32::NAN, |lean| lean.tilt_deg);
    until(&mut client, "a slouch", &|live| tilt_deg(live) > 8.0).await?;
    rig.patch.world.get().pose = poses.upright.clone();
    until(&mut client, "upright", &|live| tilt_deg(live).abs() < 3.0).await?;
    client.close().await;
    Ok(())
}

pub async fn raw_samples_are_the_recordings(rig: &mut Rig) -> Result<()> {
    let mut connection = rig.radio.connect(&rig.patch.address).await?;
    let request = Request::Stream { streams: Streams { raw: true, ..Streams::default() } };
    for packet in Splitter::new(&request.encode(1), connection.max_packet()) {
        connection.send(&packet).await?;
    }
    let (mut joiner, mut received) = (Joiner::default(), Vec::new());
    while received.len() < 400 {
        if let Some(Ok((_, Report::Raw { samples, .. }))) =
            joiner.push(&connection.receive().await?).map(Report::decode)
        {
            received.extend(samples);
        }
    }
    connection.close().await;
    ensure!(received.is_sorted_by(|earlier, later| earlier.time_ms < later.time_ms), "out of order");
    for sample in received {
        let (pose, time_ms) = (&rig.poses.upright, u64::from(sample.time_ms));
        let played = Sample::new(time_ms, pose[(time_ms / PERIOD_MS) as usize % pose.len()]);
        ensure!(sample == RawSample::from(&played), "{sample:?} is not {played:?}");
    }
    Ok(())
}

pub async fn settings_and_the_bond_survive_a_restart(rig: &mut Rig) -> Result<()> {
    let buzzes = rig.patch.world.get().buzzes;
    OWNER.reads_json("settings --intensity 35 --delay 120 --test-buzz").await?;
    eventually("the test buzz", async || rig.patch.world.get().buzzes > buzzes).await?;
    // Pairing stays closed after this kind of restart, so only the stored bond can let the app in.
    rig.patch.reset(ResetReason::Watchdog).await?;
    let mut client = rig.connect().await?;
    let settings = client.settings().await?;
    ensure!((settings.intensity_percent, settings.delay_s) == (35, 120), "{settings:?}");
    ensure!(client.calibration().await?.is_some(), "the calibration has gone");
    client.close().await;
    Ok(())
}

pub async fn the_engine_reconnects_by_itself(rig: &mut Rig) -> Result<()> {
    let folder = DataDir::locate(Some("/tmp/window".into()))?;
    let (engine, running) = Engine::on_this_thread(Setup::real(Box::new(BluetoothRadio::default()), folder));
    let patch = &rig.patch;
    let check = async move {
        let listed = || -> Option<Found> {
            let LinkState::Choosing { found, .. } = engine.view().link else { return None };
            found.into_iter().find(|found| found.address == patch.address)
        };
        let mut found = None;
        eventually("the list", async || (found = listed(), found.is_some()).1).await?;
        engine.send(Intent::Choose(found.context("the patch")?));
        let is_live = async || engine.view().live.is_some() && engine.view().sync == SyncState::UpToDate;
        let is_lost = async || matches!(engine.view().link, LinkState::Reconnecting { .. });
        eventually("the live state", is_live).await?;

        patch.world.get().drop_after = Some(0);
        eventually("the loss to show", is_lost).await?;
        eventually("the live state after a lost link", is_live).await?;

        patch.world.get().reset = Some(ResetReason::Watchdog);
        eventually("the restart to show", is_lost).await?;
        eventually("the live state after a restart", is_live).await
    };
    tokio::join!(running, check).1
}
