//! A joined hub: carries out the wearer's requests, and keeps both sides up to date.

use std::sync::Arc;

use anyhow::{Context, ensure};
use plumbline_hub_api::{Circle, Code, Consent, Id, PersonalCopy, Score};

use super::uploads::Uploads;
use crate::atomic_file::replace_file;
use crate::engine::days::Days;
use crate::engine::messages::{HubIntent, HubView, Mode};
use crate::hub::{Client, Membership, sharing};
use crate::words;

pub(super) struct Account {
    pub membership: Membership,
    pub client: Client,
    uploads: Uploads,
    shown: HubView,
}

impl Account {
    pub fn new(membership: Membership) -> anyhow::Result<Self> {
        Ok(Self {
            client: membership.client()?,
            membership,
            uploads: Uploads::default(),
            shown: HubView::default(),
        })
    }

    pub fn view(&self) -> HubView {
        let Membership { keeps_copy, cohort, .. } = self.membership;
        let insights = cohort.and(self.uploads.insights.clone());
        HubView {
            address: self.membership.address.clone(),
            keeps_copy,
            cohort,
            insights,
            ..self.shown.clone()
        }
    }

    pub fn is_behind(&self) -> bool {
        self.shown.trouble.is_some()
    }

    pub async fn catch_up(&mut self, days: &Days) {
        self.shown.days_copied = None;
        self.shown.trouble =
            self.exchange(days).await.err().map(|error| words::sentence(&format!("{error:#}")));
    }

    async fn exchange(&mut self, days: &Days) -> anyhow::Result<()> {
        let circle: Arc<Circle> = Arc::new(self.client.get("circle").await?);
        self.shown.circle = Some(circle.clone());
        // What was withdrawn on another computer is not sent again from this one.
        self.membership.keeps_copy &= circle.has_copy;
        self.membership.cohort.take_if(|_| !circle.is_in_cohort);
        let Some(history) = &days.history else { return Ok(()) };
        if self.membership.keeps_copy {
            self.shown.days_copied =
                Some(self.uploads.copy(&self.client, history, &mut self.membership.profile_sent).await?);
        }
        if let Some(about) = self.membership.cohort {
            self.uploads.cohort(&self.client, days, about).await?;
        }
        self.uploads.scores(&self.client, history, &circle).await
    }

    /// Revokes this computer's token, if the hub is there to hear it.
    pub async fn sign_out(&self) {
        let computers = self.shown.circle.iter().flat_map(|circle| &circle.computers);
        for computer in computers.filter(|it| it.is_this_one && !self.is_behind()) {
            self.client.delete(&format!("computers/{}", computer.id)).await.ok();
        }
    }

    /// Returns any news for the wearer.
    pub async fn carry_out(&mut self, days: &Days, intent: HubIntent) -> anyhow::Result<Option<String>> {
        let (client, is_real) = (&self.client, days.publisher.view().mode == Mode::Bluetooth);
        match intent {
            HubIntent::Join { .. } | HubIntent::Leave => {}
            HubIntent::DeleteAccount => client.delete("account").await?,
            HubIntent::Export(path) => {
                days.history.iter().try_for_each(|history| history.check_is_not(&path))?;
                let json = serde_json::to_vec_pretty(&client.get::<serde_json::Value>("account").await?)?;
                replace_file(&path, &json).with_context(|| format!("cannot write {}", path.display()))?;
                return Ok(Some(format!("Saved {}", path.display())));
            }
            HubIntent::InviteComputer => {
                self.shown.computer_code = Some(client.post::<Code>("computers", ()).await?.code)
            }
            HubIntent::SignOut(id) => {
                client.delete(&format!("computers/{id}")).await?;
                self.shown.computer_code = None;
            }
            HubIntent::KeepCopy(false) => self.membership.keeps_copy = false,
            HubIntent::KeepCopy(true) => {
                let is_alone = self.shown.circle.as_ref().is_some_and(|circle| circle.computers.len() == 1);
                ensure!(
                    is_real || is_alone,
                    "these days are not your own, so they must not mix with another computer’s copy"
                );
                self.uploads = Uploads::default();
                self.uploads.copy(client, days.open_history()?, &mut self.membership.profile_sent).await?;
                self.membership.keeps_copy = true;
            }
            HubIntent::RestoreCopy => {
                let added =
                    sharing::restore(days.open_history()?, &client.get::<PersonalCopy>("copy").await?)?;
                days.refresh();
                return Ok(Some(format!(
                    "Restored your goals, your avatar and {} that this computer lacked",
                    words::some(added, "day", "days")
                )));
            }
            HubIntent::EraseCopy => client.delete("copy").await?,
            HubIntent::Ask(code) => client.post("friends", Code { code }).await?,
            HubIntent::Consent { friend, sees_you } => {
                client.put(&format!("friends/{friend}"), Consent { sees_you }).await?
            }
            HubIntent::Remove(id) => client.delete(&format!("friends/{id}")).await?,
            HubIntent::Block(id) => client.post(&format!("friends/{id}/block"), ()).await?,
            HubIntent::Comment(id, comment) => {
                client.post::<()>(&format!("friends/{id}/comments"), &comment).await?;
                self.shown.comment_sent = Some(comment.key);
            }
            HubIntent::StartChallenge(terms) => drop(client.post::<Id>("challenges", terms).await?),
            HubIntent::EnterChallenge(id) => {
                client.put(&format!("challenges/{id}/score"), Score::default()).await?
            }
            HubIntent::LeaveChallenge(id) => client.delete(&format!("challenges/{id}/score")).await?,
            HubIntent::FinishChallenge(id) => client.post(&format!("challenges/{id}/finish"), ()).await?,
            HubIntent::Cohort(None) => {
                self.membership.cohort = None;
                client
                    .delete("cohort")
                    .await
                    .context("nothing more is sent, but what you gave is not erased yet")?;
            }
            HubIntent::Cohort(Some(about)) => {
                ensure!(is_real, "the cohort takes only your own days, not a demo’s or a replay’s");
                self.uploads = Uploads::default();
                self.uploads.cohort(client, days, about).await?;
                self.membership.cohort = Some(about);
            }
        }
        Ok(None)
    }
}
