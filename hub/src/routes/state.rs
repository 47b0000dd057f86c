//! What every route is given.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::State;
use plumbline_hub_api::{Down, Id};
use tokio::sync::watch;

use crate::bus::Bus;
use crate::rate::{Limiter, Rate};
use crate::store::Store;

pub struct Hub {
    pub store: Store,
    pub bus: Bus,
    pub requests: Limiter<Id>,
    pub failed_joins: Limiter<IpAddr>,
    /// Each socket holds a receiver, so the server can tell them to close and see that they have.
    pub stopping: watch::Sender<bool>,
}

pub type Shared = State<Arc<Hub>>;

impl Hub {
    pub async fn new(store: Store) -> anyhow::Result<Self> {
        Ok(Self {
            bus: Bus::start(&store).await?,
            store,
            requests: Limiter::new(Rate { a_second: 10.0, burst: 200.0 }),
            failed_joins: Limiter::new(Rate { a_second: 1.0, burst: 20.0 }),
            stopping: watch::Sender::new(false),
        })
    }

    /// Has these people fetch their circles again.
    pub fn changed(&self, people: &[Id]) {
        self.bus.publish(people, Down::Changed);
    }
}
