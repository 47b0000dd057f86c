//! What a page is given for one frame.

use crate::engine::{Intent, View};
use crate::ui::draft::Draft;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub enum Page {
    #[default]
    Live,
    History,
    Feedback,
    Calibrate,
    Tune,
    Patch,
}

impl Page {
    pub const ALL: [Self; 6] =
        [Self::Live, Self::History, Self::Feedback, Self::Calibrate, Self::Tune, Self::Patch];

    pub fn name(self) -> &'static str {
        match self {
            Self::Live => "Live",
            Self::History => "History",
            Self::Feedback => "Feedback",
            Self::Calibrate => "Calibrate",
            Self::Tune => "Fine-tune",
            Self::Patch => "Patch",
        }
    }
}

pub struct Session<'a> {
    pub view: &'a View,
    /// The open page. Setting it opens another.
    pub page: Page,
    pub draft: &'a mut Draft,
    /// How long ago the motor started, while it is shown buzzing.
    pub buzzing_s: Option<f32>,
    pub intents: Vec<Intent>,
}

impl Session<'_> {
    pub fn send(&mut self, intent: Intent) {
        self.intents.push(intent);
    }
}
