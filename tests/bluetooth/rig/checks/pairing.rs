//! Finding the patch, pairing, and pairing again.

use anyhow::{Result, ensure};
use plumbline::link::{self, LinkError};
use plumbline_core::health::ResetReason;

use super::{Rig, history, strangers};
use crate::rig::computer::Adapter;
use crate::rig::user::{OTHER, OWNER};

pub async fn a_scan_names_the_patch(rig: &mut Rig) -> Result<()> {
    let found = OWNER.reads_json("scan").await?;
    ensure!(found["name"] == "Plumbline 1A2B" && found["address"] == rig.patch.address, "{found}");
    Ok(())
}

pub async fn pairing_is_closed_after_a_crash_and_open_on_the_charger(rig: &mut Rig) -> Result<()> {
    let refusal = rig.connect().await.err();
    ensure!(refusal == Some(LinkError::PairingClosed), "{refusal:?}");
    rig.patch.world.get().battery.charging = true;
    OWNER.runs("settings").await?;
    rig.patch.world.get().battery.charging = false;
    ensure!(rig.computer.is_paired(Adapter::Owner, &rig.patch.address).await?);
    Ok(())
}

pub async fn a_second_computer_pairs_after_a_reset(rig: &mut Rig) -> Result<()> {
    rig.computer.switch_on(Some(Adapter::Other)).await?;
    rig.patch.reset(ResetReason::Button).await?;
    history::sync_afresh(&OTHER).await?;
    rig.patch.reset(ResetReason::Watchdog).await?;
    rig.gets_in().await?;
    rig.computer.switch_on(Some(Adapter::Owner)).await?;
    rig.gets_in().await
}

pub async fn l5_the_computer_has_forgotten_the_pairing(rig: &mut Rig) -> Result<()> {
    let address = rig.patch.address.clone();
    rig.computer.back_up_bonds()?;
    link::unpair(&mut rig.radio, &address).await?;
    OWNER.is_refused("settings", &LinkError::PairingRemoved.explained()).await?;

    // To the patch, this is now a stranger with the owner's address. It must not spoil the owner's bond.
    strangers::pairs_in_vain(rig, Adapter::Owner, true).await?;
    rig.computer.restore_bonds().await?;
    rig.gets_in().await?;

    link::unpair(&mut rig.radio, &address).await?;
    rig.patch.reset(ResetReason::Button).await?;
    rig.gets_in().await
}

pub async fn an_adapter_that_is_off_is_named(rig: &mut Rig) -> Result<()> {
    rig.computer.switch_on(None).await?;
    let refusal = rig.connect().await.err();
    ensure!(refusal == Some(LinkError::BluetoothOff), "{refusal:?}");
    OWNER.is_refused("scan", &LinkError::BluetoothOff.explained()).await
}
