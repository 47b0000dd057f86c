//! Packets over a patch's two GATT characteristics.

use std::future::ready;
use std::time::Duration;

use async_trait::async_trait;
use btleplug::api::{Central as _, CentralEvent, Characteristic, Peripheral as _, WriteType};
use btleplug::platform::{Adapter, Peripheral};
use futures::StreamExt;
use futures::stream::BoxStream;
use plumbline_core::protocol::{PAIRING_UUID, PairingStatus, REPORTS_UUID, REQUESTS_UUID};
use tokio::time::sleep;
use uuid::Uuid;

use super::pairing::{Plan, plan};
use super::system;
use crate::link::error::LinkError;
use crate::link::transport::Connection;

const ATT_HEADER: usize = 3;
const CONNECT_TRIES: u32 = 4;
const BETWEEN_TRIES: Duration = Duration::from_millis(300);

pub(super) struct GattConnection {
    peripheral: Peripheral,
    requests: Characteristic,
    reports: Characteristic,
    packets: BoxStream<'static, Vec<u8>>,
}

impl GattConnection {
    /// Connects, pairs if need be, and subscribes.
    pub async fn open(adapter: &Adapter, peripheral: Peripheral) -> Result<Self, LinkError> {
        connect(&peripheral).await?;
        let id = peripheral.id();
        let mut dropped = adapter.events().await?.filter(move |event| {
            ready(matches!(event, CentralEvent::DeviceDisconnected(gone) if *gone == id))
        });
        peripheral.discover_services().await?;
        let characteristic = |uuid: u128| {
            let found =
                peripheral.characteristics().into_iter().find(|found| found.uuid == Uuid::from_u128(uuid));
            found.ok_or_else(|| LinkError::Bluetooth("the device is not a Plumbline patch".to_owned()))
        };
        let (requests, reports) = (characteristic(REQUESTS_UUID)?, characteristic(REPORTS_UUID)?);
        let refused = get_leave(&peripheral, &characteristic(PAIRING_UUID)?).await?;
        let notifications = peripheral.notifications().await?;
        peripheral.subscribe(&reports).await.map_err(|error| match error.into() {
            LinkError::Bluetooth(_) => refused,
            cause => cause,
        })?;
        let uuid = reports.uuid;
        let packets = notifications
            .filter_map(move |note| ready((note.uuid == uuid).then_some(note.value)))
            .take_until(async move { dropped.next().await });
        Ok(Self { peripheral, requests, reports, packets: packets.boxed() })
    }
}

/// Connects to a patch that has just been heard.
async fn connect(peripheral: &Peripheral) -> Result<(), LinkError> {
    // BlueZ is asked even when it holds a link already, because that also waits for the services.
    if !cfg!(target_os = "linux") && peripheral.is_connected().await? {
        return Ok(());
    }
    for _ in 0..CONNECT_TRIES {
        match peripheral.connect().await.map_err(LinkError::from) {
            Err(LinkError::Lost) => sleep(BETWEEN_TRIES).await,
            outcome => return outcome,
        }
    }
    // BlueZ encrypts before anything else, and a patch without the key hangs up. It gives the same error for
    // a connection that noise has spoilt, but that seldom happens several times running.
    Err(if system::is_paired(peripheral).await? == Some(true) {
        LinkError::PairingLost
    } else {
        LinkError::NotFound
    })
}

/// Pairs if that is called for. Returns what it will mean if the patch still refuses.
async fn get_leave(peripheral: &Peripheral, pairing: &Characteristic) -> Result<LinkError, LinkError> {
    let status = async || -> Result<_, LinkError> {
        Ok(PairingStatus::from_byte(peripheral.read(pairing).await?.first().copied().unwrap_or_default()))
    };
    match plan(status().await?, system::is_paired(peripheral).await?) {
        Plan::Subscribe { refused } => Ok(refused),
        Plan::GiveUp(cause) => Err(cause),
        Plan::Pair => {
            system::pair(peripheral).await?;
            // A system that is set not to bond reports success, and the patch then hangs up.
            let trusted = status().await.is_ok_and(|status| status.trusted);
            if trusted { Ok(LinkError::Lost) } else { Err(LinkError::PairingNeeded) }
        }
    }
}

#[async_trait(?Send)]
impl Connection for GattConnection {
    fn max_packet(&self) -> usize {
        usize::from(self.peripheral.mtu()).saturating_sub(ATT_HEADER)
    }

    async fn send(&mut self, packet: &[u8]) -> Result<(), LinkError> {
        Ok(self.peripheral.write(&self.requests, packet, WriteType::WithResponse).await?)
    }

    async fn receive(&mut self) -> Result<Vec<u8>, LinkError> {
        self.packets.next().await.ok_or(LinkError::Lost)
    }

    async fn close(&mut self) {
        // BlueZ keeps a subscription from one link to the next, and repeats each packet for every program
        // that has one.
        let (_, disconnected) =
            tokio::join!(self.peripheral.unsubscribe(&self.reports), self.peripheral.disconnect());
        if let Err(error) = disconnected {
            tracing::debug!(%error, "could not disconnect");
        }
    }
}
