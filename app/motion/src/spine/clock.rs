//! Maps a patch's clock onto the computer's, from the time at which each packet was sent and came.
//!
//! A radio can only add delay, so the truth lies along the quickest packets. What those still lose is the
//! same for every patch. Round trips would do worse: a request can wait five intervals, and an answer one.

use std::collections::VecDeque;

/// The quickest packet of each window is kept.
const WINDOW_S: f64 = 4.0;
const WINDOWS: usize = 45;
/// The most that Bluetooth allows a sleeping clock.
const MOST_DRIFT: f64 = 500e-6;

#[derive(Debug, Clone, Copy)]
struct Packet {
    patch_s: f64,
    behind_s: f64,
}

#[derive(Debug, Default)]
pub struct ClockFit {
    quickest: VecDeque<Packet>,
    drift: f64,
    behind_at_zero_s: f64,
}

impl ClockFit {
    pub fn observe(&mut self, patch_s: f64, host_s: f64) {
        let packet = Packet { patch_s, behind_s: host_s - patch_s };
        match self.quickest.back_mut() {
            // The patch has restarted, or its count has wrapped.
            Some(last) if patch_s < last.patch_s => self.quickest = [packet].into(),
            Some(last) if (last.patch_s / WINDOW_S).floor() == (patch_s / WINDOW_S).floor() => {
                if packet.behind_s >= last.behind_s {
                    return;
                }
                *last = packet;
            }
            _ => self.quickest.push_back(packet),
        }
        if self.quickest.len() > WINDOWS {
            self.quickest.pop_front();
        }
        self.fit();
    }

    /// The line that lies under every packet, and is highest in the middle of them.
    fn fit(&mut self) {
        let middle_s = self.quickest.iter().map(|it| it.patch_s).sum::<f64>() / self.quickest.len() as f64;
        let height = |drift: f64| {
            self.quickest
                .iter()
                .map(|it| it.behind_s - drift * (it.patch_s - middle_s))
                .fold(f64::INFINITY, f64::min)
        };
        // The height is concave in the drift, so each try rules out a third.
        let (mut low, mut high) = (-MOST_DRIFT, MOST_DRIFT);
        for _ in 0..24 {
            let third = (high - low) / 3.0;
            if height(low + third) < height(high - third) { low += third } else { high -= third }
        }
        let drift = (low + high) / 2.0;
        (self.behind_at_zero_s, self.drift) = (height(drift) - drift * middle_s, drift);
    }

    pub fn host_s(&self, patch_s: f64) -> f64 {
        patch_s * (1.0 + self.drift) + self.behind_at_zero_s
    }

    pub fn patch_s(&self, host_s: f64) -> f64 {
        (host_s - self.behind_at_zero_s) / (1.0 + self.drift)
    }
}
