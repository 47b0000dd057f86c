//! Plays buzzes, within limits that no setting or request can lift.

use embedded_hal::pwm::SetDutyCycle;
use embedded_storage_async::nor_flash::NorFlash;
use plumbline_core::buzz::Buzz;
use plumbline_core::health::Fault;

use crate::clock::Clock;
use crate::shared::Shared;
use crate::watchdog::{Heartbeats, Task};

/// A little over the longest pulse that the settings allow.
pub const MAX_STRETCH_MS: u64 = 1200;
/// In any 60 s.
pub const MAX_PER_MINUTE_MS: u64 = 20_000;

/// On the 3.3 V rail, 1.65 V: a 3 V coin motor stalls not far below.
const WEAKEST_PERCENT: u16 = 50;
/// Its rated 3 V.
const STRONGEST_PERCENT: u16 = 90;
/// Starting takes more than running, so each pulse begins at full strength.
const KICK_MS: u64 = 30;
const IDLE_BEAT_MS: u64 = 10_000;

/// Plays what is signalled to `shared.buzz`. The motor is off whenever this is dropped.
pub async fn run<F: NorFlash>(
    shared: &Shared<F>,
    pwm: impl SetDutyCycle,
    clock: impl Clock,
    heartbeats: &Heartbeats,
) -> ! {
    let mut motor = Motor { pwm, allowance: Allowance::default() };
    motor.drive(0);
    loop {
        heartbeats.beat(Task::Motor);
        let Some(buzz) = clock.within_ms(IDLE_BEAT_MS, shared.buzz.wait()).await else { continue };
        shared.buzzing.set(true);
        let cut_off = motor.play(buzz, &clock).await;
        shared.buzzing.set(false);
        // Only now that the motor is off may this task wait for the device.
        if cut_off {
            shared.device.lock().await.handle_fault(Fault::MotorCutOff).await;
        }
    }
}

struct Motor<P: SetDutyCycle> {
    pwm: P,
    allowance: Allowance,
}

impl<P: SetDutyCycle> Motor<P> {
    /// Tells whether a limit ended the buzz early.
    async fn play(&mut self, buzz: Buzz, clock: &impl Clock) -> bool {
        for pulse in buzz.pulses() {
            let (start_ms, asked_ms) = (clock.now_ms(), u64::from(pulse.on_ms));
            let on_ms = asked_ms.min(MAX_STRETCH_MS).min(self.allowance.left_ms(start_ms));
            if on_ms > 0 {
                let share = u16::from(pulse.intensity_percent.min(100));
                self.drive(STRONGEST_PERCENT);
                clock.sleep_until_ms(start_ms + KICK_MS.min(on_ms)).await;
                self.drive(WEAKEST_PERCENT + (STRONGEST_PERCENT - WEAKEST_PERCENT) * share / 100);
                clock.sleep_until_ms(start_ms + on_ms).await;
                self.drive(0);
                self.allowance.spend(start_ms, clock.now_ms());
            }
            clock.sleep_ms(pulse.off_ms.into()).await;
            if on_ms < asked_ms {
                return true;
            }
        }
        false
    }

    fn drive(&mut self, percent: u16) {
        // A motor that cannot be controlled is stopped by the restart that a panic brings.
        assert!(self.pwm.set_duty_cycle_fraction(percent, 100).is_ok(), "the motor's PWM failed");
    }
}

impl<P: SetDutyCycle> Drop for Motor<P> {
    fn drop(&mut self) {
        self.pwm.set_duty_cycle_fully_off().ok();
    }
}

const SLOT_MS: u64 = 5000;
/// A minute, and the slot under way.
const SLOTS: usize = 13;

/// The time switched on of late. A pulse counts in the slot where it ended.
#[derive(Default)]
struct Allowance {
    slot: u64,
    spent_ms: [u64; SLOTS],
}

impl Allowance {
    fn left_ms(&mut self, now_ms: u64) -> u64 {
        self.move_to(now_ms);
        MAX_PER_MINUTE_MS.saturating_sub(self.spent_ms.iter().sum())
    }

    fn spend(&mut self, start_ms: u64, end_ms: u64) {
        self.move_to(end_ms);
        self.spent_ms[0] += end_ms - start_ms;
    }

    fn move_to(&mut self, now_ms: u64) {
        let passed = (now_ms / SLOT_MS - self.slot).min(SLOTS as u64) as usize;
        self.spent_ms.rotate_right(passed);
        self.spent_ms[..passed].fill(0);
        self.slot = now_ms / SLOT_MS;
    }
}
