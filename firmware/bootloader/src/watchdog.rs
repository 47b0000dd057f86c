//! The hardware watchdog. Once started, it cannot be stopped or changed, and a soft reset leaves it running.

use nrf_pac::WDT;
use nrf_pac::wdt::vals::{Halt, Rr, Sleep};

const TIMEOUT_S: u32 = 8;
const TICKS_PER_S: u32 = 32_768;

pub fn start() {
    if !WDT.runstatus().read().runstatus() {
        WDT.config().write(|config| {
            config.set_sleep(Sleep::Run);
            config.set_halt(Halt::Pause);
        });
        WDT.crv().write_value(TIMEOUT_S * TICKS_PER_S);
        WDT.rren().write(|enabled| enabled.set_rr(0, true));
        WDT.tasks_start().write_value(1);
    }
    feed();
}

pub fn feed() {
    WDT.rr(0).write(|request| request.set_rr(Rr::Reload));
}
