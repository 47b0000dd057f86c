//! Joins and leaves a hub, and decides when to talk to it.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, ensure};
use plumbline_hub_api::{Joined, Joining};
use tokio::sync::mpsc::UnboundedReceiver;
use tokio::sync::{Notify, watch};
use tokio::time::{Instant, sleep};

use super::account::Account;
use crate::engine::days::Days;
use crate::engine::messages::HubIntent;
use crate::hub::{Address, Client, Membership};

/// How often the history is looked at for something new to send.
const TICK: Duration = Duration::from_secs(2);
const RETRY: Duration = Duration::from_secs(20);
/// A challenge ends by the clock, which nobody announces.
const REFRESH: Duration = Duration::from_secs(600);
/// However often the hub calls, the circle is fetched no more often than this.
const PAUSE: Duration = Duration::from_millis(300);

struct Member<'a> {
    days: &'a Days,
    file: Option<PathBuf>,
    client: watch::Sender<Option<Client>>,
    account: Option<Account>,
    /// As the file has it.
    saved: Option<Membership>,
}

pub(super) async fn run(
    days: &Days,
    file: Option<PathBuf>,
    client: watch::Sender<Option<Client>>,
    changed: &Notify,
    mut intents: UnboundedReceiver<HubIntent>,
) {
    let mut member = Member { days, file, client, account: None, saved: None };
    if let Err(error) = member.load() {
        days.publisher.tell(Err(error));
    }
    member.show();
    let own_state = || {
        let view = days.publisher.view();
        (view.today, view.coaching, view.patch)
    };
    let (mut sent, mut sent_at) = (own_state(), Instant::now());
    loop {
        let longest = if member.account.as_ref().is_some_and(Account::is_behind) { RETRY } else { REFRESH };
        tokio::select! {
            intent = intents.recv() => {
                let Some(intent) = intent else { return };
                days.publisher.update(|view| view.social.busy = true);
                if let Some(outcome) = member.carry_out(intent).await.transpose() {
                    days.publisher.tell(outcome);
                }
            }
            () = changed.notified() => sleep(PAUSE.saturating_sub(sent_at.elapsed())).await,
            () = sleep(TICK), if member.account.is_some() => if own_state() == sent && sent_at.elapsed() < longest { continue },
        }
        (sent, sent_at) = (own_state(), Instant::now());
        // A choice to stop sharing is on disk before the hub can keep it waiting.
        member.save();
        if let Some(account) = &mut member.account {
            account.catch_up(days).await;
        }
        member.save();
        member.show();
    }
}

impl Member<'_> {
    fn load(&mut self) -> anyhow::Result<()> {
        self.saved = self.file.as_deref().map(Membership::load).transpose()?.flatten();
        self.switch_to(self.saved.clone())
    }

    fn switch_to(&mut self, membership: Option<Membership>) -> anyhow::Result<()> {
        self.account = membership.map(Account::new).transpose()?;
        self.client.send_replace(self.account.as_ref().map(|account| account.client.clone()));
        Ok(())
    }

    fn show(&self) {
        self.days.publisher.update(|view| {
            (view.social.hub, view.social.busy) = (self.account.as_ref().map(Account::view), false)
        });
    }

    fn save(&mut self) {
        let membership = self.account.as_ref().map(|account| account.membership.clone());
        let Some(path) = self.file.as_ref().filter(|_| membership != self.saved) else { return };
        let written = match &membership {
            Some(membership) => membership.save(path),
            None => std::fs::remove_file(path).with_context(|| format!("cannot delete {}", path.display())),
        };
        match written {
            Ok(()) => self.saved = membership,
            Err(error) => self.days.publisher.tell(Err(error)),
        }
    }

    async fn carry_out(&mut self, intent: HubIntent) -> anyhow::Result<Option<String>> {
        match (intent, &mut self.account) {
            (HubIntent::Join { address, invitation, name, allow_plain_http }, None) => {
                let address = Address::parse(&address, allow_plain_http)?;
                let unread = self.file.as_ref().filter(|path| path.exists());
                ensure!(
                    unread.is_none(),
                    "joining would replace {}, which cannot be read. Move it away first",
                    unread.cloned().unwrap_or_default().display()
                );
                let joined: Joined =
                    Client::new(address.clone(), "").post("join", Joining { invitation, name }).await?;
                self.switch_to(Some(Membership::new(&address, allow_plain_http, joined.token))).map(|()| None)
            }
            (HubIntent::Leave, Some(account)) => {
                account.sign_out().await;
                self.switch_to(None).map(|()| Some("This computer has left the hub".into()))
            }
            (intent @ HubIntent::DeleteAccount, Some(account)) => {
                account.carry_out(self.days, intent).await?;
                self.switch_to(None)
                    .map(|()| Some("Your account has been deleted, with all that the hub held".into()))
            }
            (intent, Some(account)) => account.carry_out(self.days, intent).await,
            (_, None) => Ok(None),
        }
    }
}
