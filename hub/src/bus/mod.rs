//! Carries live messages to the sockets of their readers, in this process and in the others.

mod relay;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use plumbline_hub_api::{Down, Id};
use serde::{Deserialize, Serialize};
use tokio::sync::mpsc::{self, Receiver, Sender};

use crate::store::Store;

/// A socket that falls this far behind is closed, so that it never loses a message unawares.
const BACKLOG: usize = 512;
const MOST_SOCKETS: usize = 8;
const OUTBOX: usize = 65_536;
/// Keeps an envelope well within one of PostgreSQL's notifications.
const MOST_READERS: usize = 100;

#[derive(Serialize, Deserialize)]
struct Envelope(Vec<Id>, Down);

#[derive(Default)]
struct Sockets(Mutex<HashMap<Id, Vec<Sender<Down>>>>);

impl Sockets {
    fn lock(&self) -> MutexGuard<'_, HashMap<Id, Vec<Sender<Down>>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn deliver(&self, readers: &[Id], message: Down) {
        let mut sockets = self.lock();
        for reader in readers {
            if let Some(senders) = sockets.get_mut(reader) {
                senders.retain(|sender| sender.try_send(message).is_ok());
            }
        }
    }
}

pub struct Bus {
    sockets: Arc<Sockets>,
    outbox: Option<Sender<Envelope>>,
}

impl Bus {
    pub async fn start(store: &Store) -> anyhow::Result<Self> {
        let (sockets, (outbox, queued)) = (Arc::<Sockets>::default(), mpsc::channel(OUTBOX));
        let Some(postgres) = store.postgres() else { return Ok(Self { sockets, outbox: None }) };
        relay::start((*postgres.config).clone(), sockets.clone(), queued).await?;
        Ok(Self { sockets, outbox: Some(outbox) })
    }

    /// `None` if the account has too many sockets in this process.
    pub fn subscribe(&self, account: Id) -> Option<Receiver<Down>> {
        let (mut sockets, (sender, receiver)) = (self.sockets.lock(), mpsc::channel(BACKLOG));
        let senders = sockets.entry(account).or_default();
        senders.retain(|sender| !sender.is_closed());
        (senders.len() < MOST_SOCKETS).then(|| senders.push(sender))?;
        Some(receiver)
    }

    pub fn unsubscribe(&self, account: Id, receiver: Receiver<Down>) {
        drop(receiver);
        let mut sockets = self.sockets.lock();
        if sockets.get(&account).is_some_and(|senders| senders.iter().all(Sender::is_closed)) {
            sockets.remove(&account);
        }
    }

    pub fn publish(&self, readers: &[Id], message: Down) {
        self.sockets.deliver(readers, message);
        for (outbox, readers) in self.outbox.iter().cycle().zip(readers.chunks(MOST_READERS)) {
            if outbox.try_send(Envelope(readers.into(), message)).is_err() {
                tracing::debug!("a live message did not reach the other hubs");
            }
        }
    }
}
