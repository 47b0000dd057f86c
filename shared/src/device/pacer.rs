//! Decides when the live state is worth the radio's power.

use crate::live::Live;

const SHORTEST_GAP_MS: u64 = 100;
/// The app takes a longer silence than a few of these for a lost link.
const HEARTBEAT_MS: u64 = 1_000;
/// Breathing moves the back by less than this.
const LEAN_STEP_DECIDEG: u16 = 7;

#[derive(Debug, Default)]
pub(super) struct Pacer {
    sent: Option<(u64, Live)>,
}

impl Pacer {
    /// Whether to send `live` now. If so, it counts as sent.
    pub fn admits(&mut self, now_ms: u64, live: &Live) -> bool {
        let due = self.sent.as_ref().is_none_or(|(sent_ms, sent)| {
            let gap_ms = now_ms.saturating_sub(*sent_ms);
            gap_ms >= HEARTBEAT_MS || (gap_ms >= SHORTEST_GAP_MS && is_news(sent, live))
        });
        if due {
            self.sent = Some((now_ms, *live));
        }
        due
    }
}

fn is_news(sent: &Live, live: &Live) -> bool {
    let [sent_lean, lean] = [sent, live].map(|state| state.lean_decideg.unwrap_or_default());
    let moved = sent_lean.iter().zip(lean).any(|(before, now)| before.abs_diff(now) >= LEAN_STEP_DECIDEG);
    let but_for_drift = Live {
        lean_decideg: sent.lean_decideg,
        off_good_deg: sent.off_good_deg,
        activity_for_s: sent.activity_for_s,
        ignored_s: sent.ignored_s,
        cadence_spm: sent.cadence_spm,
        ..*live
    };
    moved || but_for_drift != *sent
}
