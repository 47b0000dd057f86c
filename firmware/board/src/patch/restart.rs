//! Resets, and what one start tells the next.
//!
//! The note lives in GPREGRET2, which a soft reset keeps and every other reset clears.

use cortex_m::peripheral::SCB;
use embassy_nrf::gpio::Output;
use embassy_time::Timer;
use nrf_pac::POWER;
use plumbline_core::health::ResetReason;

use super::pins::held_low;
use super::watchdog;

const CRASHED: u8 = 0x80;
const STORAGE_FAILED: u8 = 0x40;
/// The rest of the note counts the starts in a row that have failed.
const FAILURES: u8 = 0x0F;
/// A patch that has run for this long has not failed to start.
const STABLE_AFTER_S: u64 = 600;
const BLINK_EVERY_MS: u64 = 2000;
const BLINK_MS: u64 = 20;

/// How the last run ended.
pub struct LastRun {
    pub reason: ResetReason,
    pub storage_failed: bool,
    failures: u8,
}

impl LastRun {
    /// Call once. The register gathers reasons until it is cleared, and the stock bootloader never clears it.
    pub fn take() -> Self {
        let (reasons, note) = (POWER.resetreas().read(), note());
        POWER.resetreas().write_value(reasons);
        leave_note(note & FAILURES);
        let reason = match () {
            () if note & CRASHED != 0 || reasons.lockup() => ResetReason::Crash,
            () if note & STORAGE_FAILED != 0 => ResetReason::Unknown,
            () if reasons.dog() => ResetReason::Watchdog,
            () if reasons.resetpin() => ResetReason::Button,
            () if reasons.sreq() => ResetReason::Requested,
            () if reasons.0 == 0 => ResetReason::PowerOn,
            () => ResetReason::Unknown,
        };
        Self { reason, storage_failed: note & STORAGE_FAILED != 0, failures: note & FAILURES }
    }

    /// Starts that keep failing would drain the cell and wear the flash. From the second on, the patch
    /// first blinks red for 4 s, and for twice as long each time up to 9 minutes.
    pub async fn back_off(&self, red_led: &mut Output<'_>) {
        let blinks = if self.failures < 2 { 0 } else { 1 << (self.failures - 1).min(8) };
        for _ in 0..blinks {
            watchdog::feed();
            red_led.set_low();
            Timer::after_millis(BLINK_MS).await;
            red_led.set_high();
            Timer::after_millis(BLINK_EVERY_MS - BLINK_MS).await;
        }
    }
}

pub async fn forget_failures_once_stable() {
    Timer::after_secs(STABLE_AFTER_S).await;
    leave_note(0);
}

pub fn on_request() -> ! {
    reset(0)
}

pub fn after_storage_failure() -> ! {
    fail(STORAGE_FAILED)
}

fn fail(cause: u8) -> ! {
    reset(cause | ((note() & FAILURES) + 1).min(FAILURES))
}

fn reset(note: u8) -> ! {
    cortex_m::interrupt::disable();
    held_low::hold();
    leave_note(note);
    // The watchdog runs on through the reset.
    watchdog::feed();
    SCB::sys_reset()
}

fn note() -> u8 {
    POWER.gpregret2().read().gpregret()
}

fn leave_note(note: u8) {
    POWER.gpregret2().write(|register| register.set_gpregret(note));
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    fail(CRASHED)
}

#[expect(unsafe_code, reason = "cortex-m-rt asks this of a fault handler")]
mod fault {
    #[cortex_m_rt::exception(trampoline = false)]
    unsafe fn HardFault() -> ! {
        super::fail(super::CRASHED)
    }
}
