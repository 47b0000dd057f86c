//! Teaches an exercise, or counts repetitions, from the patch's raw samples. Dropping it, as a lost link does,
//! keeps what was counted.

use std::cell::RefCell;
use std::rc::Rc;

use anyhow::Context;
use jiff::SignedDuration;
use plumbline_motion::exercise::{Lesson, Phase, Pruning, Repetition, Spotter};
use plumbline_motion::orientation::Imu;

use super::days::Days;
use super::messages::{Exercise, Workout};
use crate::link::{Client, LinkError, RawFor};

/// The gyroscope drains the battery, so it is not left on for a wearer who has moved on.
const IDLE_S: f64 = 10.0 * 60.0;

enum Task {
    Teaching(String, Lesson),
    Counting(Spotter),
}

pub(super) struct Exercising<'a> {
    days: &'a Days,
    task: Task,
    heard: Rc<RefCell<Vec<Imu>>>,
    /// The names of this workout's repetitions that are in the history.
    logged: Vec<String>,
    /// On the patch's clock: the latest sample, and the start or the latest repetition.
    now_s: f64,
    active_s: Option<f64>,
    /// It has ended on purpose, and not because the link was lost.
    ended: bool,
}

impl<'a> Exercising<'a> {
    /// `None` if there is nothing to do.
    pub async fn start(
        client: &mut Client,
        days: &'a Days,
        wanted: &Exercise,
    ) -> Result<Option<Self>, LinkError> {
        let task = match (wanted, days.attempt(|history, _| history.motions())) {
            (Exercise::Teach(name), Some(_)) => Task::Teaching(name.trim().to_owned(), Lesson::default()),
            (Exercise::Count, Some(library)) => Task::Counting(Spotter::new(library, Pruning::On)),
            _ => return client.stop_raw(RawFor::Exercise).await.map(|()| None),
        };
        let heard = Rc::<RefCell<Vec<Imu>>>::default();
        let sink = heard.clone();
        client
            .stream_raw(RawFor::Exercise, true, move |samples, _| {
                sink.borrow_mut().extend(samples.iter().map(Imu::from))
            })
            .await?;
        Ok(Some(Self { days, task, heard, logged: Vec::new(), now_s: 0.0, active_s: None, ended: false }))
    }

    /// Catches up with the samples, and says whether it goes on.
    pub async fn keep(&mut self, client: &mut Client) -> Result<bool, LinkError> {
        let before = self.workout();
        for imu in self.heard.take() {
            self.now_s = imu.time_s;
            self.active_s.get_or_insert(imu.time_s);
            match &mut self.task {
                Task::Teaching(_, lesson) => lesson.handle(&imu),
                Task::Counting(spotter) => spotter.handle(&imu).into_iter().for_each(|it| self.log(it)),
            }
        }
        let now = self.workout();
        self.days.publisher.update(|view| view.workout = Some(now.clone()));
        let Workout::Teaching(_, phase) = now else { return Ok(!self.is_idle()) };
        // The wearer may not be able to see the screen.
        if now != before && matches!(phase, Phase::Ready | Phase::Done) {
            client.test_buzz().await.or_else(LinkError::unless_refusal)?;
        }
        Ok(phase != Phase::Done && !self.is_idle())
    }

    fn is_idle(&self) -> bool {
        self.active_s.is_some_and(|active_s| (self.now_s - active_s).abs() > IDLE_S)
    }

    fn workout(&self) -> Workout {
        match &self.task {
            Task::Teaching(name, lesson) => Workout::Teaching(name.clone(), lesson.phase),
            Task::Counting(spotter) => Workout::Counting {
                logged: self.logged.clone(),
                unlogged: spotter.unsettled.iter().map(|it| it.name.clone()).collect(),
            },
        }
    }

    fn log(&mut self, Repetition { name, to_s, .. }: Repetition) {
        let (now, ago_s) = (self.days.clock.now(), (self.now_s - to_s).clamp(0.0, IDLE_S));
        let at = now.checked_sub(SignedDuration::from_secs(ago_s as i64)).unwrap_or(now);
        self.days.attempt(|history, _| history.add_repetition(&name, &at));
        self.logged.push(name);
        self.active_s = Some(self.now_s);
        self.days.refresh_shown();
    }

    pub fn end(mut self) {
        self.ended = true;
    }
}

impl Drop for Exercising<'_> {
    fn drop(&mut self) {
        let (days, is_idle) = (self.days, self.is_idle());
        match &mut self.task {
            Task::Counting(spotter) => {
                std::mem::take(&mut spotter.unsettled).into_iter().for_each(|it| self.log(it))
            }
            Task::Teaching(name, lesson) if lesson.phase == Phase::Done => {
                let signature = std::mem::take(&mut lesson.signature);
                let learnt = days.history.iter().try_for_each(|history| {
                    history.edit_motions(|library| library.learn(name, signature.clone()))
                });
                days.publisher.tell(
                    learnt
                        .map(|()| format!("Learnt “{name}”"))
                        .with_context(|| format!("“{name}” was not learnt")),
                );
                days.refresh();
            }
            Task::Teaching(..) => {}
        }
        let why = if is_idle {
            Some("Nothing happened for ten minutes, so exercising has stopped, to spare the battery.")
        } else {
            (!self.ended).then_some(
                "The patch went out of reach, so exercising has stopped. What was counted is kept.",
            )
        };
        days.publisher.update(|view| {
            (view.workout, view.notice) = (None, why.map(str::to_owned).or(view.notice.take()))
        });
    }
}
