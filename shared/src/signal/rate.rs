//! The core rate. One sample at this rate is called a tick.

/// Trunk motion lies below 10 Hz, and a tick of 40 ms keeps the clock in whole numbers.
pub const RATE_HZ: f32 = 25.0;
pub const TICK_MS: u32 = 40;

/// The number of ticks nearest to `seconds`.
pub const fn ticks(seconds: f32) -> u32 {
    (seconds * RATE_HZ + 0.5) as u32
}
