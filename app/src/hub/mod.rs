//! Talking to a hub. Nothing else in the app needs one.

mod address;
mod client;
mod membership;
pub mod sharing;

pub use self::address::Address;
pub use self::client::{Client, HubError, Socket};
pub use self::membership::Membership;
