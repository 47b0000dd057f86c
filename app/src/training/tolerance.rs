//! Decides when the back has been past its limit for long enough to earn a buzz.

/// Coming back within the limit for less than this does not start the wait afresh.
const RECOVERED_S: f64 = 2.0;

#[derive(Debug, Default)]
pub struct Tolerance {
    pub past_s: f64,
    within_s: f64,
}

impl Tolerance {
    pub fn handle(&mut self, elapsed_s: f64, past_limit: bool, tolerance_s: u16) -> bool {
        self.within_s = if past_limit { 0.0 } else { self.within_s + elapsed_s };
        self.past_s += if past_limit { elapsed_s } else { 0.0 };
        let buzz = past_limit && self.past_s >= tolerance_s.into();
        if buzz || self.within_s >= RECOVERED_S {
            self.past_s = 0.0;
        }
        buzz
    }
}
