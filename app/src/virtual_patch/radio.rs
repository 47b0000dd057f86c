//! The link to a virtual patch, which carries the same packets as Bluetooth.

use std::time::Duration;

use async_trait::async_trait;
use plumbline_core::protocol::MAX_PACKET;

use super::machine::VirtualPatch;
use crate::link::{Connection, Found, LinkError, Radio};

const ADDRESS: &str = "virtual";
/// Like a Bluetooth link's connection interval.
const INTERVAL: Duration = Duration::from_millis(30);

/// A radio that hears one virtual patch.
pub struct VirtualRadio {
    patch: VirtualPatch,
    max_packet: usize,
}

impl VirtualRadio {
    pub fn new(patch: VirtualPatch) -> Self {
        Self { patch, max_packet: MAX_PACKET }
    }

    pub fn with_mtu(self, mtu: usize) -> Self {
        Self { max_packet: mtu.saturating_sub(3), ..self }
    }

    pub fn found(&self) -> Found {
        Found { address: ADDRESS.to_owned(), name: self.patch.name(), signal_dbm: None }
    }
}

#[async_trait(?Send)]
impl Radio for VirtualRadio {
    async fn scan(&mut self, _duration: Duration) -> Result<Vec<Found>, LinkError> {
        Ok(vec![self.found()])
    }

    async fn connect(&mut self, address: &str) -> Result<Box<dyn Connection>, LinkError> {
        if address != ADDRESS {
            return Err(LinkError::NotFound);
        }
        Ok(Box::new(VirtualLink {
            patch: self.patch.clone(),
            link: self.patch.new_link(),
            max_packet: self.max_packet,
        }))
    }
}

struct VirtualLink {
    patch: VirtualPatch,
    link: u32,
    max_packet: usize,
}

impl VirtualLink {
    fn patch(&self) -> Result<&VirtualPatch, LinkError> {
        (self.patch.link() == self.link).then_some(&self.patch).ok_or(LinkError::Lost)
    }
}

#[async_trait(?Send)]
impl Connection for VirtualLink {
    fn max_packet(&self) -> usize {
        self.max_packet
    }

    async fn send(&mut self, packet: &[u8]) -> Result<(), LinkError> {
        self.patch()?.write(packet);
        Ok(())
    }

    async fn receive(&mut self) -> Result<Vec<u8>, LinkError> {
        loop {
            if let Some(packet) = self.patch()?.read(self.max_packet) {
                return Ok(packet);
            }
            tokio::time::sleep(INTERVAL).await;
        }
    }

    async fn close(&mut self) {
        if let Ok(patch) = self.patch() {
            patch.new_link();
        }
    }
}
