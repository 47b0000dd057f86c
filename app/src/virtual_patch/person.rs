//! The demo's person, who follows a script until prompted or told otherwise.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use plumbline_core::calibration::{Step, StepProgress};
use plumbline_core::reading::Event;
use plumbline_core::sample::Sample;

use super::body::Body;
use crate::wearer::{Action, Moment, Mount, Wearer};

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
/// Their other patches can lag behind the first by this many samples, and lose nothing.
const LAG: u64 = 64;

/// A handle on the person. Its clones share them.
#[derive(Clone)]
pub struct Person(Rc<RefCell<State>>);

struct State {
    wearer: Wearer,
    action: Action,
    scripted: bool,
    /// How many samples they have lived through, the latest of which are in `recent`.
    samples: u64,
    recent: VecDeque<Moment>,
    /// The next sample of their first patch, and whether its gyroscope is on.
    first: (u64, bool),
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
            recent: VecDeque::new(),
            first: (0, false),
            planned: None,
        })))
    }

    /// Ends the script.
    pub fn direct(&self, action: Action) {
        let mut state = self.0.borrow_mut();
        (state.scripted, state.planned) = (false, None);
        state.start(action);
    }

    /// The body under another of their patches.
    pub fn elsewhere(&self, mount: Mount) -> impl Body + use<> {
        Elsewhere { person: self.clone(), mount, next: 0, gyro: false }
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

    fn live_one_sample(&mut self) {
        let (samples, second) = (self.samples, time_ms(self.samples) / 1000 % SCRIPT_S);
        if let Some(&(_, action)) = SCRIPT.iter().rfind(|(start_s, _)| self.scripted && *start_s <= second) {
            self.start(action);
        }
        if let Some((_, action)) = self.planned.take_if(|(at, _)| *at <= samples) {
            self.start(action);
        }
        self.recent.push_back(self.wearer.next_moment());
        self.samples += 1;
        while self.oldest() + LAG < self.first.0 {
            self.recent.pop_front();
        }
    }

    fn oldest(&self) -> u64 {
        self.samples - self.recent.len() as u64
    }

    fn moment(&mut self, index: u64, until_ms: u64) -> Option<Moment> {
        if time_ms(index) > until_ms {
            return None;
        }
        while self.samples <= index {
            self.live_one_sample();
        }
        self.recent.get(index.checked_sub(self.oldest())? as usize).copied()
    }
}

fn time_ms(index: u64) -> u64 {
    index * 1000 / u64::from(Wearer::RATE_HZ)
}

fn sample(mount: &mut Mount, moment: &Moment, index: u64, gyro: bool) -> Sample {
    let (accel_g, gyro_dps) = mount.read(moment, gyro.then_some(Wearer::RATE_HZ as f32));
    Sample { time_ms: time_ms(index), accel_g, gyro_dps }
}

struct Elsewhere {
    person: Person,
    mount: Mount,
    next: u64,
    gyro: bool,
}

impl Body for Elsewhere {
    fn sample_until(&mut self, until_ms: u64) -> Option<Sample> {
        let mut state = self.person.0.borrow_mut();
        let index = self.next.max(state.oldest());
        let moment = state.moment(index, until_ms)?;
        self.next = index + 1;
        Some(sample(&mut self.mount, &moment, index, self.gyro))
    }

    fn switch_gyro(&mut self, on: bool) {
        self.gyro = on;
    }
}

impl Body for Person {
    fn sample_until(&mut self, until_ms: u64) -> Option<Sample> {
        let mut state = self.0.borrow_mut();
        let (index, gyro) = state.first;
        let moment = state.moment(index, until_ms)?;
        state.first.0 += 1;
        Some(sample(&mut state.wearer.mount, &moment, index, gyro))
    }

    fn switch_gyro(&mut self, on: bool) {
        self.0.borrow_mut().first.1 = on;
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
