//! Where one patch's link and the crew meet: what is wanted of the patch, and what has been heard from it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use plumbline_core::calibration::Calibration;
use plumbline_core::live::Battery;
use plumbline_core::protocol::RawSample;
use plumbline_motion::orientation::{Imu, Kind};
use plumbline_motion::spine::{ClockFit, Sensor};
use tokio::sync::Notify;
use tokio::time::Instant;

use crate::engine::messages::Presence;
use crate::link::{Client, Found, LinkError, RawFor};

const RATE_HZ: f64 = 52.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(super) struct Wanted {
    pub connected: bool,
    pub measuring: bool,
    pub training: bool,
    pub retired: bool,
}

pub(super) enum Order {
    Identify,
    TrainingBuzz,
    Adopt(Calibration),
}

/// The raw samples of one spell of measuring.
pub(super) struct Stream {
    pub sensor: Sensor,
    pub clock: ClockFit,
    pub heard_s: f64,
}

#[derive(Default)]
pub(super) struct Heard {
    pub presence: Presence,
    pub battery: Option<Battery>,
    /// Who the patch is and its own calibration, until the crew has taken note.
    pub introduction: Option<(Found, Option<Calibration>)>,
    pub stream: Option<Stream>,
    pub refusal: Option<LinkError>,
}

pub(in crate::engine) struct Post {
    pub(super) heard: RefCell<Heard>,
    wanted: Cell<Wanted>,
    orders: RefCell<Vec<Order>>,
    changed: Notify,
    started: Instant,
    speed: f64,
}

impl Post {
    pub fn new(speed: f64) -> Rc<Self> {
        let (heard, wanted, orders, changed) = Default::default();
        Rc::new(Self { heard, wanted, orders, changed, started: Instant::now(), speed })
    }

    /// One for another patch, on the same clock.
    pub(super) fn another(&self) -> Rc<Self> {
        let (heard, wanted, orders, changed) = Default::default();
        Rc::new(Self { heard, wanted, orders, changed, started: self.started, speed: self.speed })
    }

    pub(super) fn now_s(&self) -> f64 {
        self.started.elapsed().as_secs_f64() * self.speed
    }

    pub(super) fn wanted(&self) -> Wanted {
        self.wanted.get()
    }

    pub(super) fn want(&self, wanted: Wanted) {
        if self.wanted.replace(wanted) != wanted {
            self.changed.notify_one();
        }
    }

    pub(super) fn is_connected(&self) -> bool {
        self.heard.borrow().presence == Presence::Connected
    }

    pub(super) fn order(&self, order: Order) {
        self.orders.borrow_mut().push(order);
        self.changed.notify_one();
    }

    /// Waits until there may be something new to do.
    pub async fn changed(&self) {
        self.changed.notified().await;
    }

    fn hear(&self, samples: &[RawSample], sent_ms: u32) {
        let (mut heard, heard_s) = (self.heard.borrow_mut(), self.now_s());
        let stream = heard.stream.get_or_insert_with(|| Stream {
            sensor: Sensor::new(Kind::default(), RATE_HZ),
            clock: ClockFit::default(),
            heard_s,
        });
        stream.heard_s = heard_s;
        stream.clock.observe(f64::from(sent_ms) / 1e3, heard_s);
        samples.iter().for_each(|sample| stream.sensor.handle(&Imu::from(sample)));
    }
}

/// Does what a post wants, over one connection. Dropping it says that the connection is gone.
pub(in crate::engine) struct Duty {
    pub post: Rc<Post>,
    patch: Found,
    done: Wanted,
}

impl Duty {
    pub async fn start(post: Rc<Post>, patch: Found, client: &mut Client) -> Result<Self, LinkError> {
        let duty = Self { post, patch, done: Wanted::default() };
        duty.introduce(client).await?;
        duty.post.orders.take();
        duty.post.heard.borrow_mut().presence = Presence::Connected;
        Ok(duty)
    }

    /// Call it again when the patch has a new calibration.
    pub async fn introduce(&self, client: &mut Client) -> Result<(), LinkError> {
        let calibration = client.whole_calibration().await?;
        self.post.heard.borrow_mut().introduction = Some((self.patch.clone(), calibration));
        Ok(())
    }

    /// Says whether the patch was given a calibration. A refusal leaves the link sound, and is passed to the crew.
    pub async fn keep(&mut self, client: &mut Client, battery: Option<Battery>) -> Result<bool, LinkError> {
        self.post.heard.borrow_mut().battery = battery;
        self.catch_up(client).await.or_else(|error| {
            error.clone().unless_refusal()?;
            self.post.heard.borrow_mut().refusal = Some(error);
            Ok(false)
        })
    }

    async fn catch_up(&mut self, client: &mut Client) -> Result<bool, LinkError> {
        let (wanted, post) = (self.post.wanted(), self.post.clone());
        let before = std::mem::replace(&mut self.done, wanted);
        match (before.measuring, wanted.measuring) {
            (false, true) => {
                client
                    .stream_raw(RawFor::Spine, true, move |samples, sent_ms| post.hear(samples, sent_ms))
                    .await?
            }
            (true, false) => {
                client.stop_raw(RawFor::Spine).await?;
                self.post.heard.borrow_mut().stream = None;
            }
            _ => {}
        }
        if before.training != wanted.training {
            client.set_training(wanted.training).await?;
        }
        let mut adopted = false;
        for order in self.post.orders.take() {
            match order {
                Order::Identify => client.test_buzz().await?,
                Order::TrainingBuzz => client.training_buzz().await?,
                Order::Adopt(calibration) => {
                    adopted = client.set_calibration(&calibration).await?.is_some();
                    self.introduce(client).await?;
                }
            }
        }
        Ok(adopted)
    }
}

impl Drop for Duty {
    fn drop(&mut self) {
        *self.post.heard.borrow_mut() = Heard::default();
    }
}
