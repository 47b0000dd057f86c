//! The wall clock, as an argument, so that tests and replays can run their own.

use std::rc::Rc;

use jiff::ZonedDateTime;
use plumbline_core::log::ClockReading;
use tokio::time::Instant;

#[derive(Clone)]
pub struct Clock(Rc<dyn Fn() -> ZonedDateTime>);

impl Clock {
    pub fn system() -> Self {
        Self(Rc::new(ZonedDateTime::now))
    }

    /// Starts at `start` and runs at `speed` times the pace of tokio's clock.
    pub fn running_from(start: ZonedDateTime, speed: f64) -> Self {
        let started = Instant::now();
        Self(Rc::new(move || start.saturating_add(started.elapsed().mul_f64(speed))))
    }

    pub fn now(&self) -> ZonedDateTime {
        self.0()
    }
}

/// A moment as the patch logs it.
pub fn reading_of(moment: &ZonedDateTime) -> ClockReading {
    ClockReading {
        utc_s: moment.timestamp().as_second(),
        utc_offset_s: moment.offset().seconds(),
        zone: moment.time_zone().iana_name().and_then(|name| name.try_into().ok()).unwrap_or_default(),
    }
}
