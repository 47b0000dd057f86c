//! A partition of the chip's own flash, which can lose power in the middle of an operation.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use embedded_storage::nor_flash as blocking;
use embedded_storage_async::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};

pub const PAGE: usize = 4096;

/// Shared by the partitions of one chip.
#[derive(Default)]
pub struct Power {
    /// How many more writes and erases complete. The one after them is torn.
    pub lasts: Cell<Option<u32>>,
    pub failed: Cell<bool>,
    pub erases: Cell<u32>,
    pub seed: Cell<u64>,
}

#[derive(Clone)]
pub struct Partition {
    pub bytes: Rc<RefCell<Vec<u8>>>,
    power: Rc<Power>,
}

impl Partition {
    pub fn new(pages: usize, power: &Rc<Power>) -> Self {
        Self { bytes: Rc::new(RefCell::new(vec![0xFF; pages * PAGE])), power: power.clone() }
    }

    /// Sets each byte to `wanted(index, old)`. In a torn operation, only some of the bits get there.
    fn change(
        &self,
        offset: usize,
        length: usize,
        wanted: impl Fn(usize, u8) -> u8,
    ) -> Result<(), NorFlashErrorKind> {
        let Power { lasts, failed, seed, .. } = &*self.power;
        if failed.get() {
            return Err(NorFlashErrorKind::Other);
        }
        failed.set(lasts.get() == Some(0));
        lasts.set(lasts.get().and_then(|left| left.checked_sub(1)));
        let mut random = fastrand::Rng::with_seed(seed.get());
        for (index, cell) in self.bytes.borrow_mut()[offset..][..length].iter_mut().enumerate() {
            let reached = match (failed.get(), seed.get() % 3) {
                (true, 0) => 0,
                (true, 1) => random.u8(..),
                _ => 0xFF,
            };
            *cell = (wanted(index, *cell) & reached) | (*cell & !reached);
        }
        if failed.get() { Err(NorFlashErrorKind::Other) } else { Ok(()) }
    }
}

impl ErrorType for Partition {
    type Error = NorFlashErrorKind;
}

impl blocking::ReadNorFlash for Partition {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.copy_from_slice(&self.bytes.borrow()[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.bytes.borrow().len()
    }
}

impl blocking::NorFlash for Partition {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = PAGE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        blocking::check_erase(self, from, to)?;
        self.power.erases.update(|erases| erases + (to - from) / PAGE as u32);
        self.change(from as usize, (to - from) as usize, |_, _| 0xFF)
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        blocking::check_write(self, offset, bytes.len())?;
        self.change(offset as usize, bytes.len(), |index, old| old & bytes[index])
    }
}

impl ReadNorFlash for Partition {
    const READ_SIZE: usize = 1;

    async fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        blocking::ReadNorFlash::read(self, offset, bytes)
    }

    fn capacity(&self) -> usize {
        blocking::ReadNorFlash::capacity(self)
    }
}

impl NorFlash for Partition {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = PAGE;

    async fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        blocking::NorFlash::erase(self, from, to)
    }

    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        blocking::NorFlash::write(self, offset, bytes)
    }
}
