//! The one seam below which Bluetooth and the virtual patch differ.

use std::time::Duration;

use async_trait::async_trait;

use super::error::LinkError;

/// A patch that a radio has seen.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Found {
    /// What this computer calls the patch: its address, or on macOS a UUID.
    pub address: String,
    pub name: String,
    pub signal_dbm: Option<i16>,
}

/// Finds patches and connects to them.
#[async_trait(?Send)]
pub trait Radio {
    /// Listens for `duration`, and lists the patches heard, strongest first.
    async fn scan(&mut self, duration: Duration) -> Result<Vec<Found>, LinkError>;

    /// Pairs too, if the two are not paired and the patch is willing.
    async fn connect(&mut self, address: &str) -> Result<Box<dyn Connection>, LinkError>;

    /// Removes this computer's half of a pairing, if it has one.
    async fn unpair(&mut self, _address: &str) -> Result<(), LinkError> {
        Ok(())
    }
}

/// Carries packets to and from one patch. Packets may vanish, but never change or overtake.
#[async_trait(?Send)]
pub trait Connection {
    /// The most bytes that one packet can hold: the MTU less 3.
    fn max_packet(&self) -> usize;

    async fn send(&mut self, packet: &[u8]) -> Result<(), LinkError>;

    /// Waits for the next packet. Dropping the future loses nothing.
    async fn receive(&mut self) -> Result<Vec<u8>, LinkError>;

    async fn close(&mut self);
}
