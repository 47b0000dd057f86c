//! What the window sees of several patches, and what it can ask of them.

use plumbline_core::live::Battery;
use plumbline_motion::spine::{Hindrance, Hold, RangeTest, Shape, Site};

use crate::history::{History, HistoryError};
use crate::link::{Found, LinkError};
use crate::training::{Angle, RangeResult, Report, Training};

/// What the open page needs. Links and gyroscopes cost battery, so they are off unless needed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Attention {
    #[default]
    None,
    Connected,
    Measuring,
}

/// A patch is named by its site, which no two share.
#[derive(Debug, Clone, PartialEq)]
pub enum SpineIntent {
    Attend(Attention),
    Scan,
    Add(Found),
    Remove(Site),
    /// If another patch is there, the two change places.
    Move {
        from: Site,
        to: Site,
    },
    Identify(Site),
    Calibrate,
    TestRange,
    SkipMove,
    StopGuide,
}

#[derive(Debug, Clone, PartialEq, Default)]
pub enum Presence {
    #[default]
    Away,
    Connecting,
    Connected,
    Failed(LinkError),
}

#[derive(Debug, Clone, PartialEq)]
pub struct PatchCard {
    pub name: String,
    pub site: Site,
    pub presence: Presence,
    pub battery: Option<Battery>,
    pub calibrated: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum GuideView {
    /// A hindrance's index is into `sites`.
    Aligning { hold: Hold, share: f32, hindrance: Option<Hindrance>, sites: Vec<Site> },
    /// `None` until the patches are heard.
    Testing(Option<RangeTest>),
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct SpineView {
    /// The main patch comes first.
    pub patches: Vec<PatchCard>,
    /// Other patches, once they have been looked for. The inner `None` is a search under way.
    pub nearby: Option<Option<Vec<Found>>>,
    /// With its time in seconds, while the back is being measured.
    pub shape: Option<(f64, Shape)>,
    pub guide: Option<GuideView>,
    /// In training, the angle that is past its limit, and the seconds until the buzz.
    pub past_limit: Option<(Angle, u16)>,
}

impl SpineView {
    pub const MOST_PATCHES: usize = 5;
}

/// What the history holds of training and tests.
#[derive(Debug, Clone, PartialEq)]
pub struct TrainingView {
    pub report: Report,
    pub running_on: Option<jiff::civil::Date>,
    pub ranges: Vec<RangeResult>,
}

impl TrainingView {
    pub fn load(history: &History) -> Result<Self, HistoryError> {
        let Training { current, running_on, .. } = Training::load(history)?;
        Ok(Self { report: Report::load(history, current)?, running_on, ranges: RangeResult::all(history)? })
    }
}
