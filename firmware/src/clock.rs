//! The time, which tasks take as an argument so that tests can run them on a clock of their own.

use embassy_futures::select::{Either, select};
use embassy_time::{Instant, Timer};

#[expect(async_fn_in_trait, reason = "a patch has one thread, so its futures need not be Send")]
pub trait Clock {
    /// Milliseconds since boot.
    fn now_ms(&self) -> u64;

    async fn sleep_until_ms(&self, deadline_ms: u64);

    async fn sleep_ms(&self, duration_ms: u64) {
        self.sleep_until_ms(self.now_ms() + duration_ms).await;
    }

    /// Drops `work` and gives `None` if it takes over `limit_ms`. Work that is ready is never dropped.
    async fn within_ms<T>(&self, limit_ms: u64, work: impl Future<Output = T>) -> Option<T> {
        match select(work, self.sleep_ms(limit_ms)).await {
            Either::First(outcome) => Some(outcome),
            Either::Second(()) => None,
        }
    }
}

/// The clock of `embassy-time`.
#[derive(Debug, Clone, Copy)]
pub struct EmbassyClock;

impl Clock for EmbassyClock {
    fn now_ms(&self) -> u64 {
        Instant::now().as_millis()
    }

    async fn sleep_until_ms(&self, deadline_ms: u64) {
        Timer::at(Instant::from_millis(deadline_ms)).await;
        // A millisecond is no whole number of ticks, so the timer can end just short of it.
        while self.now_ms() < deadline_ms {
            Timer::after_ticks(1).await;
        }
    }
}
