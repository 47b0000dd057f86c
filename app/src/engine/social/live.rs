//! Keeps the WebSocket open: the wearer's posture goes up, and friends' come down.

use std::collections::BTreeMap;
use std::time::Duration;

use futures::{SinkExt, StreamExt};
use plumbline_hub_api::{Down, Id, Play, Posture, Up};
use tokio::sync::mpsc::{Receiver, Sender};
use tokio::sync::{Notify, watch};
use tokio::time::{Instant, MissedTickBehavior, interval, sleep, timeout};
use tokio_tungstenite::tungstenite::Message;

use crate::coach::Look;
use crate::engine::publisher::Publisher;
use crate::hub::{Client, Socket, sharing};

const TICK: Duration = Duration::from_secs(1);
/// A friend who has sent nothing for this long is shown as away.
const FRESH: Duration = Duration::from_secs(4);
/// The hub pings every 20 s.
const SILENCE: Duration = Duration::from_secs(50);
const LONGEST_WAIT: Duration = Duration::from_secs(30);

struct Line<'a> {
    publisher: &'a Publisher,
    changed: &'a Notify,
    said: Receiver<Up>,
    hear: Sender<(Id, Play)>,
}

pub(super) async fn run(
    publisher: &Publisher,
    mut clients: watch::Receiver<Option<Client>>,
    changed: &Notify,
    said: Receiver<Up>,
    hear: Sender<(Id, Play)>,
) {
    let mut line = Line { publisher, changed, said, hear };
    loop {
        let client = clients.borrow_and_update().clone();
        tokio::select! {
            Some(()) = async { line.keep_open(&client?).await } => {}
            switched = clients.changed() => if switched.is_err() { return },
        }
        publisher.update(|view| view.social.postures.clear());
    }
}

impl Line<'_> {
    async fn keep_open(&mut self, client: &Client) -> Option<()> {
        let mut wait = TICK;
        loop {
            if let Ok(socket) = client.socket().await {
                self.converse(socket).await;
                self.publisher.update(|view| view.social.postures.clear());
                wait = TICK;
            }
            // A request finds out why, and says so.
            self.changed.notify_one();
            // Spread out, so that a restarted hub is not met by everyone at once.
            sleep(wait.mul_f32(0.5 + fastrand::f32())).await;
            wait = (2 * wait).min(LONGEST_WAIT);
        }
    }

    async fn converse(&mut self, mut socket: Socket) -> Option<()> {
        let (mut seen, mut heard, mut ticks) =
            (BTreeMap::<Id, (Posture, Instant)>::new(), Instant::now(), interval(TICK));
        ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        loop {
            let up = tokio::select! {
                message = socket.next() => {
                    heard = Instant::now();
                    // What a later hub adds is skipped.
                    match serde_json::from_slice(&message?.ok()?.into_data()) {
                        Ok(Down::Changed) => self.changed.notify_one(),
                        Ok(Down::Posture { from, posture }) if self.publisher.view().social.friends().any(|it| it.id == from) => {
                            seen.insert(from, (posture, heard));
                        }
                        Ok(Down::Play { from, play }) => drop(self.hear.try_send((from, play))),
                        _ => {}
                    }
                    None
                }
                up = self.said.recv() => Some(up?),
                _ = ticks.tick() => (heard.elapsed() < SILENCE).then(|| self.own_posture().map(Up::Posture))?,
            };
            seen.retain(|_, (_, at)| at.elapsed() < FRESH);
            self.publisher.update(|view| {
                view.social.postures = seen.iter().map(|(id, (posture, _))| (*id, *posture)).collect()
            });
            if let Some(up) = up {
                timeout(SILENCE, socket.send(Message::text(serde_json::json!(up).to_string())))
                    .await
                    .ok()?
                    .ok()?;
            }
        }
    }

    /// Not even the hub gets it unless some friend may see it.
    fn own_posture(&self) -> Option<Posture> {
        let view = self.publisher.view();
        let live = view
            .live
            .filter(|live| !live.sensor_fault && view.social.friends().any(|friend| friend.sees_you))?;
        Some(sharing::posture(&live, view.coaching.map_or(Look::PLAIN, |coaching| coaching.look())))
    }
}
