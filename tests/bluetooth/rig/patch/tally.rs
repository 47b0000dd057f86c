//! What the firmware has sent. BlueZ's word is not enough: it grants a subscription even with no link.

const COMMAND: u8 = 1;
const ACL: u8 = 2;
const ATT: u8 = 4;
const SMP: u8 = 6;

#[derive(Debug, Clone, Copy, Default)]
pub struct Tally {
    /// Pairings that went as far as a shared key.
    pub keys_agreed: u32,
    /// A subscription is a write too.
    pub writes_granted: u32,
    pub notifications: u32,
    pub hang_ups: u32,
}

impl Tally {
    pub fn count(&mut self, packet: &[u8]) {
        match *packet {
            // Disconnect.
            [COMMAND, 0x06, 0x04, ..] => self.hang_ups += 1,
            // Only a first fragment has the channel and the opcode.
            [ACL, _, flags, _, _, _, _, channel, 0, opcode, ..] if flags & 0x30 != 0x10 => {
                match (channel, opcode) {
                    // Pairing DHKey Check, Write Response, and Handle Value Notification.
                    (SMP, 0x0D) => self.keys_agreed += 1,
                    (ATT, 0x13) => self.writes_granted += 1,
                    (ATT, 0x1B) => self.notifications += 1,
                    _ => {}
                }
            }
            _ => {}
        }
    }
}
