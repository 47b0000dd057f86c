//! Real patches, through btleplug.

#[cfg(target_os = "linux")]
mod bluez;
mod connection;
mod diagnose;
// Compiled everywhere, so that a build on Linux checks it too.
#[cfg_attr(target_os = "linux", expect(dead_code))]
mod elsewhere;
mod pairing;

use std::time::Duration;

use async_trait::async_trait;
use btleplug::api::{Central, CentralState, Manager as _, Peripheral as _, ScanFilter};
use btleplug::platform::{Adapter, Manager, Peripheral};
use plumbline_core::protocol::SERVICE_UUID;
use tokio::time::{Instant, sleep};
use uuid::Uuid;

#[cfg(target_os = "linux")]
use self::bluez as system;
use self::connection::GattConnection;
#[cfg(not(target_os = "linux"))]
use self::elsewhere as system;
use super::error::LinkError;
use super::transport::{Connection, Found, Radio};

const SERVICE: Uuid = Uuid::from_u128(SERVICE_UUID);
/// How long to listen for a known patch before calling it out of reach.
const SEARCH: Duration = Duration::from_secs(10);
const LOOK_EVERY: Duration = Duration::from_millis(250);

/// The first Bluetooth adapter that is switched on.
#[derive(Default)]
pub struct BluetoothRadio {
    /// Kept, because each one holds a connection to the system for as long as the app runs.
    manager: Option<Manager>,
    adapter: Option<Adapter>,
}

impl BluetoothRadio {
    async fn adapter(&mut self) -> Result<Adapter, LinkError> {
        if let Some(adapter) = &self.adapter
            && adapter.adapter_state().await? != CentralState::PoweredOff
        {
            return Ok(adapter.clone());
        }
        let manager = match &self.manager {
            Some(manager) => manager,
            None => self.manager.insert(Manager::new().await?),
        };
        let mut cause = LinkError::NoAdapter;
        for adapter in manager.adapters().await? {
            if adapter.adapter_state().await? != CentralState::PoweredOff {
                return Ok(self.adapter.insert(adapter).clone());
            }
            cause = LinkError::BluetoothOff;
        }
        Err(cause)
    }

    /// Scans for `duration`, or until the patch at `wanted` is heard.
    async fn listen(
        &mut self,
        duration: Duration,
        wanted: Option<&str>,
    ) -> Result<Vec<(Found, Peripheral)>, LinkError> {
        let adapter = self.adapter().await?;
        // A scan that was cut short is still running, and BlueZ refuses to start a second.
        adapter.stop_scan().await.ok();
        adapter.start_scan(ScanFilter { services: vec![SERVICE] }).await?;
        let deadline = Instant::now() + duration;
        let heard = loop {
            let heard = patches_in_reach(&adapter).await?;
            if Instant::now() >= deadline
                || heard.iter().any(|(found, _)| Some(found.address.as_str()) == wanted)
            {
                break heard;
            }
            sleep(LOOK_EVERY).await;
        };
        adapter.stop_scan().await.ok();
        Ok(heard)
    }
}

/// The system also lists devices that it merely remembers, and those of other programs' scans.
async fn patches_in_reach(adapter: &Adapter) -> Result<Vec<(Found, Peripheral)>, LinkError> {
    let mut patches = Vec::new();
    for peripheral in adapter.peripherals().await? {
        let Ok(Some(properties)) = peripheral.properties().await else { continue };
        if properties.services.contains(&SERVICE)
            && (properties.rssi.is_some() || peripheral.is_connected().await.unwrap_or(false))
        {
            // macOS hides addresses, and gives each device an identifier instead.
            let address = if cfg!(target_vendor = "apple") {
                peripheral.id().to_string()
            } else {
                properties.address.to_string()
            };
            let name =
                properties.local_name.unwrap_or_else(|| "Plumbline".to_owned()).replace(char::is_control, "");
            patches.push((Found { address, name, signal_dbm: properties.rssi }, peripheral));
        }
    }
    Ok(patches)
}

#[async_trait(?Send)]
impl Radio for BluetoothRadio {
    async fn scan(&mut self, duration: Duration) -> Result<Vec<Found>, LinkError> {
        let mut found: Vec<Found> =
            self.listen(duration, None).await?.into_iter().map(|(found, _)| found).collect();
        found.sort_by_key(|found| std::cmp::Reverse(found.signal_dbm));
        Ok(found)
    }

    async fn connect(&mut self, address: &str) -> Result<Box<dyn Connection>, LinkError> {
        let heard = self.listen(SEARCH, Some(address)).await?;
        let (_, peripheral) =
            heard.into_iter().find(|(found, _)| found.address == address).ok_or(LinkError::NotFound)?;
        match GattConnection::open(&self.adapter().await?, peripheral.clone()).await {
            Ok(connection) => Ok(Box::new(connection)),
            Err(error) => {
                peripheral.disconnect().await.ok();
                Err(error)
            }
        }
    }

    async fn unpair(&mut self, address: &str) -> Result<(), LinkError> {
        // Only BlueZ lists the paired devices that are out of reach.
        if !cfg!(target_os = "linux") {
            return Err(LinkError::CannotUnpair);
        }
        let known = self.adapter().await?.peripherals().await?;
        match known.iter().find(|known| known.address().to_string().eq_ignore_ascii_case(address)) {
            Some(patch) => system::unpair(patch).await,
            None => Ok(()),
        }
    }
}
