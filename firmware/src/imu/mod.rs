//! The LSM6DS3TR-C, read through its FIFO.

mod registers;
mod timeline;

use embedded_hal::digital::OutputPin;
use embedded_hal_async::digital::Wait;
use embedded_hal_async::i2c::I2c;
use plumbline_core::sample::Sample;

use self::registers::*;
use self::timeline::Timeline;
use crate::clock::Clock;
use crate::sensor::{Delivery, Mode, Samples, Sensor, SensorError};

/// The datasheet's turn-on time is 35 ms, and the board's supply takes 3 ms to rise.
const TURN_ON_MS: u64 = 40;
const RESET_MS: u64 = 2;
/// 70 ms, and a sample to discard.
const GYRO_START_MS: u64 = 90;
/// Two samples at 12.5 Hz. The first slope after a change of range would be taken for motion.
const SLOPE_SETTLES_MS: u64 = 200;
/// Noise is several counts, so a working sensor never repeats all three axes this often. It is less than
/// the core needs to form a first reading, so a sensor that starts up stuck is never believed.
const STUCK_REPEATS: u8 = 20;
/// An interrupt line that stays high would keep the processor awake until the cell was flat.
const STUCK_LINE_ALARMS: u8 = 8;
/// About 3 degrees. It catches a turn too slow for the interrupt.
const TURNED_G: f32 = 0.05;
const BUFFER_BYTES: usize = 24 * 12;

pub struct Lsm6ds3<B, I, P, C> {
    bus: B,
    interrupt: I,
    power: P,
    clock: C,
    mode: Option<Mode>,
    timeline: Timeline,
    /// The first sample after the FIFO starts is not valid.
    discard_next: bool,
    last_accel_g: [f32; 3],
    repeats: u8,
    /// Interrupts since the FIFO was last seen at its watermark.
    false_alarms: u8,
    /// Kept here so that the DMA of a read that was dropped has nothing else to overwrite.
    buffer: [u8; BUFFER_BYTES],
}

impl<B: I2c, I: Wait, P: OutputPin, C: Clock> Lsm6ds3<B, I, P, C> {
    /// `interrupt` is the sensor's INT1, and `power` supplies it while high.
    pub fn new(bus: B, interrupt: I, power: P, clock: C) -> Self {
        Self {
            bus,
            interrupt,
            power,
            clock,
            mode: None,
            timeline: Timeline::new(),
            discard_next: false,
            last_accel_g: [0.0; 3],
            repeats: 0,
            false_alarms: 0,
            buffer: [0; _],
        }
    }

    async fn write(&mut self, values: &[(u8, u8)]) -> Result<(), SensorError> {
        for &(register, value) in values {
            self.bus.write(ADDRESS, &[register, value]).await.map_err(|_| SensorError::Silent)?;
        }
        Ok(())
    }

    async fn fetch(&mut self, register: u8, length: usize) -> Result<&[u8], SensorError> {
        let bytes = &mut self.buffer[..length];
        self.bus.write_read(ADDRESS, &[register], bytes).await.map_err(|_| SensorError::Silent)?;
        Ok(bytes)
    }

    async fn expect(&mut self, register: u8, value: u8) -> Result<(), SensorError> {
        if self.fetch(register, 1).await? == [value] { Ok(()) } else { Err(SensorError::Silent) }
    }

    async fn restart_fifo(&mut self) -> Result<(), SensorError> {
        self.timeline.interrupt();
        self.discard_next = true;
        self.write(&[(FIFO_CTRL5, FIFO_BYPASS), (FIFO_CTRL5, FIFO_CONTINUOUS_52_HZ)]).await
    }

    async fn start_measuring(&mut self, gyro: bool) -> Result<(), SensorError> {
        self.write(&[(CTRL1_XL, ACCEL_52_HZ_8_G), (FIFO_CTRL3, ACCEL_IN_FIFO)]).await?;
        if gyro {
            self.write(&[(CTRL2_G, GYRO_52_HZ_2000_DPS), (FIFO_CTRL3, ACCEL_IN_FIFO | GYRO_IN_FIFO)]).await?;
            self.clock.sleep_ms(GYRO_START_MS).await;
        }
        self.restart_fifo().await?;
        self.write(&[(INT1_CTRL, INT1_WATERMARK)]).await
    }

    async fn start_watching(&mut self) -> Result<(), SensorError> {
        self.write(&[
            (CTRL1_XL, ACCEL_12_5_HZ_2_G),
            (WAKE_UP_THS, WAKE_AT_31_MG),
            (TAP_CFG, LATCHED_INTERRUPTS),
        ])
        .await?;
        self.clock.sleep_ms(SLOPE_SETTLES_MS).await;
        self.last_accel_g = self.resting_g().await?;
        self.fetch(WAKE_UP_SRC, 1).await?;
        self.write(&[(MD1_CFG, INT1_WAKE_UP)]).await
    }

    async fn resting_g(&mut self) -> Result<[f32; 3], SensorError> {
        let (vectors, _) = self.fetch(OUTX_L_XL, 6).await?.as_chunks();
        Ok(scaled(&vectors[0], G_PER_COUNT_AT_2_G))
    }

