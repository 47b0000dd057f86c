//! Runs a day of training: notes the angles, and buzzes when a limit has been passed for too long.

use plumbline_core::reading::Activity;
use plumbline_motion::spine::Shape;

use super::crew::Crew;
use crate::engine::days::Days;
use crate::engine::messages::View;
use crate::history::SpineReading;
use crate::training::{Angle, Angles, READING_S, Tolerance, Training};

/// With nothing to measure for this long, the wearer has gone, and the gyroscopes should rest.
const GIVE_UP_S: f64 = 600.0;

#[derive(Default)]
pub(super) struct Session {
    pub past_limit: Option<(Angle, u16)>,
    tolerance: Tolerance,
    unmeasured_s: f64,
    since_reading_s: f64,
    buzzes: u8,
}

impl Session {
    /// Says whether a session is running.
    pub fn tick(
        &mut self,
        elapsed_s: f64,
        shape: Option<&Shape>,
        view: &View,
        crew: &Crew,
        days: &Days,
    ) -> bool {
        let Some((training, date)) = view.training.as_ref().and_then(|it| Some((it, it.running_on?))) else {
            *self = Self::default();
            return false;
        };
        let (now, report) = (days.clock.now(), &training.report);
        let Some(index) = report.current().filter(|_| date == now.date() && self.unmeasured_s < GIVE_UP_S)
        else {
            return stop(days, "Training has paused, as it had nothing to measure or the day has ended");
        };
        let resting =
            view.live.is_some_and(|live| matches!(live.activity, Activity::OffBody | Activity::Lying));
        let Some(angles) = shape.filter(|_| !resting).map(Angles::of) else {
            (self.unmeasured_s, self.past_limit) = (self.unmeasured_s + elapsed_s, None);
            self.tolerance.handle(elapsed_s, false, u16::MAX);
            return true;
        };
        let tolerance_s = report.programme.schedule.tolerance_s;
        let past = report.days[index].plan.limit_deg.and_then(|limit_deg| angles.past(limit_deg));
        if self.tolerance.handle(elapsed_s, past.is_some(), tolerance_s) {
            crew.buzz();
            self.buzzes = self.buzzes.saturating_add(1);
        }
        self.past_limit = past.map(|angle| (angle, tolerance_s.saturating_sub(self.tolerance.past_s as u16)));
        (self.unmeasured_s, self.since_reading_s) = (0.0, self.since_reading_s + elapsed_s);
        if self.since_reading_s < READING_S.into() {
            return true;
        }
        self.since_reading_s %= f64::from(READING_S);
        let (utc_s, buzzes) = (now.timestamp().as_second(), std::mem::take(&mut self.buzzes));
        let reading = SpineReading { session: index as u32, date, utc_s, buzzes, angles_deg: angles.0 };
        days.attempt(|history, _| history.add_spine_reading(report.programme.number, &reading));
        days.refresh_training();
        let same_day = days.publisher.view().training.is_some_and(|it| it.report.current() == Some(index));
        same_day
            || stop(
                days,
                &format!("Day {} of your training is done. The Spine page has its report", index + 1),
            )
    }
}

fn stop(days: &Days, news: &str) -> bool {
    days.attempt(|history, _| Training::edit(history, |training| training.running_on = None));
    days.refresh_training();
    days.publisher.tell(Ok(news.into()));
    false
}
