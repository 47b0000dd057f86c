//! Carries the coach's changes to the patch, and notes each one once the patch has confirmed it.

use jiff::civil::Date;
use plumbline_core::settings::Settings;

use super::days::Days;
use crate::coach::{Plan, adapt};
use crate::link::{Client, LinkError};

pub(super) struct Adapting<'a> {
    pub client: &'a mut Client,
    pub days: &'a Days,
    /// As the patch has confirmed them.
    pub settings: &'a mut Settings,
}

impl Adapting<'_> {
    pub async fn review(&mut self) -> Result<(), LinkError> {
        let due = self.days.attempt(|history, today| adapt::review(history, today, self.settings));
        let Some(change) = due.flatten() else { return Ok(()) };
        self.write(change.made(*self.settings)).await?;
        self.note(|plan, _| plan.record(change));
        Ok(())
    }

    pub async fn undo(&mut self, index: usize) -> Result<(), LinkError> {
        let plan = self.days.attempt(|history, _| Plan::load(history)).unwrap_or_default();
        let Some(change) = plan.changes.get(index).filter(|change| change.stands(self.settings)) else {
            return Ok(());
        };
        self.write(change.undone(*self.settings)).await?;
        self.note(|plan, today| {
            plan.changes.get_mut(index).into_iter().for_each(|change| change.undone_on = Some(today));
            plan.changed_on = Some(today);
        });
        Ok(())
    }

    /// The wearer's own choice gets some days to prove itself, just as the coach's does.
    pub async fn obey(&mut self, wanted: Settings) -> Result<(), LinkError> {
        let adapted =
            |settings: &Settings| (settings.delay_s, settings.intensity_percent, settings.rare_hours);
        let overrules = adapted(&wanted) != adapted(self.settings);
        self.write(wanted).await?;
        if overrules {
            self.note(|plan, today| plan.changed_on = Some(today));
        }
        Ok(())
    }

    async fn write(&mut self, wanted: Settings) -> Result<(), LinkError> {
        *self.settings = self.client.change_settings(wanted.changes_from(self.settings)).await?;
        Ok(())
    }

    fn note(&self, edit: impl FnOnce(&mut Plan, Date)) {
        self.days.attempt(|history, today| Plan::edit(history, |plan| edit(plan, today)));
        self.days.refresh();
    }
}
