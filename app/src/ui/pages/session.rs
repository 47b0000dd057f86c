//! What a page is given for one frame.

use egui::Ui;
use plumbline_motion::spine::Shape;

use crate::coach::{Coaching, Look};
use crate::desktop::Preferences;
use crate::engine::{Intent, View};
use crate::export::Format;
use crate::ui::draft::Draft;
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub enum Page {
    #[default]
    Live,
    Spine,
    History,
    Progress,
    Coach,
    Exercises,
    Diary,
    Falls,
    Friends,
    Feedback,
    Calibrate,
    Tune,
    Patch,
    Data,
    Preferences,
}

impl Page {
    /// For every day, for the patch, and for the app.
    pub const GROUPS: [&[Self]; 3] = [
        &[
            Self::Live,
            Self::Spine,
            Self::History,
            Self::Progress,
            Self::Coach,
            Self::Exercises,
            Self::Diary,
            Self::Falls,
            Self::Friends,
        ],
        &[Self::Feedback, Self::Calibrate, Self::Tune, Self::Patch],
        &[Self::Data, Self::Preferences],
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Live => "Live",
            Self::Spine => "Spine",
            Self::History => "History",
            Self::Progress => "Progress",
            Self::Coach => "Coach",
            Self::Exercises => "Exercises",
            Self::Falls => "Falls",
            Self::Friends => "Friends",
            Self::Diary => "Pain diary",
            Self::Feedback => "Feedback",
            Self::Calibrate => "Calibrate",
            Self::Tune => "Fine-tune",
            Self::Patch => "Patch",
            Self::Data => "Your data",
            Self::Preferences => "Preferences",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileFor {
    Update,
    Replay,
    Restore,
    Export(Format),
    Backup,
    RawSamples,
    ExportMotions,
    ImportMotions,
    ExportAccount,
}

/// What a page asks of the desktop, rather than of the engine.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Errand {
    ChooseFile(FileFor),
    Chime,
    Quit,
}

pub struct Session<'a> {
    pub view: &'a View,
    /// The open page. Setting it opens another.
    pub page: Page,
    pub draft: &'a mut Draft,
    pub preferences: &'a mut Preferences,
    /// How long ago the motor started, while it is shown buzzing.
    pub buzzing_s: Option<f32>,
    pub intents: Vec<Intent>,
    pub errand: Option<Errand>,
}

impl<'a> Session<'a> {
    pub fn send(&mut self, intent: Intent) {
        self.intents.push(intent);
    }

    pub fn choose_file(&mut self, purpose: FileFor) {
        self.errand = Some(Errand::ChooseFile(purpose));
    }

    pub fn shape(&self) -> Option<&'a Shape> {
        self.view.spine.shape.as_ref().map(|(_, shape)| shape)
    }

    pub fn look(&self) -> Option<Look> {
        self.view.coaching.as_deref().map(Coaching::look)
    }

    /// For a page that needs the history. Without it, this says why on the page.
    pub fn coaching(&self, ui: &mut Ui) -> Option<&'a Coaching> {
        match (&self.view.history_error, &self.view.coaching) {
            (Some(error), _) => {
                layout::note(ui, palette(ui).fault, "History cannot be used just now", error);
                layout::gap(ui);
            }
            (None, None) => text::body(ui, "Loading…"),
            (None, Some(_)) => {}
        }
        self.view.coaching.as_deref()
    }
}
