//! The link to a virtual patch, which carries the same packets as Bluetooth.

use std::time::Duration;

use async_trait::async_trait;
use plumbline_core::protocol::MAX_PACKET;

use super::machine::VirtualPatch;
use crate::link::{Connection, Found, LinkError, Radio};

const ADDRESS: &str = "virtual";
/// Like a Bluetooth link's connection interval.
const INTERVAL: Duration = Duration::from_millis(30);

/// A radio that hears some virtual patches. The first is the wearer's main one.
#[derive(Clone)]
pub struct VirtualRadio {
    patches: Vec<VirtualPatch>,
    max_packet: usize,
}

impl VirtualRadio {
    pub fn new(patch: VirtualPatch) -> Self {
        Self { patches: vec![patch], max_packet: MAX_PACKET }
    }

    pub fn with_mtu(self, mtu: usize) -> Self {
        Self { max_packet: mtu.saturating_sub(3), ..self }
    }

    pub fn add(&mut self, patch: VirtualPatch) -> Found {
        self.patches.push(patch);
        self.found_at(self.patches.len() - 1)
    }

    pub fn only_first(&self) -> Self {
        Self::new(self.patches[0].clone())
    }

    pub fn found(&self) -> Found {
        self.found_at(0)
    }

    fn found_at(&self, index: usize) -> Found {
        let address = if index == 0 { ADDRESS.to_owned() } else { format!("{ADDRESS}-{}", index + 1) };
        Found { address, name: self.patches[index].name(), signal_dbm: None }
    }
}

#[async_trait(?Send)]
impl Radio for VirtualRadio {
    async fn scan(&mut self, _duration: Duration) -> Result<Vec<Found>, LinkError> {
        Ok((0..self.patches.len()).map(|index| self.found_at(index)).collect())
    }

    async fn connect(&mut self, address: &str) -> Result<Box<dyn Connection>, LinkError> {
        let index = (0..self.patches.len()).find(|&index| self.found_at(index).address == address);
        let patch = self.patches[index.ok_or(LinkError::NotFound)?].clone();
        Ok(Box::new(VirtualLink { link: patch.new_link(), patch, max_packet: self.max_packet }))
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
