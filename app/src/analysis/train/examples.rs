//! The ticks that tables are fitted to, sorted by state.

use std::path::Path;

use plumbline_core::calibration::Calibration;
use plumbline_core::reading::Activity;
use plumbline_core::sensing::Sensing;
use plumbline_core::statistics::{CLUSTERS, Point, STATES, Tables};

use crate::recordings::{Options, Recording, RecordingError};

const TICKS_A_SECOND: usize = 25;

#[derive(Debug, Default)]
pub struct Examples(pub(super) [Vec<Point>; STATES.len()]);

impl Examples {
    /// How long each state was seen for.
    pub fn seconds(&self) -> impl Iterator<Item = (Activity, usize)> {
        STATES.into_iter().zip(self.0.iter().map(|points| points.len() / TICKS_A_SECOND))
    }

    pub(super) fn ticks(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    pub(super) fn append(&mut self, more: Self) {
        self.0.iter_mut().zip(more.0).for_each(|(points, more)| points.extend(more));
    }

    /// Adds each tick that `state_of` names, given its label and the arbiter's call. Returns the file's warnings.
    pub(super) fn read(
        &mut self,
        path: &Path,
        calibration: Calibration,
        state_of: impl Fn(Option<&str>, Activity) -> Option<Activity>,
    ) -> Result<Vec<String>, RecordingError> {
        let mut recording = Recording::open_with(path, &Options { label: true, ..Options::default() })?;
        let mut sensing = Sensing::new();
        sensing.set_calibration(Some(calibration));
        // Tables that favour no state, so that new tables never depend on the ones before.
        sensing.set_tables(Tables::SHIPPED.with_histograms(&[[0.0; CLUSTERS]; STATES.len()]));
        while let Some(row) = recording.next_row().transpose()? {
            sensing.handle_sample(&row.sample);
            if let Some(point) = sensing.poll_point()
                && let Some(state) = state_of(row.label.as_deref(), sensing.reading().activity)
                && let Some(at) = STATES.iter().position(|&known| known == state)
            {
                self.0[at].push(point);
            }
        }
        Ok(recording.warnings())
    }
}

/// The state that a label names, or that the activity it names belongs to.
pub(super) fn state_labelled(label: &str) -> Option<Activity> {
    match label {
        "upstairs" | "downstairs" => Some(Activity::Walking),
        "standing_in_lift" => Some(Activity::Standing),
        "lying_back" | "lying_right" => Some(Activity::Lying),
        "cycling" | "rowing" => Some(Activity::Other),
        _ => STATES.into_iter().find(|state| state.name() == label),
    }
}
