//! The hardware watchdog, which the bootloader has started.

use embassy_futures::select::{Either, select};
use embassy_time::Timer;
use nrf_pac::WDT;
use nrf_pac::wdt::vals::Rr;

pub fn feed() {
    WDT.rr(0).write(|request| request.set_rr(Rr::Reload));
}

/// For slow work before the tasks run. Gives `None` if it takes over `limit_s`.
pub async fn fed_during<T>(limit_s: u32, work: impl Future<Output = T>) -> Option<T> {
    let feeding = async {
        for _ in 0..limit_s {
            feed();
            Timer::after_secs(1).await;
        }
    };
    match select(work, feeding).await {
        Either::First(outcome) => Some(outcome),
        Either::Second(()) => None,
    }
}
