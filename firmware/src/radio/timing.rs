//! How often the radio wakes. The power budget reads these.

/// What the patch asks of a connection. The computer has the last word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pace {
    pub min_interval_ms: u32,
    pub max_interval_ms: u32,
    /// How many intervals the patch may sleep through when it has nothing to send.
    pub latency: u16,
}

/// The live state leaves within one interval, and a request is heard within five.
pub const RELAXED: Pace = Pace { min_interval_ms: 90, max_interval_ms: 105, latency: 4 };
/// While an update is being written, or the gyroscope is streamed: several patches then share a clock by timing packets.
pub const BRISK: Pace = Pace { min_interval_ms: 15, max_interval_ms: 30, latency: 0 };
/// A link keeps the computer's own pace, or [`BRISK`], for this long after it is trusted or was last busy.
pub const RELAX_AFTER_MS: u64 = 5_000;
pub const SUPERVISION_TIMEOUT_MS: u32 = 6_000;

/// After a start, and after a paired computer has gone, when someone is likely to be looking.
pub const FAST_ADVERTISING_INTERVAL_US: u32 = 20_000;
pub const FAST_ADVERTISING_FOR_MS: u64 = 30_000;
/// At all other times without a link. Apple's scanners are tuned to this figure.
pub const SLOW_ADVERTISING_INTERVAL_US: u32 = 1_022_500;

#[cfg(test)]
mod tests {
    use super::*;

    /// From the Accessory Design Guidelines. A Mac turns down a request that breaks them.
    #[test]
    fn both_paces_keep_to_apples_rules() {
        for pace in [RELAXED, BRISK] {
            let longest_sleep_ms = pace.max_interval_ms * (u32::from(pace.latency) + 1);
            assert!(pace.min_interval_ms >= 15 && pace.min_interval_ms.is_multiple_of(15));
            assert!(pace.max_interval_ms >= pace.min_interval_ms + 15);
            assert!(pace.latency <= 30 && longest_sleep_ms <= 2_000);
            assert!(longest_sleep_ms * 3 < SUPERVISION_TIMEOUT_MS);
        }
    }
}
