//! Reaches a patch through any [`Radio`], and talks to it.

mod bluetooth;
mod client;
mod error;
mod exchange;
mod limits;
mod transport;

pub use bluetooth::BluetoothRadio;
pub use client::Client;
pub use error::LinkError;
pub use exchange::RawFor;
pub use limits::{scan, unpair};
pub use transport::{Connection, Found, Radio};
