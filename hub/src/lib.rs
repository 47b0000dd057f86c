//! The Plumbline hub.
//!
//! The library exists so that tests can run a hub. The command line and the routes are the stable interface.
#![doc(hidden)]

pub mod access;
mod bus;
mod challenges;
pub mod cli;
mod cohort;
mod failure;
mod friends;
mod rate;
mod routes;
mod server;
pub mod store;

pub use server::serve;

fn now_s() -> i64 {
    jiff::Timestamp::now().as_second()
}
