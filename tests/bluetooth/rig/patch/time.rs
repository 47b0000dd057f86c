//! The firmware's time. Each patch has a thread, and so a clock, of its own.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::pin;
use std::task::{Poll, Waker};
use std::time::Duration;

use plumbline_firmware::clock::Clock;
use tokio::time::{Instant, sleep, sleep_until};

/// How much faster than the radio the wearer lives.
pub const BODY_SPEED: u32 = 4;

thread_local! {
    static BOOTED: Cell<Instant> = Cell::new(Instant::now());
    static SKIPPED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
    static NEXT_WAKE_US: Cell<u64> = const { Cell::new(0) };
}

struct Driver;

embassy_time_driver::time_driver_impl!(static DRIVER: Driver = Driver);

impl embassy_time_driver::Driver for Driver {
    fn now(&self) -> u64 {
        now_us()
    }

    /// The firmware is one task, so every waker is the one that [`from_boot`] holds.
    fn schedule_wake(&self, at_us: u64, _: &Waker) {
        NEXT_WAKE_US.set(NEXT_WAKE_US.get().min(at_us));
    }
}

fn now_us() -> u64 {
    (BOOTED.get().elapsed() + SKIPPED.get()).as_micros() as u64
}

/// Moves the radio's clock on.
pub fn skip(duration: Duration) {
    SKIPPED.set(SKIPPED.get() + duration);
}

/// Runs the firmware on a clock that starts at zero.
pub async fn from_boot<T>(firmware: impl Future<Output = T>) -> T {
    BOOTED.set(Instant::now());
    SKIPPED.set(Duration::ZERO);
    let (mut firmware, mut alarm) = (pin!(firmware), pin!(sleep(Duration::ZERO)));
    poll_fn(|context| {
        NEXT_WAKE_US.set(now_us() + 1_000_000);
        let outcome = firmware.as_mut().poll(context);
        alarm
            .as_mut()
            .reset(Instant::now() + Duration::from_micros(NEXT_WAKE_US.get().saturating_sub(now_us())));
        if alarm.as_mut().poll(context) == Poll::Ready(()) {
            context.waker().wake_by_ref();
        }
        outcome
    })
    .await
}

/// The sampler's clock.
pub struct BodyClock;

impl Clock for BodyClock {
    fn now_ms(&self) -> u64 {
        (BOOTED.get().elapsed() * BODY_SPEED).as_millis() as u64
    }

    async fn sleep_until_ms(&self, deadline_ms: u64) {
        if self.now_ms() < deadline_ms {
            sleep_until(BOOTED.get() + Duration::from_millis(deadline_ms) / BODY_SPEED).await;
        }
    }
}
