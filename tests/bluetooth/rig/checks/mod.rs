//! The checks, in the order in which they run.

mod history;
mod pairing;
mod renewal;
mod several;
mod strangers;
mod wearing;

use anyhow::{Result, ensure};
use futures::future::LocalBoxFuture;
use plumbline::link::{BluetoothRadio, Client, LinkError};
use plumbline_core::health::ResetReason;

use super::computer::{Adapter, Computer};
use super::patch::Patch;
use super::recording::Poses;

pub struct Check {
    pub name: &'static str,
    /// The earlier check that leaves what this one starts from.
    pub needs: Option<&'static str>,
    pub run: fn(&mut Rig) -> LocalBoxFuture<'_, Result<()>>,
}

macro_rules! checks {
    ($($module:ident::$name:ident: $needs:expr,)*) => {
        &[$(Check { name: stringify!($name), needs: $needs, run: |rig| Box::pin($module::$name(rig)) },)*]
    };
}

const PAIRED: Option<&str> = Some("pairing_is_closed_after_a_crash_and_open_on_the_charger");
const CALIBRATED: Option<&str> = Some("the_guided_steps_calibrate_it_and_the_live_state_follows");
const PAIRED_TWICE: Option<&str> = Some("a_second_computer_pairs_after_a_reset");
const UPDATE_REFUSED: Option<&str> = Some("a_wrongly_signed_update_is_refused");

pub const CHECKS: &[Check] = checks![
    pairing::a_scan_names_the_patch: None,
    pairing::pairing_is_closed_after_a_crash_and_open_on_the_charger: None,
    wearing::battery_and_device_information_are_served: PAIRED,
    wearing::the_guided_steps_calibrate_it_and_the_live_state_follows: PAIRED,
    wearing::raw_samples_are_the_recordings: PAIRED,
    wearing::settings_and_the_bond_survive_a_restart: CALIBRATED,
    history::several_days_sync: PAIRED,
    history::a_sync_that_loses_its_link_resumes: PAIRED,
    history::l3_everything_works_at_an_mtu_of_23_185_and_247: PAIRED,
    wearing::the_engine_reconnects_by_itself: PAIRED,
    several::two_patches_measure_a_curve_at_once_and_one_can_be_lost: CALIBRATED,
    strangers::l6_a_stranger_reads_nothing_changes_nothing_and_is_dropped: PAIRED,
    strangers::l6_a_pairing_without_leave_or_without_bonding_gains_nothing: CALIBRATED,
    pairing::a_second_computer_pairs_after_a_reset: CALIBRATED,
    pairing::l5_the_computer_has_forgotten_the_pairing: CALIBRATED,
    renewal::a_wrongly_signed_update_is_refused: PAIRED,
    renewal::a_signed_update_is_installed: UPDATE_REFUSED,
    renewal::l5_a_factory_reset_patch_has_forgotten_everything: PAIRED_TWICE,
    pairing::an_adapter_that_is_off_is_named: None,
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

    /// Undoes what a failed check may have left, so that the next has a fair start.
    pub async fn recover(&mut self) -> Result<()> {
        {
            let mut world = self.patch.world.get();
            (world.battery.charging, world.drop_after, world.mtu) = (false, None, None);
            world.pose = self.poses.upright.clone();
        }
        self.patch.reset(ResetReason::Watchdog).await?;
        self.computer.switch_on(Some(Adapter::Owner)).await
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
