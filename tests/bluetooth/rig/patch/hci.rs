//! A patch's virtual controller, on btvirt's socket.

use std::cell::{Cell, RefCell};
use std::convert::Infallible;

use bt_hci::ReadHciError;
use bt_hci::transport::{PacketKind, PacketToController, PacketToHost, Transport, WithIndicator};
use tokio::net::UnixStream;

use super::world::SharedWorld;

pub const SOCKET: &str = "/tmp/bt-server-le";
const ACL: u8 = 2;
const EVENT: u8 = 4;

pub struct Hci {
    socket: UnixStream,
    received: RefCell<Vec<u8>>,
    /// The handle of the link, while there is one.
    link: Cell<Option<[u8; 2]>>,
    /// The next Command Complete answers the rig, not the firmware.
    asked: Cell<bool>,
    world: SharedWorld,
}

impl Hci {
    pub async fn open(world: SharedWorld) -> Self {
        let socket = UnixStream::connect(SOCKET).await.unwrap();
        Self { socket, received: RefCell::default(), link: Cell::new(None), asked: Cell::new(false), world }
    }

    /// Ends the link behind the firmware's back, as walking out of range would.
    pub async fn drop_link(&self) {
        if let Some([low, high]) = self.link.take() {
            // The Disconnect command, with "connection timeout" as its reason.
            self.send(&[0x01, 0x06, 0x04, 3, low, high, 0x08]).await;
        }
    }

    async fn send(&self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            self.socket.writable().await.unwrap();
            bytes = &bytes[self.socket.try_write(bytes).unwrap_or(0)..];
        }
    }

    fn take_packet(&self) -> Option<Vec<u8>> {
        let mut received = self.received.borrow_mut();
        let length = match received[..] {
            [EVENT, _, length, ..] => 3 + usize::from(length),
            [ACL, _, _, low, high, ..] => 5 + usize::from(u16::from_le_bytes([low, high])),
            _ => return None,
        };
        (received.len() >= length).then(|| received.drain(..length).collect())
    }

    /// Keeps a decoy's link from the firmware, and goes on advertising as if it had not come.
    async fn hides(&self, packet: &[u8]) -> bool {
        match packet {
            [EVENT, 0x3E, _, 0x01 | 0x0A, 0, ..] if self.world.get().hides_a_link => {
                self.asked.set(true);
                self.send(&[0x01, 0x0A, 0x20, 1, 1]).await;
                true
            }
            [EVENT, 0x0E, _, _, 0x0A, 0x20, ..] if self.asked.take() => {
                self.world.get().hides_a_link = false;
                true
            }
            _ => false,
        }
    }

    fn follow_link(&self, packet: &[u8]) {
        let link = match *packet {
            // Connection Complete, plain or enhanced, and Disconnection Complete.
            [EVENT, 0x3E, _, 0x01 | 0x0A, 0, low, high, ..] => Some([low, high]),
            [EVENT, 0x05, _, 0, ..] => None,
            _ => return,
        };
        self.link.set(link);
    }

    /// bluetoothd will not start with an MTU of 23, so its Exchange MTU Request is changed on the way. The
    /// patch answers with the lower figure, and both sides keep to that.
    fn limit_mtu(&self, packet: &mut [u8]) {
        if let [ACL, _, _, 7, 0, 3, 0, 4, 0, 0x02, low, high] = packet
            && let Some(mtu) = self.world.get().mtu
        {
            [*low, *high] = mtu.to_le_bytes();
        }
    }
}

impl embedded_io::ErrorType for &Hci {
    type Error = ReadHciError<Infallible>;
}

impl Transport for &Hci {
    async fn read<'a, P: PacketToHost<'a>>(&self, buffer: &'a mut [u8]) -> Result<P, Self::Error> {
        let mut packet = loop {
            if let Some(packet) = self.take_packet() {
                if self.hides(&packet).await {
                    continue;
                }
                break packet;
            }
            self.socket.readable().await.unwrap();
            let mut bytes = [0; 1024];
            if let Ok(length) = self.socket.try_read(&mut bytes) {
                assert!(length > 0, "btvirt has gone");
                self.received.borrow_mut().extend(&bytes[..length]);
            }
        };
        self.follow_link(&packet);
        self.limit_mtu(&mut packet);
        let kind = if packet[0] == ACL { PacketKind::AclData } else { PacketKind::Event };
        P::read_hci(kind, &mut &packet[1..], buffer)
    }

    async fn write<P: PacketToController>(&self, packet: &P) -> Result<(), Self::Error> {
        let packet = WithIndicator::new(packet);
        let mut bytes = vec![0; packet.size()];
        packet.write_hci(&mut bytes[..]).unwrap();
        self.world.get().sent.count(&bytes);
        self.send(&bytes).await;
        if P::KIND == PacketKind::AclData {
            let left = self.world.get().drop_after;
            self.world.get().drop_after = left.and_then(|left| left.checked_sub(1));
            if left == Some(0) {
                self.drop_link().await;
            }
        }
        Ok(())
    }
}
