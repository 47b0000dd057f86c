//! What a computer that is not paired can do.

use std::time::Duration;

use anyhow::{Result, ensure};
use btleplug::api::bleuuid::uuid_from_u16;
use btleplug::api::{CharPropFlags, Peripheral as _, WriteType};
use futures::{FutureExt, StreamExt};
use plumbline::link::{self, LinkError};
use plumbline_core::health::ResetReason;
use plumbline_core::protocol::{
    MIN_PACKET, PAIRING_UUID, REPORTS_UUID, REQUESTS_UUID, Request, Splitter, Streams,
};
use uuid::Uuid;

use super::Rig;
use crate::rig::computer::Adapter;
use crate::rig::support::Gatt;

pub async fn l6_a_stranger_reads_nothing_changes_nothing_and_is_dropped(rig: &mut Rig) -> Result<()> {
    rig.patch.reset(ResetReason::Button).await?;
    rig.patch.skip(Duration::from_secs(180)).await?;
    rig.computer.switch_on(Some(Adapter::Other)).await?;
    let refusal = rig.connect().await.err();
    ensure!(refusal == Some(LinkError::PairingClosed), "{refusal:?}");

    let gatt = Gatt::connect(&rig.patch.address).await?;
    let battery = gatt.read(uuid_from_u16(0x2A19)).await;
    ensure!(format!("{battery:?}").contains("Not Authorized"), "the patch did not refuse: {battery:?}");
    gains_nothing(rig, &gatt).await?;
    rig.computer.switch_on(Some(Adapter::Owner)).await
}

pub async fn l6_a_pairing_without_leave_or_without_bonding_gains_nothing(rig: &mut Rig) -> Result<()> {
    let address = rig.patch.address.clone();
    rig.computer.switch_on(Some(Adapter::Other)).await?;
    for (open, bonding) in [(false, true), (false, false), (true, false)] {
        rig.patch.world.get().battery.charging = open;
        let gatt = Gatt::connect(&address).await?;
        rig.computer.pair_regardless(Adapter::Other, &address, bonding).await?;
        gains_nothing(rig, &gatt).await?;
        link::unpair(&mut rig.radio, &address).await?;
    }
    rig.patch.world.get().battery.charging = false;
    rig.computer.switch_on(Some(Adapter::Owner)).await?;
    rig.gets_in().await
}

/// Tries everything, and then idles until the patch hangs up.
pub async fn gains_nothing(rig: &Rig, gatt: &Gatt) -> Result<()> {
    let before = (rig.patch.boots(), rig.patch.world.get().buzzes);
    let mut notifications = gatt.0.notifications().await?;
    let reports = gatt.characteristic(Uuid::from_u128(REPORTS_UUID))?;
    ensure!(gatt.0.subscribe(&reports).await.is_err(), "it subscribed");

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
    gatt.wait_until_dropped().await?;
    ensure!(notifications.next().now_or_never().flatten().is_none(), "it was sent something");
    ensure!((rig.patch.boots(), rig.patch.world.get().buzzes) == before, "the patch obeyed");
    Ok(())
}
