//! Decides what is worth interrupting the wearer for, once each.

use std::mem::{discriminant, replace};

use plumbline_core::live::{Battery, Hush};

use crate::coach::Reward;
use crate::engine::{Mode, SyncState, View};
use crate::history::{IncidentId, Mark};
use crate::words;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Alert {
    /// The patch has buzzed.
    Chime,
    /// A headline, and what to do.
    Notification(String, String),
}

#[derive(Debug, Default)]
pub struct Alerts {
    mode: Mode,
    buzzes: Option<u8>,
    battery_low: bool,
    reminded: bool,
    sensor_fault: bool,
    /// The coach's changes, and the days on which the goal was met.
    progress: Option<(usize, u32)>,
    incident: Option<IncidentId>,
}

impl Alerts {
    pub const LOW_BATTERY_PERCENT: u8 = 15;

    pub fn observe(&mut self, view: &View) -> Vec<Alert> {
        if discriminant(&self.mode) != discriminant(&view.mode) {
            *self = Self { mode: view.mode.clone(), ..Self::default() };
        }
        let mut alerts = Vec::new();
        let mut tell =
            |headline: &str, detail: &str| alerts.push(Alert::Notification(headline.into(), detail.into()));
        if let Some(newest) = view.incidents.first()
            && self.incident.replace(newest.id) != Some(newest.id)
            && newest.mark == Mark::New
        {
            let when = format!(
                "{}, {}",
                words::day_name(newest.at.date(), view.today.as_ref().map(|day| day.date)),
                words::clock(newest.at.time())
            );
            tell(words::incident(newest.incident.event), &format!("{when}. {}", words::NO_ALARM));
        }
        // A first sync brings in old progress, which is no news.
        let coaching = view
            .coaching
            .as_ref()
            .filter(|_| view.mode == Mode::Bluetooth || view.sync == SyncState::UpToDate);
        if let Some(coaching) = coaching {
            let (changes, goal_days) = (&coaching.plan.changes, coaching.standing.goal_days);
            if let Some((changes_before, days_before)) = self.progress.replace((changes.len(), goal_days)) {
                if let Some(change) = changes
                    .last()
                    .filter(|change| changes.len() > changes_before && change.date == coaching.today)
                {
                    tell(&change.headline(), &format!("{} You can undo this on the Coach page.", change.why));
                }
                if let Some(reward) =
                    Reward::next(days_before).filter(|reward| reward.goal_days() <= goal_days)
                {
                    tell(
                        &format!("You have earned something: {}", reward.name()),
                        "See it on the Progress page.",
                    );
                }
            }
        }
        let Some(live) = view.live else {
            self.buzzes = None;
            return alerts;
        };
        if let Some(Battery { percent, charging }) = live.battery {
            // A level that wavers about the limit is told once.
            let low =
                !charging && percent <= Self::LOW_BATTERY_PERCENT + if self.battery_low { 10 } else { 0 };
            if !replace(&mut self.battery_low, low) && low {
                tell("The patch’s battery is low", &format!("It has {percent}% left. Charge it soon."));
            }
        }
        if !replace(&mut self.sensor_fault, live.sensor_fault) && live.sensor_fault {
            tell(
                "The patch’s sensor is not working",
                "Nothing is scored. If this goes on, restart the patch.",
            );
        }
        if !replace(&mut self.reminded, live.reminded) && live.reminded && live.hush == Hush::None {
            tell("Time to stand up", "You have been sitting for a while. A minute on your feet is enough.");
        }
        // A count that goes back to zero is a restart.
        let buzzed = |before: u8| before != live.buzz_count && (live.buzz_count > 0 || before == u8::MAX);
        alerts.extend(self.buzzes.replace(live.buzz_count).is_some_and(buzzed).then_some(Alert::Chime));
        alerts
    }
}
