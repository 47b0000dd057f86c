//! Keeps the link to one of the other patches, for as long as it is wanted.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use tokio::time::sleep;

use super::post::{Duty, Post};
use crate::engine::messages::Presence;
use crate::link::{Client, Found, LinkError, Radio};

const RETRY: Duration = Duration::from_secs(2);

/// Runs until the post is retired.
pub(super) async fn run(mut radio: Box<dyn Radio>, patch: Found, post: Rc<Post>) {
    let show = |presence| post.heard.borrow_mut().presence = presence;
    let unwanted = async || {
        while post.wanted().connected {
            post.changed().await;
        }
    };
    while !post.wanted().retired {
        if !post.wanted().connected {
            show(Presence::Away);
            post.changed().await;
            continue;
        }
        if post.heard.borrow().presence == Presence::Away {
            show(Presence::Connecting);
        }
        let mut client = tokio::select! {
            connected = Client::connect(radio.as_mut(), &patch.address) => connected,
            () = unwanted() => continue,
        };
        let served = match &mut client {
            Ok(client) => serve(client, &patch, &post).await,
            Err(cause) => Err(cause.clone()),
        };
        show(served.clone().map_or_else(Presence::Failed, |()| Presence::Away));
        if let Ok(client) = client {
            client.close().await;
        }
        if served.is_err() {
            tokio::select! { () = sleep(RETRY) => {}, () = unwanted() => {} }
        }
    }
}

async fn serve(client: &mut Client, patch: &Found, post: &Rc<Post>) -> Result<(), LinkError> {
    // One that was once a main patch would go on coaching, beside the one that is now.
    let mut settings = client.settings().await?;
    if settings.enabled && client.calibration().await?.is_some() {
        let before = settings;
        settings.enabled = false;
        client.change_settings(settings.changes_from(&before)).await?;
    }
    let battery = Rc::new(Cell::new(None));
    let latest = battery.clone();
    client.stream_live(move |live| latest.set(live.battery)).await?;
    let mut duty = Duty::start(post.clone(), patch.clone(), client).await?;
    while post.wanted().connected {
        duty.keep(client, battery.get()).await?;
        tokio::select! {
            heard = client.listen() => heard?,
            () = post.changed() => {}
        }
    }
    Ok(())
}
