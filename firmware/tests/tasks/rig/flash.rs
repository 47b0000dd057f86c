//! A NOR flash that can lose power part of the way through any write or erase.

use std::cell::{RefCell, RefMut};
use std::future::{pending, poll_fn};
use std::rc::Rc;
use std::task::{Poll, Waker};

use embedded_storage_async::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use plumbline_core::storage::{FLASH_BYTES, LOG, SECTOR_BYTES};

const SECTOR: usize = SECTOR_BYTES as usize;

pub struct Cells {
    pub bytes: Vec<u8>,
    /// By sector.
    pub erases: Vec<u32>,
    pub writes: u64,
    /// How often writing has moved from one sector of the log to another.
    pub log_moves: u32,
    log_sector: u32,
    /// Is shown the address of each write and erase, and says whether power fails in it.
    pub fuse: Option<Box<dyn FnMut(u32) -> bool>>,
    pub cut: Option<u32>,
    watcher: Option<Waker>,
    random: fastrand::Rng,
}

#[derive(Clone)]
pub struct Flash(Rc<RefCell<Cells>>);

impl Flash {
    pub fn new(seed: u64) -> Self {
        Self(Rc::new(RefCell::new(Cells {
            bytes: vec![0xFF; FLASH_BYTES as usize],
            erases: vec![0; FLASH_BYTES as usize / SECTOR],
            writes: 0,
            log_moves: 0,
            log_sector: 0,
            fuse: None,
            cut: None,
            watcher: None,
            random: fastrand::Rng::with_seed(seed),
        })))
    }

    pub fn cells(&self) -> RefMut<'_, Cells> {
        self.0.borrow_mut()
    }

    /// Gives the address at which the power failed. The operation in which it did never ends.
    pub async fn power_fails(&self) -> u32 {
        poll_fn(|context| {
            let mut cells = self.cells();
            cells.watcher = Some(context.waker().clone());
            cells.cut.take().map_or(Poll::Pending, Poll::Ready)
        })
        .await
    }
}

impl Cells {
    fn fails_in(&mut self, address: u32) -> bool {
        assert!(self.cut.is_none(), "the flash was used without power");
        let fails = self.fuse.as_mut().is_some_and(|fuse| fuse(address));
        if fails {
            (self.cut, self.fuse) = (Some(address), None);
            self.watcher.take().into_iter().for_each(Waker::wake);
        }
        fails
    }

    fn program(&mut self, address: u32, bytes: &[u8]) -> bool {
        self.writes += 1;
        if LOG.contains(&address) {
            let sector = address / SECTOR_BYTES;
            self.log_moves += u32::from(std::mem::replace(&mut self.log_sector, sector) != sector);
        }
        let fails = self.fails_in(address);
        // Bytes are programmed in order, or all at once as in a chip's page buffer.
        let whole = if fails { self.random.usize(..=bytes.len()) } else { bytes.len() };
        let partly = if fails && self.random.u8(..4) == 0 { bytes.len() } else { whole + 1 };
        for (at, byte) in bytes.iter().enumerate().take(partly) {
            let missed = if at < whole { 0 } else { self.random.u8(..) };
            self.bytes[address as usize + at] &= byte | missed;
        }
        !fails
    }

    fn erase(&mut self, address: u32) -> bool {
        self.erases[address as usize / SECTOR] += 1;
        let fails = self.fails_in(address);
        let (sector, random) = (&mut self.bytes[address as usize..][..SECTOR], &mut self.random);
        if !fails {
            sector.copy_from_slice(&[0xFF; SECTOR]);
            return true;
        }
        let at = random.usize(..=SECTOR);
        match random.u8(..5) {
            0 => sector[..at].fill(0xFF),
            1 => sector[at..].fill(0xFF),
            // A chip programs every bit before it erases them.
            2 => sector[..at].fill(0),
            // Each bit is erased or not by itself: from one in 256 to all but one in 256.
            style => {
                let rounds = random.u8(1..=8);
                for word in sector.as_chunks_mut::<8>().0 {
                    let few = (0..rounds).fold(u64::MAX, |bits, _| bits & random.u64(..));
                    *word = (u64::from_le_bytes(*word) | if style == 3 { few } else { !few }).to_le_bytes();
                }
            }
        }
        false
    }
}

fn check(address: u32, length: usize, unit: usize) {
    assert!((address as usize).is_multiple_of(unit) && length.is_multiple_of(unit), "not aligned");
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 4;

    async fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check(address, bytes.len(), 4);
        bytes.copy_from_slice(&self.0.borrow().bytes[address as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        FLASH_BYTES as usize
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = SECTOR;

    async fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check(from, (to - from) as usize, SECTOR);
        if !(from..to).step_by(SECTOR).all(|address| self.cells().erase(address)) {
            pending::<()>().await;
        }
        Ok(())
    }

    async fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check(address, bytes.len(), 4);
        if !self.cells().program(address, bytes) {
            pending::<()>().await;
        }
        Ok(())
    }
}
