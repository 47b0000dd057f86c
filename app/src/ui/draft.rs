//! Settings that the wearer has changed and the patch has not yet confirmed.

use plumbline_core::settings::Settings;

use crate::engine::Save;

/// Holds changes back while a control is held or a write is under way, so a drag costs one write.
#[derive(Default)]
pub struct Draft {
    unsent: Option<Settings>,
    sent: Option<Settings>,
}

impl Draft {
    /// Forgets a write once it has ended, so that the controls show the patch's values again.
    pub fn observe(&mut self, save: &Save, connected: bool) {
        if !connected {
            *self = Self::default();
        } else if *save != Save::Saving && self.sent.take().is_some() && matches!(save, Save::Failed(_)) {
            self.unsent = None;
        }
    }

    /// Lets `controls` change the settings, starting from what the wearer last saw.
    pub fn edit(&mut self, confirmed: Settings, controls: impl FnOnce(&mut Settings)) {
        let shown = self.unsent.or(self.sent).unwrap_or(confirmed);
        let mut edited = shown;
        controls(&mut edited);
        if edited != shown {
            self.unsent = (edited != self.sent.unwrap_or(confirmed)).then_some(edited);
        }
    }

    /// The settings to write now, if any.
    pub fn take_write(&mut self, control_held: bool) -> Option<Settings> {
        if control_held || self.sent.is_some() {
            return None;
        }
        self.sent = self.unsent.take();
        self.sent
    }

    pub fn is_pending(&self) -> bool {
        self.unsent.or(self.sent).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set_delay(draft: &mut Draft, delay_s: u16) {
        draft.edit(Settings::default(), |settings| settings.delay_s = delay_s);
    }

    #[test]
    fn a_change_during_a_write_waits_its_turn() {
        let mut draft = Draft::default();
        set_delay(&mut draft, 45);
        assert_eq!(draft.take_write(true), None);
        assert_eq!(draft.take_write(false).map(|sent| sent.delay_s), Some(45));
        draft.observe(&Save::Saving, true);
        set_delay(&mut draft, 60);
        assert_eq!(draft.take_write(false), None);
        draft.observe(&Save::Saved, true);
        assert_eq!(draft.take_write(false).map(|sent| sent.delay_s), Some(60));
    }

    #[test]
    fn a_failure_or_a_lost_link_drops_what_was_not_confirmed() {
        for (save, connected) in [(Save::Failed("no".into()), true), (Save::Saving, false)] {
            let mut draft = Draft::default();
            set_delay(&mut draft, 45);
            draft.take_write(false);
            set_delay(&mut draft, 60);
            draft.observe(&save, connected);
            assert!(!draft.is_pending());
        }
    }
}
