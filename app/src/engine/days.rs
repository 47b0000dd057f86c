//! Keeps what the view shows of the history in step with it.

use std::cell::Cell;
use std::sync::Arc;

use anyhow::Context;
use jiff::civil::Date;

use super::messages::{Edit, TrainingView};
use super::publisher::Publisher;
use crate::clock::Clock;
use crate::coach::{Coaching, Plan};
use crate::history::{History, HistoryError};
use crate::training::{RangeResult, Training};

/// An export has them all.
const INCIDENTS_SHOWN: u32 = 100;

pub(super) struct Days {
    pub history: Option<History>,
    pub clock: Clock,
    pub publisher: Publisher,
    /// The history has been replaced, so a sync must ask it again where to go on from.
    pub replaced: Cell<bool>,
}

impl Days {
    pub fn open_history(&self) -> anyhow::Result<&History> {
        self.history.as_ref().context("the history is not open. The History page says why")
    }

    pub fn refresh(&self) {
        self.refresh_shown();
        self.refresh_training();
        self.refresh_incidents();
        self.attempt(|history, today| {
            let coaching = Arc::new(Coaching::load(history, today)?);
            let exercises = history.motions()?.names().into_iter().map(str::to_owned).collect();
            self.publisher.update(|view| (view.coaching, view.exercises) = (Some(coaching), exercises));
            Ok(())
        });
    }

    pub fn refresh_incidents(&self) {
        self.attempt(|history, _| {
            let (incidents, wanted) = (
                history.incidents(Date::MIN..=Date::MAX, INCIDENTS_SHOWN)?,
                self.publisher.view().wanted_incident,
            );
            let shown = incidents.iter().find(|it| Some(it.id) == wanted).or(incidents.first());
            let clip = shown.map(|it| history.clip(it.id).map(Arc::new)).transpose()?;
            self.publisher.update(|view| (view.incidents, view.clip) = (incidents.into(), clip));
            Ok(())
        });
    }

    pub fn refresh_training(&self) {
        let training = self.attempt(|history, _| TrainingView::load(history)).map(Arc::new);
        self.publisher.update(|view| view.training = training);
    }

    /// Loads only what the history page shows, so that paging costs the same however long the history is.
    pub fn refresh_shown(&self) {
        self.attempt(|history, today| {
            let (wanted, now) = (self.publisher.view(), self.clock.now());
            let load = |date: Date| history.day(date, now.time_zone()).map(Arc::new);
            let today = load(today)?;
            let shown =
                wanted.wanted_date.filter(|&date| date != today.date).map_or(Ok(today.clone()), load)?;
            let overview =
                wanted.wanted_period.map(|period| history.overview(period).map(Arc::new)).transpose()?;
            self.publisher.update(|view| {
                (view.shown_day, view.today, view.overview) = (Some(shown), Some(today), overview)
            });
            Ok(())
        });
    }

    pub fn refresh_if_past_midnight(&self) {
        if self.publisher.view().today.is_some_and(|today| today.date != self.clock.now().date()) {
            self.refresh();
        }
    }

    pub fn edit(&self, edit: Edit) {
        let (Some(history), today) = (&self.history, self.clock.now().date()) else { return };
        let edited = match edit {
            Edit::Goals(goals) => Plan::edit(history, |plan| plan.set_goals(today, goals)),
            Edit::Look(look) => Plan::edit(history, |plan| plan.look = look),
            Edit::Adaptive(adaptive) => Plan::edit(history, |plan| plan.adaptive = adaptive),
            Edit::Diary(entry) => history.write_diary(&entry),
            Edit::RemoveFromDiary(date) => history.remove_from_diary(date),
            Edit::Schedule(schedule) if !schedule.is_valid() => Ok(()),
            Edit::Schedule(schedule) => Training::edit(history, |it| it.current.schedule = schedule),
            Edit::Train(running) => Training::edit(history, |it| it.running_on = running.then_some(today)),
            Edit::NewProgramme => Training::edit(history, Training::begin_again),
            Edit::RemoveLatestRange => RangeResult::remove_latest(history),
            Edit::ForgetMotion(name) => history.forget_motion(&name),
            Edit::MarkIncident(id, is_false) => history.mark_incident(id, is_false),
            Edit::MarkIncidentsSeen => history.mark_incidents_seen(),
        };
        if let Err(error) = edited {
            self.publisher.tell(Err(error.into()));
        }
        self.refresh();
    }

    /// Does `work` with the history and today's date, and shows any failure.
    pub fn attempt<T>(&self, work: impl FnOnce(&History, Date) -> Result<T, HistoryError>) -> Option<T> {
        let done = work(self.history.as_ref()?, self.clock.now().date());
        done.inspect_err(|error| self.publisher.update(|view| view.history_error = Some(error.to_string())))
            .ok()
    }
}
