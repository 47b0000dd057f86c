//! Finds a patch, connects to it, and connects again whenever the link is lost.

use std::convert::Infallible;
use std::rc::Rc;
use std::time::Duration;

use tokio::sync::mpsc::UnboundedReceiver;
use tokio::time::{Instant, sleep, sleep_until};

use super::connected::Connected;
use super::days::Days;
use super::messages::{Intent, LinkState, SyncState, UpdateState};
use super::publisher::Publisher;
use super::spine::Post;
use super::updating::Updating;
use crate::data_dir::DataDir;
use crate::link::{self, Client, Found, LinkError, Radio};

const SCAN: Duration = Duration::from_secs(3);
/// The pause between tries starts at the first and doubles up to the second.
const RETRY: (Duration, Duration) = (Duration::from_millis(500), Duration::from_secs(5));

pub(super) struct Finder<'a> {
    pub radio: Box<dyn Radio>,
    pub patch: Option<Found>,
    pub data_dir: Option<DataDir>,
    pub days: &'a Days,
    pub post: Rc<Post>,
    pub updating: Updating,
    pub intents: UnboundedReceiver<Intent>,
}

impl Finder<'_> {
    /// Runs until `intents` is closed.
    pub async fn run(mut self) {
        let publisher = &self.days.publisher;
        let _claim = loop {
            match self.data_dir.as_ref().map(DataDir::claim_link).transpose() {
                Ok(claim) => break claim,
                Err(cause) => publisher.update(|view| view.link = LinkState::Unavailable(cause)),
            }
            if let Err(None) = unless_interrupted(sleep(RETRY.1), &mut self.intents, publisher).await {
                return;
            }
        };
        while let Some(intent) = self.until_another_choice().await {
            if let Err(error) = self.change_patch(intent).await {
                publisher.update(|view| view.notice = Some(error));
            }
        }
    }

    async fn change_patch(&mut self, intent: Intent) -> Result<(), String> {
        // A virtual patch is the only one there is, and has no pairing.
        let Some(folder) = &self.data_dir else { return Ok(()) };
        let unpair = self.patch.clone().filter(|_| matches!(intent, Intent::ForgetPatch | Intent::PairAgain));
        match intent {
            Intent::Choose(patch) => self.patch = Some(patch),
            Intent::PairAgain => {}
            _ => self.patch = None,
        }
        self.updating.stop(UpdateState::None, &self.days.publisher);
        let remembered = folder.remember_patch(self.patch.as_ref());
        if let Some(patch) = unpair {
            link::unpair(self.radio.as_mut(), &patch.address).await.map_err(|error| error.explained())?;
        }
        remembered.map_err(|error| format!("Plumbline {error:#}."))
    }

    async fn until_another_choice(&mut self) -> Option<Intent> {
        let publisher = &self.days.publisher;
        let Some(patch) = self.patch.clone() else {
            let Err(intent) = unless_interrupted(
                list_patches(self.radio.as_mut(), publisher),
                &mut self.intents,
                publisher,
            )
            .await;
            return intent;
        };
        show_unconnected(publisher, LinkState::Connecting { name: patch.name.clone() });
        loop {
            let connecting = keep_connecting(self.radio.as_mut(), &patch, publisher);
            let mut client = match unless_interrupted(connecting, &mut self.intents, publisher).await {
                Ok(client) => client,
                Err(intent) => return intent,
            };
            let served = async {
                Connected::start(&mut client, &patch, self.days, &self.post, &mut self.updating)
                    .await?
                    .serve(&mut self.intents)
                    .await
            }
            .await;
            self.updating.link_ended(publisher);
            // Shown before closing, which can take seconds.
            show_unconnected(
                publisher,
                served.clone().map_or_else(|cause| state_after(cause, &patch), |_| LinkState::Starting),
            );
            client.close().await;
            match served {
                Ok(intent) => return intent,
                Err(_) => sleep(RETRY.0).await,
            }
        }
    }
}

/// Does `work`, turning down what needs a connection, until the choice of patch changes or the app closes.
async fn unless_interrupted<T>(
    work: impl Future<Output = T>,
    intents: &mut UnboundedReceiver<Intent>,
    publisher: &Publisher,
) -> Result<T, Option<Intent>> {
    let mut work = std::pin::pin!(work);
    loop {
        tokio::select! {
            done = &mut work => return Ok(done),
            intent = intents.recv() => match intent {
                None => return Err(None),
                Some(intent) if intent.ends_the_connection() => return Err(Some(intent)),
                // The patch drops an abandoned calibration by itself.
                Some(Intent::CancelCalibration) => {}
                Some(intent) => {
                    let cause = format!("The patch is not connected. {}", LinkError::Lost.remedy());
                    publisher.conclude(&intent, Err(cause));
                }
            },
        }
    }
}

async fn list_patches(radio: &mut dyn Radio, publisher: &Publisher) -> Infallible {
    let mut scans_done = 0u32;
    show_unconnected(publisher, LinkState::Choosing { found: Vec::new(), scans_done });
    loop {
        let next_scan = Instant::now() + SCAN;
        scans_done = scans_done.saturating_add(1);
        let scanned = link::scan(radio, SCAN).await;
        show_unconnected(
            publisher,
            scanned.map_or_else(LinkState::Unavailable, |found| LinkState::Choosing { found, scans_done }),
        );
        sleep_until(next_scan).await;
    }
}

async fn keep_connecting(radio: &mut dyn Radio, patch: &Found, publisher: &Publisher) -> Client {
    let mut pause = RETRY.0;
    loop {
        match Client::connect(radio, &patch.address).await {
            Ok(client) => return client,
            Err(cause) => show_unconnected(publisher, state_after(cause, patch)),
        }
        sleep(pause).await;
        pause = (pause * 2).min(RETRY.1);
    }
}

fn state_after(cause: LinkError, patch: &Found) -> LinkState {
    tracing::debug!(%cause, "no link");
    if cause.is_radio_unavailable() {
        LinkState::Unavailable(cause)
    } else {
        LinkState::Reconnecting { name: patch.name.clone(), cause }
    }
}

fn show_unconnected(publisher: &Publisher, state: LinkState) {
    publisher.update(|view| {
        (view.link, view.sync) = (state, SyncState::NotYet);
        (view.patch, view.live, view.health, view.tailoring) = Default::default();
    });
}
