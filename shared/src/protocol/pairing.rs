//! The one thing that a patch tells a computer before they have paired.

/// The characteristic from which any computer can read its [`PairingStatus`].
pub const PAIRING_UUID: u128 = 0x7b1e0004_5c3d_4f6a_9d42_706c756d6231;

/// Where the computer that asks stands. No system tells an app why a pairing failed, so the patch does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct PairingStatus {
    /// The patch accepts new pairings.
    pub open: bool,
    /// The patch holds a bond for this computer's address.
    pub known: bool,
    /// The link is encrypted with a bond that the patch has stored.
    pub trusted: bool,
}

impl PairingStatus {
    /// One bit each, from the lowest.
    pub fn to_byte(self) -> u8 {
        u8::from(self.open) | u8::from(self.known) << 1 | u8::from(self.trusted) << 2
    }

    /// Bits from a newer version are skipped.
    pub fn from_byte(byte: u8) -> Self {
        Self { open: byte & 1 != 0, known: byte & 2 != 0, trusted: byte & 4 != 0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bit_keeps_its_place() {
        let none = PairingStatus::default();
        let golden = [
            (1, PairingStatus { open: true, ..none }),
            (2, PairingStatus { known: true, ..none }),
            (4, PairingStatus { trusted: true, ..none }),
        ];
        for (byte, status) in golden {
            assert_eq!(status.to_byte(), byte);
            assert_eq!(PairingStatus::from_byte(byte | 0xF8), status);
        }
    }
}
