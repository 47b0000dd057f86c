//! Notices when the patch's motor starts, so that the window can show it.

const SHOWN_S: f64 = 1.5;

#[derive(Default)]
pub struct BuzzSign {
    count: Option<u8>,
    started_at_s: Option<f64>,
}

impl BuzzSign {
    /// Takes the patch's count of buzzes, and gives the age of the buzz to show, if there is one.
    pub fn observe(&mut self, count: Option<u8>, now_s: f64) -> Option<f32> {
        // A count that goes back to zero is a restart.
        if self
            .count
            .zip(count)
            .is_some_and(|(before, after)| before != after && (after > 0 || before == u8::MAX))
        {
            self.started_at_s = Some(now_s);
        }
        self.count = count;
        self.started_at_s
            .map(|start_s| now_s - start_s)
            .filter(|&age_s| age_s < SHOWN_S)
            .map(|age_s| age_s as f32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_new_buzz_shows_and_only_briefly() {
        let mut sign = BuzzSign::default();
        assert_eq!(sign.observe(Some(7), 0.0), None, "buzzes from before connecting");
        assert_eq!(sign.observe(Some(8), 1.0), Some(0.0));
        assert_eq!(sign.observe(Some(8), 2.0), Some(1.0));
        assert_eq!(sign.observe(Some(8), 3.0), None);
        assert_eq!(sign.observe(Some(0), 4.0), None, "a restart");
    }
}
