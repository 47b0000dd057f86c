//! Decides what stands between a connection and an encrypted link.

use plumbline_core::protocol::PairingStatus;

use crate::link::error::LinkError;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Plan {
    /// Subscribe, which makes the system encrypt, or ask the wearer. If that is refused, this is why.
    Subscribe {
        refused: LinkError,
    },
    Pair,
    GiveUp(LinkError),
}

/// `paired` is this computer's own view, where the system tells it.
pub(super) fn plan(patch: PairingStatus, paired: Option<bool>) -> Plan {
    let shut_out = match patch {
        PairingStatus { open: true, .. } => LinkError::PairingNeeded,
        PairingStatus { known: true, .. } => LinkError::PairingRemoved,
        _ => LinkError::PairingClosed,
    };
    match paired {
        _ if patch.trusted => Plan::Subscribe { refused: LinkError::Lost },
        Some(true) if patch.known => Plan::Subscribe { refused: LinkError::PairingLost },
        Some(true) => Plan::GiveUp(LinkError::PairingLost),
        Some(false) if patch.open => Plan::Pair,
        None if patch.open || patch.known => Plan::Subscribe { refused: shut_out },
        _ => Plan::GiveUp(shut_out),
    }
}

#[cfg(test)]
mod tests {
    use LinkError::{PairingClosed, PairingLost, PairingNeeded, PairingRemoved};

    use super::*;

    fn patch(open: bool, known: bool) -> PairingStatus {
        PairingStatus { open, known, trusted: false }
    }

    #[test]
    fn linux_pairs_only_when_it_has_no_bond_and_the_patch_is_willing() {
        assert_eq!(plan(patch(true, false), Some(false)), Plan::Pair);
        assert_eq!(plan(patch(true, true), Some(false)), Plan::Pair);
        assert_eq!(plan(patch(false, false), Some(false)), Plan::GiveUp(PairingClosed));
        assert_eq!(plan(patch(false, true), Some(false)), Plan::GiveUp(PairingRemoved));
        assert_eq!(plan(patch(true, false), Some(true)), Plan::GiveUp(PairingLost));
    }

    #[test]
    fn other_systems_are_left_to_prompt_unless_it_is_hopeless() {
        assert_eq!(plan(patch(true, false), None), Plan::Subscribe { refused: PairingNeeded });
        assert_eq!(plan(patch(false, true), None), Plan::Subscribe { refused: PairingRemoved });
        assert_eq!(plan(patch(false, false), None), Plan::GiveUp(PairingClosed));
    }
}
