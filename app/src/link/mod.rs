//! Reaches a patch, over Bluetooth or in process, and talks to it.

mod error;
mod transport;

pub use error::LinkError;
pub use transport::{Connection, Found, Radio};
