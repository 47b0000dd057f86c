//! What a patch has for its logs besides minutes, each with its second since boot.

use super::Patch;
use crate::log::{Bands, ClipPiece, Incident};

impl Patch {
    /// Ask after each sample, and before the clip.
    pub(crate) fn poll_incident(&mut self) -> Option<(u32, Incident)> {
        let (age, incident) = self.sensing.incidents.poll_incident()?;
        self.incident_s = self.uptime_s().saturating_sub(age.div_ceil(ClipPiece::RATE_HZ.into()));
        Some((self.incident_s, incident))
    }

    pub(crate) fn poll_clip(&mut self) -> Option<(u32, ClipPiece)> {
        Some((self.incident_s, self.sensing.incidents.poll_clip()?))
    }

    /// Ask after each minute.
    pub(crate) fn poll_bands(&mut self) -> Option<Bands> {
        self.tilt_time.take_if_due()
    }
}
