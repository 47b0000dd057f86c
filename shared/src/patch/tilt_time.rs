//! Adds up the time at each tilt, to be logged a few times a day.

use crate::log::Bands;
use crate::reading::{Activity, Reading};

/// More often would crowd the log. Being taken off, or meeting a computer, brings it forward.
const LONGEST_S: u16 = 3 * 3600;
const SHORTEST_S: u16 = 10 * 60;

#[derive(Debug, Default)]
pub(super) struct TiltTime {
    bands: Bands,
    seconds: u16,
    counted_s: u32,
    pub wanted: bool,
}

impl TiltTime {
    pub fn handle(&mut self, now_s: u32, reading: &Reading) {
        self.wanted |= reading.activity == Activity::OffBody;
        let is_known = !matches!(reading.activity, Activity::Unknown | Activity::OffBody);
        if core::mem::replace(&mut self.counted_s, now_s) != now_s
            && let Some(lean) = reading.lean.filter(|_| is_known)
        {
            self.bands.add_second(lean);
            self.seconds = self.seconds.saturating_add(1);
        }
    }

    /// Ask at the end of each minute.
    pub fn take_if_due(&mut self) -> Option<Bands> {
        let due = self.seconds >= if core::mem::take(&mut self.wanted) { SHORTEST_S } else { LONGEST_S };
        due.then(|| {
            self.seconds = 0;
            core::mem::take(&mut self.bands)
        })
    }
}
