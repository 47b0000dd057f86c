//! Packets over a patch's two GATT characteristics.

use async_trait::async_trait;
use btleplug::api::{Characteristic, Peripheral as _, WriteType};
use btleplug::platform::Peripheral;
use futures::StreamExt;
use futures::stream::BoxStream;
use plumbline_core::protocol::{REPORTS_UUID, REQUESTS_UUID};
use uuid::Uuid;

use crate::link::error::LinkError;
use crate::link::transport::Connection;

const ATT_HEADER: usize = 3;

pub(super) struct GattConnection {
    peripheral: Peripheral,
    requests: Characteristic,
    reports: BoxStream<'static, Vec<u8>>,
}

impl GattConnection {
    /// Subscribes to a peripheral that is already connected.
    pub async fn open(peripheral: Peripheral) -> Result<Self, LinkError> {
        peripheral.discover_services().await?;
        let characteristic = |uuid: u128| {
            let found =
                peripheral.characteristics().into_iter().find(|found| found.uuid == Uuid::from_u128(uuid));
            found.ok_or_else(|| LinkError::Bluetooth("the device is not a Plumbline patch".to_owned()))
        };
        let (requests, reports) = (characteristic(REQUESTS_UUID)?, characteristic(REPORTS_UUID)?);
        let notifications = peripheral.notifications().await?;
        peripheral.subscribe(&reports).await?;
        let reports = notifications
            .filter_map(move |note| std::future::ready((note.uuid == reports.uuid).then_some(note.value)));
        Ok(Self { peripheral, requests, reports: reports.boxed() })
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
        self.reports.next().await.ok_or(LinkError::Lost)
    }

    async fn close(&mut self) {
        if let Err(error) = self.peripheral.disconnect().await {
            tracing::debug!(%error, "could not disconnect");
        }
    }
}
