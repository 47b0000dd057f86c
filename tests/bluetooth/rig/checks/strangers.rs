//! What a computer that is not paired can do.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use btleplug::api::bleuuid::uuid_from_u16;
use btleplug::api::{CharPropFlags, Peripheral as _, WriteType};
use plumbline::link::{self, LinkError};
use plumbline_core::health::ResetReason;
use plumbline_core::protocol::{
    MIN_PACKET, PAIRING_UUID, REPORTS_UUID, REQUESTS_UUID, Request, Splitter, Streams,
};
use uuid::Uuid;

use super::Rig;
use crate::rig::computer::Adapter;
use crate::rig::support::{Gatt, eventually};

pub async fn l6_a_stranger_reads_nothing_changes_nothing_and_is_dropped(rig: &mut Rig) -> Result<()> {
    rig.patch.reset(ResetReason::Button).await?;
    rig.patch.skip(Duration::from_secs(180)).await?;
    rig.computer.switch_on(Some(Adapter::Other)).await?;
    let refusal = rig.connect().await.err();
    ensure!(refusal == Some(LinkError::PairingClosed), "{refusal:?}");

    gains_nothing(rig, async |gatt| {
        let battery = gatt.read(uuid_from_u16(0x2A19)).await;
        ensure!(format!("{battery:?}").contains("Not Authorized"), "the patch did not refuse: {battery:?}");
        Ok(())
    })
    .await?;
    rig.computer.switch_on(Some(Adapter::Owner)).await
}

pub async fn l6_a_pairing_without_leave_or_without_bonding_gains_nothing(rig: &mut Rig) -> Result<()> {
    let address = rig.patch.address.clone();
    rig.computer.switch_on(Some(Adapter::Other)).await?;
    for (open, bonding) in [(false, true), (false, false), (true, false)] {
        rig.patch.world.get().battery.charging = open;
        pairs_in_vain(rig, Adapter::Other, bonding)
            .await
            .with_context(|| format!("open: {open}, bonding: {bonding}"))?;
        link::unpair(&mut rig.radio, &address).await?;
    }
    rig.patch.world.get().battery.charging = false;
    rig.computer.switch_on(Some(Adapter::Owner)).await?;
    rig.gets_in().await
}

/// Pairs as far as a shared key, which the patch must not take for a bond.
pub async fn pairs_in_vain(rig: &Rig, adapter: Adapter, bonding: bool) -> Result<()> {
    gains_nothing(rig, async |_| {
        let before = rig.patch.sent().keys_agreed;
        rig.computer.pair_regardless(adapter, &rig.patch.address, bonding).await?;
        ensure!(rig.patch.sent().keys_agreed > before, "the pairing stopped short, so it tests nothing");
        Ok(())
    })
    .await
}

/// Connects, makes an opening move, tries everything, and then idles until the patch hangs up.
async fn gains_nothing(rig: &Rig, opening: impl AsyncFnOnce(&Gatt) -> Result<()>) -> Result<()> {
    let deeds = || {
        let world = rig.patch.world.get();
        (world.boots, world.buzzes)
    };
    let (deeds_before, before) = (deeds(), rig.patch.sent());
    let gatt = Gatt::connect(&rig.patch.address).await?;
    let hang_ups = rig.patch.sent().hang_ups;
    opening(&gatt).await?;

    // What BlueZ answers says nothing. The tally shows whether the patch granted it.
    let reports = gatt.characteristic(Uuid::from_u128(REPORTS_UUID))?;
    gatt.0.subscribe(&reports).await.ok();
    let requests = gatt.characteristic(Uuid::from_u128(REQUESTS_UUID))?;
    let stream = Request::Stream { streams: Streams { live: true, ..Streams::default() } };
    for request in [stream, Request::TestBuzz, Request::FactoryReset { serial: rig.patch.serial }] {
        for packet in Splitter::new(&request.encode(1), MIN_PACKET) {
            let written = gatt.0.write(&requests, &packet, WriteType::WithResponse).await;
            ensure!(written.is_err(), "it wrote {request:?}");
        }
    }
    for private in gatt.0.characteristics() {
        if private.properties.contains(CharPropFlags::READ) && private.uuid != Uuid::from_u128(PAIRING_UUID) {
            ensure!(gatt.0.read(&private).await.is_err(), "it read {}", private.uuid);
        }
    }
    eventually("the patch to hang up", async || rig.patch.sent().hang_ups > hang_ups).await?;
    gatt.0.unsubscribe(&reports).await.ok();

    let after = rig.patch.sent();
    ensure!(after.writes_granted == before.writes_granted, "it subscribed");
    ensure!(after.notifications == before.notifications, "it was sent something");
    ensure!(deeds() == deeds_before, "the patch obeyed");
    Ok(())
}
