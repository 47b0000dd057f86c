//! The demo's person, who follows a script until prompted or told otherwise.

use std::cell::RefCell;
use std::rc::Rc;

use plumbline_core::calibration::{Step, StepProgress};
use plumbline_core::reading::Event;
use plumbline_core::sample::Sample;

use super::body::Body;
use crate::wearer::{Action, Wearer};

/// What the person starts doing at each second. A newcomer sees a slouch, its buzz and a walk within a minute.
const SCRIPT: &[(u64, Action)] = &[
    (0, Action::SitTall),
    (8, Action::Slouch),
    (23, Action::SitTall),
    (32, Action::Stand),
    (39, Action::Walk),
    (53, Action::Stand),
    (58, Action::SitTall),
];
const SCRIPT_S: u64 = 80;
/// Asked to show a movement, the person holds the pose that it starts from for this long.
const READY_S: u64 = 6;

/// A handle on the person. Its clones share them.
#[derive(Clone)]
pub struct Person(Rc<RefCell<State>>);

struct State {
    wearer: Wearer,
    action: Action,
    scripted: bool,
    samples: u64,
    /// What the person will do next, and at which sample.
    planned: Option<(u64, Action)>,
}

impl Person {
    pub fn new(seed: u64) -> Self {
        Self(Rc::new(RefCell::new(State {
            wearer: Wearer::new(seed),
            action: Action::SitTall,
            scripted: true,
            samples: 0,
            planned: None,
        })))
    }

    /// Ends the script.
    pub fn direct(&self, action: Action) {
        let mut state = self.0.borrow_mut();
        (state.scripted, state.planned) = (false, None);
        state.start(action);
    }

    pub fn doing(&self) -> Action {
        self.0.borrow().action
    }

    pub fn is_scripted(&self) -> bool {
        self.0.borrow().scripted
    }
}

impl State {
    fn start(&mut self, action: Action) {
        if std::mem::replace(&mut self.action, action) != action {
            self.wearer.ask(action);
        }
    }
}

impl Body for Person {
    fn sample_until(&mut self, until_ms: u64) -> Option<Sample> {
        let mut state = self.0.borrow_mut();
        let time_ms = state.samples * 1000 / u64::from(Wearer::RATE_HZ);
        if time_ms > until_ms {
            return None;
        }
        let second = time_ms / 1000 % SCRIPT_S;
        if let Some(&(_, action)) = SCRIPT.iter().rfind(|(start_s, _)| state.scripted && *start_s <= second) {
            state.start(action);
        }
        let samples = state.samples;
        if let Some((_, action)) = state.planned.take_if(|(at, _)| *at <= samples) {
            state.start(action);
        }
        state.samples += 1;
        Some(Sample::new(time_ms, state.wearer.next_accel_g()))
    }

    fn demonstrate(&mut self, event: Event) {
        let (from, to) = if event == Event::SitDown {
            (Action::Stand, Action::SitTall)
        } else {
            (Action::SitTall, Action::Stand)
        };
        let wait_s = if self.doing() == from { 1 } else { READY_S };
        self.direct(from);
        let mut state = self.0.borrow_mut();
        state.planned = Some((state.samples + wait_s * u64::from(Wearer::RATE_HZ), to));
    }

    fn prompt(&mut self, progress: Option<StepProgress>) {
        self.direct(match progress.map(|progress| progress.step) {
            Some(Step::Walk) => Action::Walk,
            Some(Step::LeanBack) => Action::LeanBack,
            Some(Step::StandTall) => Action::Stand,
            Some(Step::Slouch) => Action::Slouch,
            Some(Step::Realign) if matches!(self.doing(), Action::Stand | Action::Walk) => Action::Stand,
            _ => Action::SitTall,
        });
    }
}
