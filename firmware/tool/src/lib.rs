//! Turns the linked firmware into a UF2 file for USB and a signed update for Bluetooth.

mod key;
mod linked;
mod pack;
mod uf2;

pub use key::SigningKey;
pub use pack::pack;
