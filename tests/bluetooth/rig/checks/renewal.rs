//! Updates and the factory reset.

use anyhow::{Result, anyhow, ensure};
use plumbline::history::History;
use plumbline::link::LinkError;
use plumbline::sync::Syncer;
use plumbline_core::health::Fault;
use plumbline_core::image::UpdateFile;
use plumbline_core::settings::Settings;
use plumbline_firmware::update::PublicKey;
use salty::{Keypair, Sha512};

use super::{Rig, history};
use crate::rig::computer::Adapter;
use crate::rig::patch::VERSIONS;
use crate::rig::user::{OTHER, OWNER};

/// Seeds of keys that sign nothing but this rig's noise.
const BUILDER: [u8; 32] = [1; 32];
const SOMEONE_ELSE: [u8; 32] = [2; 32];

pub fn builders_key() -> PublicKey {
    Keypair::from(&BUILDER).public.to_bytes()
}

/// Writes `/tmp/firmware.update`, and returns its image.
fn write_update(signer: &[u8; 32], size: usize) -> Result<Vec<u8>> {
    let mut image = vec![0; size];
    fastrand::Rng::with_seed(1).fill(&mut image);
    let signed = Keypair::from(signer).sign(&Sha512::new().updated(&image).finalize()).to_bytes();
    let signature = [signed[..32].try_into()?, signed[32..].try_into()?];
    let file = UpdateFile { version: VERSIONS[1], signature, image: &image };
    let bytes: Vec<u8> = file.to_bytes().map_err(|error| anyhow!(error))?.collect();
    std::fs::write("/tmp/firmware.update", bytes)?;
    Ok(image)
}

pub async fn a_wrongly_signed_update_is_refused(rig: &mut Rig) -> Result<()> {
    let boots = rig.patch.boots();
    write_update(&SOMEONE_ELSE, 2_000)?;
    OWNER.is_refused("update /tmp/firmware.update", "not signed with this patch's key").await?;
    ensure!(rig.patch.boots() == boots, "it restarted");
    Ok(())
}

pub async fn a_signed_update_is_installed(rig: &mut Rig) -> Result<()> {
    let image = write_update(&BUILDER, 10_001)?;
    let outcome = OWNER.reads_json("update /tmp/firmware.update").await?;
    ensure!(outcome["was"] == VERSIONS[0] && outcome["firmware"] == VERSIONS[1], "{outcome}");
    ensure!(rig.patch.world.get().installed.starts_with(&image), "the slot holds something else");
    let mut client = rig.connect().await?;
    history::sync_a_batch(&mut client).await?;
    // These are the counts of all the checks so far.
    let faults = client.health().await?.faults;
    ensure!((faults.of(Fault::UpdateRefused), faults.of(Fault::Radio)) == (1, 0), "{faults:?}");
    client.close().await;
    Ok(())
}

pub async fn l5_a_factory_reset_patch_has_forgotten_everything(rig: &mut Rig) -> Result<()> {
    let next_boot = rig.patch.boots() + 1;
    OWNER.runs("reset --yes").await?;
    rig.patch.wait_for_boot(next_boot).await?;

    // The second computer knows nothing of the reset.
    rig.computer.switch_on(Some(Adapter::Other)).await?;
    OTHER.is_refused("settings", &LinkError::PairingLost.explained()).await?;
    ensure!(
        rig.computer.is_paired(Adapter::Other, &rig.patch.address).await?,
        "the bond was removed unasked"
    );
    OTHER.runs("forget").await?;

    let mut client = rig.connect().await?;
    ensure!(client.settings().await? == Settings::default() && client.calibration().await?.is_none());
    let records = Syncer::run(&mut client, &History::in_memory()?, |_| {}).await?;
    client.close().await;
    ensure!(records < history::RECORDS / 100, "{records} records are left");
    Ok(())
}
