//! Who may pair, who is trusted, and for how long anyone else is put up with.

use plumbline_core::health::ResetReason;
use trouble_host::prelude::{BondInformation, Identity};

use super::bonds::{Bond, Bonds};

const PAIRING_WINDOW_MS: u64 = 3 * 60_000;
/// Time enough for a paired computer to discover the services and encrypt.
const STRANGER_MS: u64 = 10_000;
/// Time enough for someone to answer their system's pairing prompt.
const NEWCOMER_MS: u64 = 40_000;

/// What shows whether someone has the patch in their hands.
#[derive(Debug, Clone, Copy)]
pub(super) struct Circumstances {
    pub reset_reason: ResetReason,
    pub uptime_ms: u64,
    pub charging: bool,
    pub has_bonds: bool,
}

impl Circumstances {
    pub fn pairing_is_open(self) -> bool {
        let deliberate = match self.reset_reason {
            ResetReason::PowerOn | ResetReason::Button => true,
            ResetReason::Watchdog | ResetReason::Crash => false,
            // A factory reset or a first flashing leaves no bonds. An update leaves them all.
            _ => !self.has_bonds,
        };
        self.charging || (deliberate && self.uptime_ms < PAIRING_WINDOW_MS)
    }
}

/// How long a link may last without being trusted. The patch has only one, so it must not be hogged.
pub(super) fn patience_ms(pairing_open: bool) -> u64 {
    if pairing_open { NEWCOMER_MS } else { STRANGER_MS }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// It has proved nothing yet.
    Unproven,
    Trusted,
    /// It has paired, and is to be trusted once this is in flash.
    Paired(Bond),
    /// It has paired without leave, or without bonding.
    Intruder,
}

/// What is known of a link.
pub(super) struct Evidence<'a> {
    pub peer: Identity,
    pub encrypted: bool,
    /// The Bluetooth host's keys. They equal the stored ones when the link starts.
    pub host_keys: &'a [BondInformation],
    /// Pairing has been open at some time during this link.
    pub may_pair: bool,
}

/// The host pairs with anyone who asks, even under a bonded address, so encryption alone proves nothing.
/// But every pairing leaves its key with the host, where it stands out from the stored ones.
///
/// This looks at state and not at the host's events, because the host drops events when it is busy.
pub(super) fn judge(link: &Evidence, stored: &Bonds) -> Verdict {
    let mut new_keys = link.host_keys.iter().filter(|key| !stored.has_key(key.ltk));
    if new_keys.clone().any(|key| !link.may_pair || !key.is_bonded) {
        return Verdict::Intruder;
    }
    if !link.encrypted {
        return Verdict::Unproven;
    }
    let own_key = || link.host_keys.iter().find(|key| key.identity.match_identity(&link.peer));
    match new_keys.next().or_else(own_key).map(Bond::from) {
        Some(bond) if stored.iter().any(|old| *old == bond) => Verdict::Trusted,
        // A computer that hides its address tells its real one last, so its bond is stored twice.
        Some(bond) if link.may_pair => Verdict::Paired(bond),
        _ => Verdict::Intruder,
    }
}
