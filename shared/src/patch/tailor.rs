//! Lets the wearer teach the patch their movements, and put a wrong state right.

use super::Patch;
use super::feedback::Feedback;
use crate::reading::{Activity, Event};
use crate::transitions::{Lesson, Tailoring, Teaching, TeachingState};

impl Patch {
    pub fn tailoring(&self) -> &Tailoring {
        self.sensing.tailoring()
    }

    pub fn set_tailoring(&mut self, tailoring: Tailoring) {
        self.sensing.set_tailoring(tailoring);
    }

    /// Waits for the wearer's next sit-down or stand-up, or with `None` stops waiting.
    pub(crate) fn teach(&mut self, event: Option<Event>) {
        self.sensing.poll_movement();
        self.lesson = event.map(|event| Lesson::new(event, self.now_ms));
    }

    pub fn teaching(&self) -> Option<Teaching> {
        self.lesson.as_ref()?.progress(self.now_ms)
    }

    /// The tailoring with the movement that has just been shown. Store it, then call [`Self::end_lesson`].
    pub(crate) fn poll_lesson(&mut self) -> Option<Tailoring> {
        let template = self.lesson.as_mut()?.handle(self.now_ms, self.sensing.poll_movement())?;
        let mut tailoring = self.tailoring().clone();
        tailoring.learn(template);
        Some(tailoring)
    }

    /// `stored` is `None` if the flash failed.
    pub(crate) fn end_lesson(&mut self, stored: Option<Tailoring>) {
        let Some(lesson) = &mut self.lesson else { return };
        lesson
            .end(self.now_ms, if stored.is_some() { TeachingState::Learnt } else { TeachingState::NotSaved });
        let seated = lesson.event == Event::SitDown;
        if let Some(tailoring) = stored {
            self.set_tailoring(tailoring);
            self.correct(seated);
        }
    }

    /// The tailoring with what there is to learn if the wearer is really `seated`, or really not.
    /// `None` unless the patch takes them to be sitting or standing.
    pub(crate) fn tailoring_if(&self, seated: bool) -> Option<Tailoring> {
        matches!(self.reading().activity, Activity::Sitting | Activity::Standing)
            .then(|| self.sensing.tailoring_if(seated))
    }

    pub(crate) fn correct(&mut self, seated: bool) {
        let before = self.reading().activity;
        self.sensing.correct(seated);
        if self.reading().activity != before {
            // The wait for a buzz was measured against the wrong pose.
            self.feedback = Feedback::default();
            (self.activity, self.activity_since_ms) = (self.reading().activity, self.now_ms);
        }
    }
}
