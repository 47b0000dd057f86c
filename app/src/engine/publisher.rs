//! Hands the view from the engine's thread to the window's.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use super::messages::{Exercise, Intent, Save, View};
use crate::words;

#[derive(Clone)]
pub struct Publisher(Arc<Shared>);

struct Shared {
    view: Mutex<View>,
    wake: Box<dyn Fn() + Send + Sync>,
    /// Changes of settings that have been asked for and not yet answered.
    unanswered: AtomicU32,
}

impl Publisher {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(Shared { view: Mutex::default(), wake: Box::new(wake), unanswered: AtomicU32::new(0) }))
    }

    pub fn view(&self) -> View {
        self.0.view.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Wakes the window only if the view really changed.
    pub(super) fn update(&self, change: impl FnOnce(&mut View)) {
        let mut view = self.0.view.lock().unwrap_or_else(PoisonError::into_inner);
        let before = view.clone();
        change(&mut view);
        let changed = *view != before;
        drop(view);
        if changed {
            (self.0.wake)();
        }
    }

    /// Shows at once that an intent is under way, so that no frame can take an old "saved" for its answer.
    pub(super) fn announce(&self, intent: &Intent) {
        self.update(|view| match intent {
            Intent::ChangeSettings(_) => {
                self.0.unanswered.fetch_add(1, Ordering::Relaxed);
                view.settings_save = Save::Saving;
            }
            Intent::FinishCalibration(_) => view.calibration_save = Save::Saving,
            Intent::StartStep(_) | Intent::CancelCalibration => view.calibration_save = Save::Untouched,
            Intent::ShowDay(date) => view.wanted_date = *date,
            Intent::ShowPeriod(period) => view.wanted_period = *period,
            Intent::ShowIncident(id) => view.wanted_incident = *id,
            Intent::Chore(_)
            | Intent::Exercise(Exercise::Teach(_) | Exercise::Count)
            | Intent::Record(_)
            | Intent::Hub(_)
            | Intent::Maze(_)
            | Intent::DismissNotice => (view.notice, view.news) = (None, None),
            Intent::Complain(cause) => view.notice = Some(cause.clone()),
            _ => {}
        });
    }

    /// Shows what was done, or why it was not.
    pub(super) fn tell(&self, outcome: anyhow::Result<String>) {
        self.update(|view| match outcome {
            Ok(news) => (view.news, view.notice) = (Some(news), None),
            Err(error) => (view.news, view.notice) = (None, Some(words::sentence(&format!("{error:#}")))),
        });
    }

    /// Shows how an intent for the patch ended.
    pub(super) fn conclude(&self, intent: &Intent, outcome: Result<(), String>) {
        let save = outcome.clone().map_or_else(Save::Failed, |()| Save::Saved);
        self.update(|view| match intent {
            Intent::ChangeSettings(_) => {
                // An earlier change's answer says nothing about what the controls show now.
                if self.0.unanswered.fetch_sub(1, Ordering::Relaxed) == 1 {
                    view.settings_save = save;
                }
            }
            Intent::FinishCalibration(_) => view.calibration_save = save,
            _ => view.notice = outcome.err().or(view.notice.take()),
        });
    }
}
