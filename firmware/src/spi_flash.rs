//! The P25Q16H flash, which is in deep power-down except during a call.
//!
//! It is driven as plain SPI. That needs no alignment and no quad-enable bit, and unlike the nRF52840's
//! QSPI block it lets every wait have a limit, so a chip that is dead or still asleep is an error and
//! not a hang. At 8 MHz it is still many times as fast as the radio.

use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::{Operation, SpiDevice};
use embedded_storage_async::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use plumbline_core::storage::FLASH_BYTES;

const PROGRAM: u8 = 0x02;
const READ: u8 = 0x03;
const READ_STATUS: u8 = 0x05;
const WRITE_ENABLE: u8 = 0x06;
const ERASE_SECTOR: u8 = 0x20;
const READ_IDENTITY: u8 = 0x9F;
const WAKE: u8 = 0xAB;
const POWER_DOWN: u8 = 0xB9;

const BUSY: u8 = 0x01;
const WRITE_ENABLED: u8 = 0x02;
/// The last byte of a JEDEC identity is the size as a power of two. Any maker's chip takes these commands.
const TWO_MEGABYTES: u8 = 0x15;

/// A program command wraps round within a page.
const PAGE_BYTES: u32 = 256;
const WAKE_US: u32 = 8;
const POWER_DOWN_US: u32 = 3;
const POLL_US: u32 = 500;
/// Half a second, which is many times the longest erase.
const MAX_POLLS: u32 = 1000;

type Outcome<T = ()> = Result<T, NorFlashErrorKind>;
const FAILED: NorFlashErrorKind = NorFlashErrorKind::Other;

pub struct SpiFlash<S, D> {
    spi: S,
    delay: D,
}

impl<S: SpiDevice, D: DelayNs> SpiFlash<S, D> {
    /// Takes the chip as a reset left it: awake, asleep or busy.
    pub async fn open(spi: S, delay: D) -> Outcome<Self> {
        let mut flash = Self { spi, delay };
        let mut identity = [0; 3];
        flash.awake(async |flash| flash.ask(&[READ_IDENTITY], &mut identity).await).await?;
        if identity[2] == TWO_MEGABYTES { Ok(flash) } else { Err(FAILED) }
    }

    async fn awake(&mut self, work: impl AsyncFnOnce(&mut Self) -> Outcome) -> Outcome {
        self.tell(&[WAKE]).await?;
        self.delay.delay_us(WAKE_US).await;
        self.wait_until_idle().await?;
        let outcome = work(self).await;
        self.tell(&[POWER_DOWN]).await?;
        self.delay.delay_us(POWER_DOWN_US).await;
        outcome
    }

    async fn tell(&mut self, command: &[u8]) -> Outcome {
        self.spi.write(command).await.map_err(|_| FAILED)
    }

    async fn ask(&mut self, command: &[u8], answer: &mut [u8]) -> Outcome {
        self.spi
            .transaction(&mut [Operation::Write(command), Operation::Read(answer)])
            .await
            .map_err(|_| FAILED)
    }

    async fn status(&mut self) -> Outcome<u8> {
        let mut status = [0];
        self.ask(&[READ_STATUS], &mut status).await.map(|()| status[0])
    }

    async fn wait_until_idle(&mut self) -> Outcome {
        for _ in 0..MAX_POLLS {
            if self.status().await? & BUSY == 0 {
                return Ok(());
            }
            self.delay.delay_us(POLL_US).await;
        }
        Err(FAILED)
    }

    /// Programs or erases, and returns only once the chip has finished.
    async fn change(&mut self, command: u8, address: u32, bytes: &[u8]) -> Outcome {
        self.tell(&[WRITE_ENABLE]).await?;
        // A chip that is not there can read as all zeros, which would pass for "done".
        if self.status().await? & WRITE_ENABLED == 0 {
            return Err(FAILED);
        }
        let operations = &mut [Operation::Write(&at(command, address)), Operation::Write(bytes)];
        let used = if bytes.is_empty() { 1 } else { 2 };
        self.spi.transaction(&mut operations[..used]).await.map_err(|_| FAILED)?;
        self.wait_until_idle().await
    }
}

fn at(command: u8, address: u32) -> [u8; 4] {
    let [_, high, middle, low] = address.to_be_bytes();
    [command, high, middle, low]
}

fn check_bounds(offset: u32, length: usize) -> Outcome {
    let fits = FLASH_BYTES.checked_sub(offset).is_some_and(|room| length <= room as usize);
    if fits { Ok(()) } else { Err(NorFlashErrorKind::OutOfBounds) }
}

impl<S, D> ErrorType for SpiFlash<S, D> {
    type Error = NorFlashErrorKind;
}

impl<S: SpiDevice, D: DelayNs> ReadNorFlash for SpiFlash<S, D> {
    /// The chip takes single bytes. The stored formats are laid out for words.
    const READ_SIZE: usize = 4;

    async fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Outcome {
        check_bounds(offset, bytes.len())?;
        if bytes.is_empty() {
            return Ok(());
        }
        self.awake(async |flash| flash.ask(&at(READ, offset), bytes).await).await
    }

    fn capacity(&self) -> usize {
        FLASH_BYTES as usize
    }
}

impl<S: SpiDevice, D: DelayNs> NorFlash for SpiFlash<S, D> {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = 4096;

    async fn erase(&mut self, from: u32, to: u32) -> Outcome {
        check_bounds(to, 0)?;
        if !((from | to) as usize).is_multiple_of(Self::ERASE_SIZE) {
            return Err(NorFlashErrorKind::NotAligned);
        }
        for sector in (from..to).step_by(Self::ERASE_SIZE) {
            self.awake(async |flash| flash.change(ERASE_SECTOR, sector, &[]).await).await?;
        }
        Ok(())
    }

    async fn write(&mut self, mut offset: u32, mut bytes: &[u8]) -> Outcome {
        check_bounds(offset, bytes.len())?;
        while !bytes.is_empty() {
            let (piece, rest) = bytes.split_at(bytes.len().min((PAGE_BYTES - offset % PAGE_BYTES) as usize));
            self.awake(async |flash| flash.change(PROGRAM, offset, piece).await).await?;
            (offset, bytes) = (offset + piece.len() as u32, rest);
        }
        Ok(())
    }
}
