//! Cuts messages into packets of any size from 20 bytes up, and joins them again.
//!
//! A packet starts with one byte of flags. The radio checks each packet but the host can drop
//! some, so a message that spans several ends in a checksum: pieces of two never pass for one.

use super::message::MAX_MESSAGE;
use crate::checksum::checksum;

/// What a packet holds at an MTU of 23.
pub const MIN_PACKET: usize = 20;
/// What a packet holds at an MTU of 247. Larger MTUs gain nothing.
pub const MAX_PACKET: usize = MAX_MESSAGE + 1;

const FIRST: u8 = 0b01;
const LAST: u8 = 0b10;

type Buffer = heapless::Vec<u8, { MAX_MESSAGE + 4 }>;

/// Yields the packets of one message.
#[derive(Debug, Default)]
pub struct Splitter {
    bytes: Buffer,
    sent: usize,
    room: usize,
}

impl Splitter {
    /// `max_packet` is the MTU less 3. A message over [`MAX_MESSAGE`] yields nothing.
    pub fn new(message: &[u8], max_packet: usize) -> Self {
        let room = max_packet.clamp(MIN_PACKET, MAX_PACKET) - 1;
        let mut bytes = Buffer::new();
        if message.len() <= MAX_MESSAGE {
            bytes.extend(message.iter().copied());
        }
        if bytes.len() > room {
            bytes.extend(checksum(message));
        }
        Self { bytes, sent: 0, room }
    }
}

impl Iterator for Splitter {
    type Item = heapless::Vec<u8, MAX_PACKET>;

    fn next(&mut self) -> Option<Self::Item> {
        let piece = self.bytes[self.sent..].chunks(self.room.max(1)).next()?;
        let first = if self.sent == 0 { FIRST } else { 0 };
        self.sent += piece.len();
        let last = if self.sent == self.bytes.len() { LAST } else { 0 };
        Some([first | last].iter().chain(piece).copied().collect())
    }
}

/// Joins packets into messages, and drops any message that lost a piece.
#[derive(Debug, Default)]
pub struct Joiner {
    bytes: Buffer,
}

impl Joiner {
    /// The message that this packet completes, if any.
    pub fn push(&mut self, packet: &[u8]) -> Option<&[u8]> {
        let (&flags, piece) = packet.split_first()?;
        let (first, last) = (flags & FIRST != 0, flags & LAST != 0);
        if first {
            self.bytes.clear();
        }
        self.bytes.extend_from_slice(piece).ok()?;
        match (first, last) {
            (true, true) => Some(&self.bytes),
            (false, true) => {
                let (message, sum) = self.bytes.split_last_chunk()?;
                (checksum(message) == *sum).then_some(message)
            }
            (_, false) => None,
        }
    }
}
