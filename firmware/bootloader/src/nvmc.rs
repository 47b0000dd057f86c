//! The chip's own flash. It feeds the watchdog, as a swap takes longer than the watchdog waits.
//!
//! embassy-nrf has such a driver, but built beside the application it brings the application's clock
//! and interrupt handlers along.
#![expect(unsafe_code, reason = "flash is read and written as memory")]

use embedded_storage::nor_flash::{self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use nrf_pac::NVMC;
use nrf_pac::nvmc::vals::Wen;

use crate::watchdog;

pub const PAGE_BYTES: usize = 4096;

pub struct Nvmc;

fn allow(access: Wen) {
    NVMC.config().write(|config| config.set_wen(access));
    finish();
}

fn finish() {
    cortex_m::asm::dsb();
    while !NVMC.ready().read().ready() {}
    watchdog::feed();
}

impl ErrorType for Nvmc {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Nvmc {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        nor_flash::check_read(self, offset, bytes.len())?;
        for (address, byte) in (offset..).zip(bytes) {
            // SAFETY: the address is in flash, which is always mapped.
            *byte = unsafe { (address as *const u8).read_volatile() };
        }
        Ok(())
    }

    fn capacity(&self) -> usize {
        256 * PAGE_BYTES
    }
}

impl NorFlash for Nvmc {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = PAGE_BYTES;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        nor_flash::check_erase(self, from, to)?;
        allow(Wen::Een);
        for page in (from..to).step_by(PAGE_BYTES) {
            NVMC.erasepage().write_value(page);
            finish();
        }
        allow(Wen::Ren);
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        nor_flash::check_write(self, offset, bytes.len())?;
        allow(Wen::Wen);
        for (address, &word) in (offset..).step_by(Self::WRITE_SIZE).zip(bytes.as_chunks().0) {
            // SAFETY: the address is an aligned word of flash, in a partition that holds none of this program.
            unsafe { (address as *mut u32).write_volatile(u32::from_le_bytes(word)) };
            finish();
        }
        allow(Wen::Ren);
        Ok(())
    }
}
