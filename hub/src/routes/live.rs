//! The WebSocket.

use std::time::Duration;

use axum::Extension;
use axum::extract::State;
use axum::extract::ws::{CloseFrame, Message, WebSocket, WebSocketUpgrade, close_code};
use axum::response::Response;
use plumbline_hub_api::{Down, Id, Up, limits};
use tokio::sync::mpsc::Receiver;
use tokio::time::{Instant, interval_at, timeout};

use super::state::{Hub, Shared};
use crate::access::{self, Caller};
use crate::failure::{Failure, Outcome};
use crate::friends;
use crate::rate::{Bucket, Rate};

const RATE: Rate = Rate { a_second: 25.0, burst: 100.0 };
/// A ping goes out this often, and the token is looked at again in case the operator has revoked it.
const HEARTBEAT: Duration = Duration::from_secs(20);
const SLOW_READER: Duration = Duration::from_secs(10);
const BUFFER_BYTES: usize = 4096;

/// Why a socket is closed.
type Closing = (u16, &'static str);

const GONE: Closing = (close_code::NORMAL, "");

/// A WebSocket. Send `Up` and receive `Down`, as JSON text of at most 1 KB, up to 25 times a second.
#[utoipa::path(get, path = "/v1/live", responses((status = SWITCHING_PROTOCOLS, description = "The socket is open")))]
pub async fn connect(
    State(hub): Shared,
    Extension(me): Extension<Caller>,
    upgrade: WebSocketUpgrade,
) -> Outcome<Response> {
    let mut inbox = hub
        .bus
        .subscribe(me.account)
        .ok_or(Failure::Conflict("an account has at most 8 live connections"))?;
    let upgrade = upgrade
        .max_message_size(limits::MESSAGE_BYTES)
        .max_frame_size(limits::MESSAGE_BYTES)
        .read_buffer_size(BUFFER_BYTES)
        .write_buffer_size(0);
    Ok(upgrade.on_upgrade(async move |socket| {
        let _open = hub.stopping.subscribe();
        let mut session = Session { hub: &hub, me, socket, friends: Vec::new(), sent: Bucket::new() };
        let Err((code, reason)) = session.serve(&mut inbox).await;
        session.send(Message::Close(Some(CloseFrame { code, reason: reason.into() }))).await.ok();
        hub.bus.unsubscribe(me.account, inbox);
    }))
}

struct Session<'a> {
    hub: &'a Hub,
    me: Caller,
    socket: WebSocket,
    /// With whether each may see the posture.
    friends: Vec<(Id, bool)>,
    sent: Bucket,
}

impl Session<'_> {
    async fn serve(&mut self, inbox: &mut Receiver<Down>) -> Result<std::convert::Infallible, Closing> {
        let (mut stopping, mut heard) = (self.hub.stopping.subscribe(), Instant::now());
        let mut heartbeat = interval_at(heard + HEARTBEAT, HEARTBEAT);
        self.pass_down(Down::Changed).await?;
        loop {
            // In this order, so that a friend's removal is acted on before the next posture.
            tokio::select! {
                biased;
                () = async { drop(stopping.wait_for(|stopping| *stopping).await) } => return Err((close_code::AWAY, "the hub is stopping")),
                down = inbox.recv() => self.pass_down(down.ok_or((close_code::AGAIN, "you read too slowly"))?).await?,
                _ = heartbeat.tick() => {
                    (heard.elapsed() < 3 * HEARTBEAT).then_some(()).ok_or(GONE)?;
                    self.check_rights().await?;
                    self.send(Message::Ping(Default::default())).await?;
                }
                message = self.socket.recv() => {
                    heard = Instant::now();
                    self.pass_up(message.ok_or(GONE)?.map_err(|_| (close_code::SIZE, "a message holds at most 1 KB"))?)?;
                }
            }
        }
    }

    async fn check_rights(&mut self) -> Result<(), Closing> {
        let failed = |_| (close_code::ERROR, "the hub cannot use its database just now");
        if !access::computers(&self.hub.store, self.me).await.map_err(failed)?.iter().any(|it| it.is_this_one)
        {
            return Err((close_code::POLICY, "the token has been revoked"));
        }
        self.friends = friends::of(&self.hub.store, self.me.account).await.map_err(failed)?;
        Ok(())
    }

    async fn pass_down(&mut self, down: Down) -> Result<(), Closing> {
        match down {
            Down::Changed => self.check_rights().await?,
            // The sender's process may not have heard of a removal yet.
            Down::Posture { from, .. } | Down::Play { from, .. }
                if self.friends.iter().all(|it| it.0 != from) =>
            {
                return Ok(());
            }
            _ => {}
        }
        self.send(Message::text(serde_json::json!(down).to_string())).await
    }

    fn pass_up(&mut self, message: Message) -> Result<(), Closing> {
        self.sent
            .take(RATE, 1.0)
            .then_some(())
            .ok_or((close_code::POLICY, "at most 25 messages a second"))?;
        let up = match message {
            Message::Text(text) => serde_json::from_str(&text).ok(),
            Message::Binary(_) => None,
            _ => return Ok(()),
        };
        let (from, friends) = (self.me.account, self.friends.iter());
        let (readers, down): (Vec<Id>, _) =
            match up.ok_or((close_code::INVALID, "that is not a message of this hub"))? {
                Up::Posture(posture) => {
                    (friends.filter(|it| it.1).map(|it| it.0).collect(), Down::Posture { from, posture })
                }
                Up::Play { to, play } => (
                    friends.map(|it| it.0).filter(|id| to.contains(id)).take(limits::PLAYERS).collect(),
                    Down::Play { from, play },
                ),
            };
        self.hub.bus.publish(&readers, down);
        Ok(())
    }

    async fn send(&mut self, message: Message) -> Result<(), Closing> {
        timeout(SLOW_READER, self.socket.send(message)).await.ok().and_then(Result::ok).ok_or(GONE)
    }
}
