//! Keeps the days in the view in step with the history.

use std::sync::Arc;

use jiff::civil::Date;

use super::publisher::Publisher;
use crate::clock::Clock;
use crate::history::{History, HistoryError};

pub(super) struct Days {
    pub history: Option<History>,
    pub clock: Clock,
    pub publisher: Publisher,
}

impl Days {
    pub fn refresh(&self) {
        let Some(history) = &self.history else { return };
        let now = self.clock.now();
        let load = |date: Date| history.day(date, now.time_zone()).map(Arc::new);
        let loaded = load(now.date()).and_then(|today| {
            let wanted = self.publisher.view().wanted_date.filter(|&date| date != today.date);
            Ok((wanted.map_or(Ok(today.clone()), load)?, today))
        });
        match loaded {
            Ok((shown, today)) => {
                self.publisher.update(|view| (view.shown_day, view.today) = (Some(shown), Some(today)))
            }
            Err(error) => self.report(&error),
        }
    }

    pub fn refresh_if_past_midnight(&self) {
        if self.publisher.view().today.is_some_and(|today| today.date != self.clock.now().date()) {
            self.refresh();
        }
    }

    pub fn report(&self, error: &HistoryError) {
        self.publisher.update(|view| view.history_error = Some(error.to_string()));
    }
}