    /// Turns the first `count` frames in the buffer into samples.
    fn decode(&mut self, count: usize, gyro: bool, samples: &mut Samples) -> Result<(), SensorError> {
        let (vectors, _) = self.buffer.as_chunks::<6>();
        for frame in vectors.chunks_exact(1 + usize::from(gyro)).take(count) {
            let time_ms = self.timeline.next_ms();
            if core::mem::take(&mut self.discard_next) {
                continue;
            }
            // The gyroscope comes first in a frame.
            let accel_g = scaled(&frame[usize::from(gyro)], G_PER_COUNT);
            self.repeats = if accel_g == self.last_accel_g { self.repeats + 1 } else { 0 };
            self.last_accel_g = accel_g;
            if self.repeats >= STUCK_REPEATS {
                return Err(SensorError::Stuck);
            }
            let gyro_dps = gyro.then(|| scaled(&frame[0], DPS_PER_COUNT));
            samples.extend([Sample { time_ms, accel_g, gyro_dps }]);
        }
        Ok(())
    }
}

fn scaled(bytes: &[u8; 6], per_count: f32) -> [f32; 3] {
    [0, 2, 4].map(|at| f32::from(i16::from_le_bytes([bytes[at], bytes[at + 1]])) * per_count)
}

const fn frame_words(gyro: bool) -> u8 {
    if gyro { 6 } else { 3 }
}

impl<B: I2c, I: Wait, P: OutputPin, C: Clock> Sensor for Lsm6ds3<B, I, P, C> {
    async fn switch_on(&mut self) -> Result<(), SensorError> {
        (self.mode, self.repeats, self.false_alarms) = (None, 0, 0);
        self.power.set_high().map_err(|_| SensorError::Silent)?;
        self.clock.sleep_ms(TURN_ON_MS).await;
        self.expect(WHO_AM_I, IDENTITY).await?;
        // The sensor may have stayed powered through a restart of the processor.
        self.write(&[(CTRL3_C, SOFTWARE_RESET | AUTO_INCREMENT)]).await?;
        self.clock.sleep_ms(RESET_MS).await;
        self.write(&[
            (CTRL3_C, BLOCK_UPDATE | AUTO_INCREMENT),
            (CTRL6_C, ACCEL_LOW_POWER),
            (CTRL7_G, GYRO_LOW_POWER),
        ])
        .await
    }

    fn switch_off(&mut self) {
        self.mode = None;
        // If the pin fails, the software reset is all that is left.
        self.power.set_low().ok();
    }

    async fn set_mode(&mut self, mode: Mode) -> Result<(), SensorError> {
        let before = self.mode.replace(mode);
        if let Mode::Measure { batch, gyro } = mode {
            self.write(&[(FIFO_CTRL1, batch.max(1).saturating_mul(frame_words(gyro)))]).await?;
            if matches!(before, Some(Mode::Measure { gyro: had_gyro, .. }) if had_gyro == gyro) {
                return Ok(());
            }
        }
        self.write(&[(INT1_CTRL, 0), (MD1_CFG, 0), (TAP_CFG, 0), (FIFO_CTRL5, FIFO_BYPASS), (CTRL2_G, 0)])
            .await?;
        match mode {
            Mode::Measure { gyro, .. } => self.start_measuring(gyro).await,
            Mode::WakeOnMotion => self.start_watching().await,
        }
    }

    /// Both interrupts are levels, so none is missed between two waits.
    async fn wait(&mut self) -> Result<(), SensorError> {
        self.interrupt.wait_for_high().await.map_err(|_| SensorError::Silent)?;
        self.false_alarms = self.false_alarms.saturating_add(1);
        if self.false_alarms < STUCK_LINE_ALARMS { Ok(()) } else { Err(SensorError::Silent) }
    }

    async fn read(&mut self, samples: &mut Samples) -> Result<Delivery, SensorError> {
        let Some(Mode::Measure { gyro, .. }) = self.mode else { return Ok(Delivery::default()) };
        let frame_words = u16::from(frame_words(gyro));
        let status = self.fetch(FIFO_STATUS1, 4).await?;
        let [level, pattern] = [0, 2].map(|at| u16::from_le_bytes([status[at], status[at + 1]]));
        let (words, pattern) = (level & FIFO_WORDS, pattern & FIFO_PATTERN);
        if pattern >= frame_words {
            return Err(SensorError::Silent);
        }
        if level & FIFO_AT_WATERMARK != 0 {
            self.false_alarms = 0;
        }
        // A full FIFO overwrites words as they are read, which would mix up the axes.
        if level & FIFO_FULL != 0 {
            self.restart_fifo().await?;
            return Ok(Delivery { lost: true, more: false });
        }
        if pattern != 0 {
            let stray_words = words.min(frame_words - pattern);
            if stray_words > 0 {
                self.fetch(FIFO_DATA_OUT_L, usize::from(stray_words) * 2).await?;
            }
            return Ok(Delivery { lost: true, more: words > stray_words });
        }
        let waiting = words / frame_words;
        let count = usize::from(waiting).min(samples.capacity() - samples.len());
        if count > 0 {
            self.timeline.plan(self.clock.now_ms(), waiting);
            self.fetch(FIFO_DATA_OUT_L, count * usize::from(frame_words) * 2).await?;
            self.decode(count, gyro, samples)?;
        }
        Ok(Delivery { lost: false, more: usize::from(waiting) > count })
    }

    async fn has_moved(&mut self) -> Result<bool, SensorError> {
        // After a dip in its supply the sensor answers, but watches nothing.
        self.expect(CTRL1_XL, ACCEL_12_5_HZ_2_G).await?;
        let now_g = self.resting_g().await?;
        let turned = now_g.iter().zip(self.last_accel_g).any(|(now, before)| (now - before).abs() > TURNED_G);
        Ok(turned || self.fetch(WAKE_UP_SRC, 1).await?[0] & WOKEN != 0)
    }
}
