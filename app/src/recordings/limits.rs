//! What a recording may hold. `docs/recordings.md` states the same limits.

pub const MIN_RATE_HZ: f64 = 12.5;
pub const MAX_RATE_HZ: f64 = 500.0;
/// From the first sample to the last. Every second gets a line of output, in a gap too.
pub const MAX_SPAN_DAYS: u64 = 31;
pub const MAX_LINE_BYTES: usize = 64 * 1024;
/// Lines searched for the header, blank ones included.
pub const MAX_TITLE_LINES: u64 = 200;
/// Twice the range of the sensors that people wear.
pub const MAX_ACCEL_G: f32 = 32.0;
