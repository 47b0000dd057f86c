//! Sends what the wearer has chosen to share. The history is the queue: whatever the hub has not confirmed goes
//! at the next chance, and the hub keeps one of each day.

use std::collections::HashMap;
use std::sync::Arc;

use jiff::civil::Date;
use plumbline_hub_api::{
    Age, Circle, Contribution, Id, Insights, PersonalCopy, Profile, Score, Summary, Work, limits,
};

use crate::coach::Plan;
use crate::engine::days::Days;
use crate::history::History;
use crate::hub::{Client, sharing};

/// What the hub is known to hold.
#[derive(Default)]
pub(super) struct Uploads {
    /// `None` until the hub has been asked.
    days: Option<HashMap<Date, Summary>>,
    scores: HashMap<Id, u32>,
    contribution: Option<Contribution>,
    pub insights: Option<Arc<Insights>>,
}

impl Uploads {
    /// Returns how many days the hub now has.
    pub async fn copy(
        &mut self,
        client: &Client,
        history: &History,
        profile_sent: &mut Option<Profile>,
    ) -> anyhow::Result<u32> {
        let profile = sharing::profile(&Plan::load(history)?);
        let (mut held, lacks_profile) = match self.days.take() {
            Some(held) => (held, false),
            None => {
                let copy: PersonalCopy = client.get("copy").await?;
                (copy.days.into_iter().map(|day| (day.date, day)).collect(), copy.profile.is_none())
            }
        };
        // A new computer's blank goals must not replace those that it is about to restore.
        if lacks_profile || profile_sent.as_ref().is_some_and(|sent| *sent != profile) {
            client.put("copy/profile", &profile).await?;
        }
        *profile_sent = Some(profile);

        let is_due = |day: &Summary| {
            sharing::can_be_copied(day.date)
                && held.get(&day.date).is_none_or(|old| old != day && old.worn_s <= day.worn_s)
        };
        let due: Vec<_> =
            history.digests(Date::MIN..=Date::MAX)?.iter().map(sharing::summary).filter(is_due).collect();
        for batch in due.chunks(limits::DAYS_A_REQUEST) {
            client.put("copy/days", batch).await?;
        }
        held.extend(due.into_iter().map(|day| (day.date, day)));
        Ok(self.days.insert(held).len() as u32)
    }

    /// Only for the challenges that the wearer has entered.
    pub async fn scores(
        &mut self,
        client: &Client,
        history: &History,
        circle: &Circle,
    ) -> anyhow::Result<()> {
        let entered: Vec<_> =
            circle.challenges.iter().filter(|it| !it.is_over && !it.standing.is_empty()).collect();
        self.scores.retain(|id, _| entered.iter().any(|it| it.id == *id));
        for challenge in entered {
            // Against what was sent from here, or two computers of one wearer would overrule each other without end.
            if let Some(value) = sharing::score(history, &challenge.terms)?
                .filter(|value| self.scores.get(&challenge.id) != Some(value))
            {
                client
                    .put(&format!("challenges/{}/score", challenge.id), Score { value: Some(value) })
                    .await?;
                self.scores.insert(challenge.id, value);
            }
        }
        Ok(())
    }

    pub async fn cohort(&mut self, client: &Client, days: &Days, about: (Age, Work)) -> anyhow::Result<()> {
        let settings = days.publisher.view().patch.map(|patch| patch.settings);
        let mut given =
            sharing::contribution(days.open_history()?, days.clock.now().date(), about, settings)?;
        given.buzz = given.buzz.or(self.contribution.as_ref().and_then(|before| before.buzz));
        if self.contribution.as_ref() != Some(&given) {
            client.put("cohort", &given).await?;
            (self.insights, self.contribution) = (Some(Arc::new(client.get("cohort").await?)), Some(given));
        }
        Ok(())
    }
}
