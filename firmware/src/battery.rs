//! Tells the device how full the cell is, and whether it is charging.

use embedded_storage_async::nor_flash::NorFlash;
use plumbline_core::live::Battery;

use crate::clock::Clock;
use crate::shared::Shared;

/// Pairing opens on the charger, so the wearer is waiting for this.
const LOOK_MS: u64 = 2000;
const MEASURE_MS: u64 = 30_000;
const GAUGE_PATIENCE_MS: u64 = 500;
/// Each measurement moves the estimate by one part in this many.
const SMOOTHING: u32 = 4;
/// About what 50 mA adds across a small cell's own resistance.
const CHARGING_LIFT_MV: u16 = 80;
/// The level moves against the current only by this much, which noise does not explain.
const REBOUND_PERCENT: u8 = 10;

/// The usual shape for a LiPo cell under a light load, as (millivolts, percent).
const CURVE: [(u16, u8); 11] = [
    (3300, 0),
    (3600, 5),
    (3690, 10),
    (3730, 20),
    (3770, 30),
    (3800, 40),
    (3840, 50),
    (3870, 60),
    (3950, 70),
    (4020, 80),
    (4170, 100),
];

#[expect(async_fn_in_trait, reason = "a patch has one thread, so its futures need not be Send")]
pub trait Gauge {
    /// The voltage of the cell itself, with the divider undone.
    async fn millivolts(&mut self) -> u16;

    fn charging(&mut self) -> bool;
}

/// Keeps `device.battery()` up to date.
pub async fn run<F: NorFlash>(shared: &Shared<F>, mut gauge: impl Gauge, clock: impl Clock) -> ! {
    let mut level: Option<Level> = None;
    let (mut measure_ms, mut was_charging) = (0, false);
    loop {
        let charging = gauge.charging();
        if charging != core::mem::replace(&mut was_charging, charging) {
            measure_ms = 0;
        }
        // The motor pulls the voltage down.
        if clock.now_ms() >= measure_ms
            && !shared.buzzing.get()
            && let Some(cell_mv) = clock.within_ms(GAUGE_PATIENCE_MS, gauge.millivolts()).await
            && !shared.buzzing.get()
        {
            level = Some(Level::after(level, cell_mv, charging));
            measure_ms = clock.now_ms() + MEASURE_MS;
        }
        if let Some(Level { percent, .. }) = level {
            shared.device.lock().await.handle_battery(Battery { percent, charging });
        }
        clock.sleep_until_ms((clock.now_ms() + 1).next_multiple_of(LOOK_MS)).await;
    }
}

#[derive(Debug, Clone, Copy)]
struct Level {
    resting_mv: u16,
    percent: u8,
    charging: bool,
}

impl Level {
    fn after(before: Option<Self>, cell_mv: u16, charging: bool) -> Self {
        let resting_mv = cell_mv.saturating_sub(if charging { CHARGING_LIFT_MV } else { 0 });
        let Some(before) = before.filter(|before| before.charging == charging) else {
            return Self { resting_mv, percent: percent_at(resting_mv), charging };
        };
        let sum_mv = u32::from(before.resting_mv) * (SMOOTHING - 1) + u32::from(resting_mv);
        let resting_mv = ((sum_mv + SMOOTHING / 2) / SMOOTHING) as u16;
        let percent = percent_at(resting_mv);
        let believed =
            (percent > before.percent) == charging || percent.abs_diff(before.percent) >= REBOUND_PERCENT;
        Self { resting_mv, percent: if believed { percent } else { before.percent }, charging }
    }
}

fn percent_at(resting_mv: u16) -> u8 {
    let Some(above) = CURVE.iter().position(|&(mv, _)| mv > resting_mv) else { return 100 };
    let Some(below) = above.checked_sub(1) else { return 0 };
    let ((low_mv, low), (high_mv, high)) = (CURVE[below], CURVE[above]);
    low + (u16::from(high - low) * (resting_mv - low_mv) / (high_mv - low_mv)) as u8
}
