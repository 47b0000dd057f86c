//! Feeds the hardware watchdog, but only while the tasks that must make progress do.

use core::cell::Cell;

use crate::clock::Clock;

/// The hardware's timeout must be longer than this and the longest time that the processor is kept busy.
pub const FEED_MS: u64 = 2000;
/// Longer than an update holds the device while it erases or checks an image.
pub const STALL_MS: u64 = 30_000;

/// The sampler locks the device each second, so its beat also shows that no other task sits on the lock.
#[derive(Debug, Clone, Copy)]
pub enum Task {
    Sampler,
    Motor,
}

const TASKS: usize = 2;

/// Which tasks have made progress since the watchdog last looked.
#[derive(Debug, Default)]
pub struct Heartbeats([Cell<bool>; TASKS]);

impl Heartbeats {
    pub const fn new() -> Self {
        Self([const { Cell::new(false) }; TASKS])
    }

    pub fn beat(&self, task: Task) {
        self.0[task as usize].set(true);
    }
}

pub async fn run(mut feed: impl FnMut(), heartbeats: &Heartbeats, clock: impl Clock) -> ! {
    let mut heard_ms = [clock.now_ms(); TASKS];
    loop {
        let now_ms = clock.now_ms();
        for (heard_ms, beat) in heard_ms.iter_mut().zip(&heartbeats.0) {
            if beat.take() {
                *heard_ms = now_ms;
            }
        }
        if heard_ms.iter().all(|heard_ms| now_ms - heard_ms < STALL_MS) {
            feed();
        }
        // On whole seconds, as the other tasks are, so that they share one wake-up.
        clock.sleep_until_ms((now_ms + 1).next_multiple_of(FEED_MS)).await;
    }
}
