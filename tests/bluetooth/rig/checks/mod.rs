//! The checks, in the order in which they run.

mod history;
mod pairing;
mod renewal;
mod strangers;
mod wearing;

use anyhow::{Result, ensure};
use futures::future::LocalBoxFuture;
use plumbline::link::{BluetoothRadio, Client, LinkError};

use super::computer::Computer;
use super::patch::Patch;
use super::recording::Poses;

type Check = fn(&mut Rig) -> LocalBoxFuture<'_, Result<()>>;

macro_rules! checks {
    ($($module:ident::$name:ident,)*) => { &[$((stringify!($name), |rig| Box::pin($module::$name(rig))),)*] };
}

pub const CHECKS: &[(&str, Check)] = checks![
    pairing::a_scan_names_the_patch,
    pairing::pairing_is_closed_after_a_crash_and_open_on_the_charger,
    wearing::battery_and_device_information_are_served,
    wearing::the_guided_steps_calibrate_it_and_the_live_state_follows,
    wearing::raw_samples_are_the_recordings,
    wearing::settings_and_the_bond_survive_a_restart,
    history::several_days_sync,
    history::a_sync_that_loses_its_link_resumes,
    history::l3_everything_works_at_an_mtu_of_23_185_and_247,
    wearing::the_engine_reconnects_by_itself,
    strangers::l6_a_stranger_reads_nothing_changes_nothing_and_is_dropped,
    strangers::l6_a_pairing_without_leave_or_without_bonding_gains_nothing,
    pairing::a_second_computer_pairs_after_a_reset,
    pairing::l5_the_computer_has_forgotten_the_pairing,
    renewal::a_wrongly_signed_update_is_refused,
    renewal::a_signed_update_is_installed,
    renewal::l5_a_factory_reset_patch_has_forgotten_everything,
    pairing::an_adapter_that_is_off_is_named,
];

pub struct Rig {
    pub poses: Poses,
    computer: Computer,
    patch: Patch,
    /// Kept throughout, as the window keeps its own.
    radio: BluetoothRadio,
}

impl Rig {
    pub async fn start() -> Result<Self> {
        let poses = Poses::load()?;
        let flash = history::flash_with_past().await?;
        let patch = Patch::start(0x1A2B, flash, renewal::builders_key(), poses.upright.clone()).await?;
        Ok(Self { poses, computer: Computer::start().await?, patch, radio: BluetoothRadio::default() })
    }

    async fn connect(&mut self) -> Result<Client, LinkError> {
        Client::connect(&mut self.radio, &self.patch.address).await
    }

    /// Fails unless this computer is let in, and finds the patch calibrated.
    async fn gets_in(&mut self) -> Result<()> {
        let mut client = self.connect().await?;
        ensure!(client.calibration().await?.is_some(), "the calibration has gone");
        client.close().await;
        Ok(())
    }
}
