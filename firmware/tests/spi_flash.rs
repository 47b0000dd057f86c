//! The flash driver against a model of the chip's commands and timing.

use std::cell::RefCell;
use std::convert::Infallible;

use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::{ErrorType, Operation, SpiDevice};
use embedded_storage_async::nor_flash::{NorFlash, ReadNorFlash};
use futures::executor::block_on;
use plumbline_core::device::Store;
use plumbline_core::settings::{Entry, Settings};
use plumbline_firmware::spi_flash::SpiFlash;

const SIZE: usize = 2 * 1024 * 1024;

#[derive(Default)]
struct Chip {
    memory: Vec<u8>,
    now_ns: u64,
    busy_until_ns: u64,
    /// It is on its way into or out of deep power-down.
    deaf_until_ns: u64,
    asleep: bool,
    write_enabled: bool,
    /// The chip has come off, and its output reads as this.
    floats_at: Option<u8>,
}

impl Chip {
    fn blank() -> RefCell<Self> {
        RefCell::new(Self { memory: vec![0xFF; SIZE], ..Self::default() })
    }

    /// Returns what the chip shifts out after `sent`, if anything.
    fn obey(&mut self, sent: &[u8]) -> Option<&[u8]> {
        assert!(self.now_ns >= self.deaf_until_ns, "a command came too soon");
        let address = sent.iter().skip(1).take(3).fold(0, |address, &byte| address << 8 | usize::from(byte));
        let busy = self.now_ns < self.busy_until_ns;
        match sent {
            _ if self.floats_at.is_some() => {}
            [0xAB] if self.asleep => (self.asleep, self.deaf_until_ns) = (false, self.now_ns + 8_000),
            _ if self.asleep => {}
            [0x05] if busy => return Some(&[3]),
            [0x05] => return Some(if self.write_enabled { &[2] } else { &[0] }),
            _ if busy => {}
            [0xB9] => (self.asleep, self.deaf_until_ns) = (true, self.now_ns + 3_000),
            [0x9F] => return Some(&[0x85, 0x60, 0x15]),
            [0x06] => self.write_enabled = true,
            [0x03, _, _, _] => return Some(&self.memory[address..]),
            [0x02, _, _, _, bytes @ ..] if self.write_enabled => {
                for (index, byte) in bytes.iter().enumerate() {
                    self.memory[(address & !0xFF) | ((address + index) & 0xFF)] &= byte;
                }
                (self.write_enabled, self.busy_until_ns) = (false, self.now_ns + 3_000_000);
            }
            [0x20, _, _, _] if self.write_enabled => {
                self.memory[address & !0xFFF..][..4096].fill(0xFF);
                (self.write_enabled, self.busy_until_ns) = (false, self.now_ns + 20_000_000);
            }
            _ => {}
        }
        None
    }
}

struct Wires<'a>(&'a RefCell<Chip>);

impl ErrorType for Wires<'_> {
    type Error = Infallible;
}

impl SpiDevice for Wires<'_> {
    async fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        let (mut sent, mut answer): (Vec<u8>, &mut [u8]) = (Vec::new(), &mut []);
        for operation in operations {
            match operation {
                Operation::Write(bytes) => sent.extend(*bytes),
                Operation::Read(bytes) => answer = bytes,
                _ => unreachable!("the driver only writes and reads"),
            }
        }
        let mut chip = self.0.borrow_mut();
        answer.fill(chip.floats_at.unwrap_or(0xFF));
        if let Some(bytes) = chip.obey(&sent) {
            answer.copy_from_slice(&bytes[..answer.len()]);
        }
        Ok(())
    }
}

impl DelayNs for Wires<'_> {
    async fn delay_ns(&mut self, ns: u32) {
        self.0.borrow_mut().now_ns += u64::from(ns);
    }
}

fn open(chip: &RefCell<Chip>) -> Option<SpiFlash<Wires<'_>, Wires<'_>>> {
    block_on(SpiFlash::open(Wires(chip), Wires(chip))).ok()
}

#[test]
fn it_writes_across_pages_erases_and_leaves_the_chip_asleep() {
    let chip = Chip::blank();
    let mut flash = open(&chip).unwrap();
    let (bytes, mut back): (Vec<u8>, _) = ((0..600).map(|index| (index % 251) as u8).collect(), [0; 600]);
    block_on(flash.write(0x1F_0EF4, &bytes)).unwrap();
    assert!(chip.borrow().asleep);
    block_on(flash.read(0x1F_0EF4, &mut back)).unwrap();
    assert_eq!(back, *bytes);
    block_on(flash.erase(0x1F_1000, 0x1F_3000)).unwrap();
    assert!(chip.borrow().asleep);
    assert_eq!(chip.borrow().memory[0x1F_0EF4..][..600], [&bytes[..268], &[0xFF; 332]].concat());
    assert!(block_on(flash.write(SIZE as u32 - 4, &[0; 8])).is_err());
    assert!(block_on(flash.erase(4, 4100)).is_err());
}

#[test]
fn the_store_survives_a_reset_with_the_chip_asleep_or_busy() {
    let chip = Chip::blank();
    let mount = || block_on(Store::mount(open(&chip).unwrap(), 1)).unwrap();
    let settings = Settings::default().with(&[Entry { key: 2, value: 37 }]).unwrap();
    block_on(mount().save_settings(&settings)).unwrap();
    assert_eq!(block_on(mount().settings()), Ok(settings));
    let erase_ends_ns = chip.borrow().now_ns + 20_000_000;
    chip.borrow_mut().asleep = false;
    chip.borrow_mut().busy_until_ns = erase_ends_ns;
    assert_eq!(block_on(mount().settings()), Ok(settings));
}

#[test]
fn a_dead_chip_is_an_error_and_never_a_hang_or_a_false_success() {
    for level in [0x00, 0xFF] {
        let chip = Chip::blank();
        let mut flash = open(&chip).unwrap();
        chip.borrow_mut().floats_at = Some(level);
        assert!(block_on(flash.write(0, &[0; 4])).is_err());
        assert!(block_on(flash.erase(0, 4096)).is_err());
        assert!(open(&chip).is_none());
    }
}
