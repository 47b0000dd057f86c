//! The hub and the maze. Until a hub is joined or a game begun, all of this only waits.

mod account;
mod game;
mod live;
mod member;
mod uploads;

use std::path::PathBuf;

use tokio::sync::mpsc::{self, UnboundedReceiver};
use tokio::sync::{Notify, watch};

use super::days::Days;
use super::messages::{HubIntent, MazeIntent};

/// A game's messages are stale before more than this have queued.
const BACKLOG: usize = 32;

/// It runs until it is dropped. `file` holds the membership, and `speed` is the pace of the wearer's clock.
pub(super) async fn run(
    days: &Days,
    file: Option<PathBuf>,
    speed: f64,
    for_hub: UnboundedReceiver<HubIntent>,
    for_maze: UnboundedReceiver<MazeIntent>,
) {
    let (changed, (client, clients)) = (Notify::new(), watch::channel(None));
    let ((say, said), (hear, heard)) = (mpsc::channel(BACKLOG), mpsc::channel(BACKLOG));
    tokio::join!(
        member::run(days, file, client, &changed, for_hub),
        live::run(&days.publisher, clients, &changed, said, hear),
        game::run(&days.publisher, speed, for_maze, heard, say),
    );
}
