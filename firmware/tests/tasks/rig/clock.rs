//! A clock that jumps to the next deadline, and the executor that drives it.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::pin;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, Wake, Waker};

use plumbline_firmware::clock::Clock;

#[derive(Default)]
struct Time {
    now_us: Cell<u64>,
    /// The soonest deadline, and whether it concerns only a model and so leaves the processor asleep.
    next: Cell<Option<(u64, bool)>>,
    wake_ups: Cell<u64>,
}

#[derive(Clone, Default)]
pub struct VirtualClock(Rc<Time>);

struct Woken(AtomicBool);

impl Wake for Woken {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl VirtualClock {
    pub fn now_us(&self) -> u64 {
        self.0.now_us.get()
    }

    /// Moves on without running anything.
    pub fn skip_ms(&self, duration_ms: u64) {
        self.0.now_us.set(self.now_us() + duration_ms * 1000);
    }

    /// How often a timer or the end of a transfer has woken the processor.
    pub fn wake_ups(&self) -> u64 {
        self.0.wake_ups.get()
    }

    /// Has a model polled again at that time.
    pub fn look_again_at(&self, deadline_us: u64) {
        self.note((deadline_us, true));
    }

    fn note(&self, deadline: (u64, bool)) {
        self.0.next.set(Some(self.0.next.get().map_or(deadline, |next| next.min(deadline))));
    }

    pub async fn sleep_until_us(&self, deadline_us: u64) {
        poll_fn(|_| {
            if self.now_us() >= deadline_us {
                return Poll::Ready(());
            }
            self.note((deadline_us, false));
            Poll::Pending
        })
        .await;
    }

    /// Runs `work`, which must poll all of its parts each time, as `select` and `join` do.
    pub fn run<T>(&self, work: impl Future<Output = T>) -> T {
        let woken = Arc::new(Woken(AtomicBool::new(false)));
        let (waker, mut work) = (Waker::from(woken.clone()), pin!(work));
        let mut polls_at_this_instant = 0;
        loop {
            self.0.next.set(None);
            if let Poll::Ready(outcome) = work.as_mut().poll(&mut Context::from_waker(&waker)) {
                return outcome;
            }
            polls_at_this_instant += 1;
            assert!(polls_at_this_instant < 10_000, "a task spins without sleeping");
            if !woken.0.swap(false, Ordering::Relaxed) {
                let (deadline_us, only_a_model) = self.0.next.get().expect("every task waits for ever");
                self.0.now_us.set(deadline_us);
                self.0.wake_ups.set(self.wake_ups() + u64::from(!only_a_model));
                polls_at_this_instant = 0;
            }
        }
    }
}

impl Clock for VirtualClock {
    fn now_ms(&self) -> u64 {
        self.now_us() / 1000
    }

    async fn sleep_until_ms(&self, deadline_ms: u64) {
        self.sleep_until_us(deadline_ms * 1000).await;
    }
}
