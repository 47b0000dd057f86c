//! Joins the buses of several processes by PostgreSQL's `LISTEN` and `NOTIFY`.

use std::sync::Arc;
use std::time::Duration;

use futures::StreamExt;
use plumbline_hub_api::{Down, Id};
use tokio::sync::mpsc::Receiver;
use tokio::task::JoinHandle;
use tokio::time::sleep;
use tokio_postgres::{AsyncMessage, Client, Config, NoTls};

use super::{Envelope, Sockets};
use crate::access::new_id;

/// A notification holds under 8,000 bytes.
const PAYLOAD_BYTES: usize = 7_900;
/// Each `NOTIFY` takes a lock on the whole database, so messages are gathered for this long.
const GATHER: Duration = Duration::from_millis(10);
const RETRY: Duration = Duration::from_secs(1);

/// Runs until the outbox is dropped.
pub(super) async fn start(
    config: Config,
    sockets: Arc<Sockets>,
    mut outbox: Receiver<Envelope>,
) -> anyhow::Result<()> {
    let origin = new_id()?;
    let mut line = connect(&config, origin, sockets.clone()).await?;
    tokio::spawn(async move {
        while let Err(error) = send_all(&mut line, origin, &mut outbox).await {
            tracing::warn!("live state no longer crosses between hubs: {error:#}");
            line = loop {
                sleep(RETRY).await;
                match connect(&config, origin, sockets.clone()).await {
                    Ok(line) => break line,
                    Err(_) if outbox.is_closed() => return,
                    Err(_) => {}
                }
            };
            // What was queued meanwhile is stale, and news of changes may have been missed.
            while outbox.try_recv().is_ok() {}
            let everyone: Vec<Id> = sockets.lock().keys().copied().collect();
            sockets.deliver(&everyone, Down::Changed);
        }
    });
    Ok(())
}

async fn connect(
    config: &Config,
    origin: Id,
    sockets: Arc<Sockets>,
) -> anyhow::Result<(Client, JoinHandle<()>)> {
    let (client, mut connection) = config.connect(NoTls).await?;
    let listening = tokio::spawn(async move {
        let mut messages = futures::stream::poll_fn(move |context| connection.poll_message(context));
        while let Some(Ok(message)) = messages.next().await {
            let AsyncMessage::Notification(notification) = message else { continue };
            let mut lines = notification.payload().lines();
            if lines.next().and_then(|head| head.split(' ').next()?.parse().ok()) != Some(origin) {
                for Envelope(readers, message) in lines.filter_map(|line| serde_json::from_str(line).ok()) {
                    sockets.deliver(&readers, message);
                }
            }
        }
    });
    client.batch_execute("SET synchronous_commit = off; LISTEN plumbline").await?;
    Ok((client, listening))
}

async fn send_all(
    (client, listening): &mut (Client, JoinHandle<()>),
    origin: Id,
    outbox: &mut Receiver<Envelope>,
) -> anyhow::Result<()> {
    let notify =
        client.prepare("SELECT pg_notify('plumbline', payload) FROM unnest($1::text[]) AS payload").await?;
    loop {
        let (mut envelopes, mut payloads) = (Vec::new(), Vec::<String>::new());
        tokio::select! {
            count = outbox.recv_many(&mut envelopes, 4096) => if count == 0 { return Ok(()) },
            _ = &mut *listening => anyhow::bail!("the database closed the connection"),
        }
        for envelope in envelopes {
            let line = format!("\n{}", serde_json::to_string(&envelope)?);
            match payloads.last_mut().filter(|payload| payload.len() + line.len() <= PAYLOAD_BYTES) {
                Some(payload) => *payload += &line,
                // Numbered, as PostgreSQL sends equal payloads of one transaction only once.
                None => payloads.push(format!("{origin} {}{line}", payloads.len())),
            }
        }
        client.execute(&notify, &[&payloads]).await?;
        sleep(GATHER).await;
    }
}
