//! The LSM6DS3TR-C at the level of its registers, after its datasheet and ST's application note AN5130.
//!
//! It shares no constant with the driver, and panics at what those documents forbid.

use std::collections::VecDeque;

use super::wearer::{Motion, UPRIGHT};

const FIFO_CTRL1: usize = 0x06;
const FIFO_CTRL2: usize = 0x07;
const FIFO_CTRL3: usize = 0x08;
const FIFO_CTRL5: usize = 0x0A;
const INT1_CTRL: usize = 0x0D;
const CTRL1_XL: usize = 0x10;
const CTRL2_G: usize = 0x11;
const CTRL3_C: usize = 0x12;
const CTRL6_C: usize = 0x15;
const CTRL7_G: usize = 0x16;
const TAP_CFG: usize = 0x58;
const WAKE_UP_THS: usize = 0x5B;
const MD1_CFG: usize = 0x5E;

const FIFO_WORDS: usize = 2048;
const TURN_ON_US: u64 = 35_000;
const GYRO_TURN_ON_US: u64 = 70_000;
/// What a sample that the documents say to discard holds.
const UNSETTLED: i16 = -30_000;
pub const GYRO_DPS: [f32; 3] = [10.0, -200.0, 1500.0];

/// A way to fail. A power cycle ends it unless it is `Chip::permanent`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    Stuck,
    NoAcknowledge,
    BusHangs,
    /// Every read gives 0xFF, as from a bus with nothing on it.
    Garbage,
    InterruptLow,
    InterruptHigh,
}

pub struct Chip {
    pub motion: Motion,
    /// The real rate over the nominal one.
    pub rate_factor: f64,
    pub failure: Option<Failure>,
    pub permanent: bool,
    pub power_ups_us: Vec<u64>,
    pub bus_bytes: u64,
    pub interrupts: u64,
    pub samples_read: u64,
    pub charge_uc: f64,
    registers: [u8; 0x80],
    powered: bool,
    now_us: u64,
    next_sample_us: f64,
    gyro_from_us: u64,
    /// Gyroscope, then accelerometer.
    output: [i16; 6],
    data_ready: bool,
    previous_g: [f32; 3],
    woken: bool,
    fifo: VecDeque<i16>,
    fifo_fresh: bool,
    pattern: usize,
    overrun: bool,
    noise: fastrand::Rng,
}

impl Chip {
    pub fn new() -> Self {
        Self {
            motion: UPRIGHT,
            rate_factor: 1.0,
            failure: None,
            permanent: false,
            power_ups_us: Vec::new(),
            bus_bytes: 0,
            interrupts: 0,
            samples_read: 0,
            charge_uc: 0.0,
            registers: [0; _],
            powered: false,
            now_us: 0,
            next_sample_us: 0.0,
            gyro_from_us: 0,
            output: [0; 6],
            data_ready: false,
            previous_g: [0.0; 3],
            woken: false,
            fifo: VecDeque::new(),
            fifo_fresh: true,
            pattern: 0,
            overrun: false,
            noise: fastrand::Rng::with_seed(6),
        }
    }

    fn field(&self, register: usize, lowest_bit: u8, bits: u8) -> usize {
        usize::from(self.registers[register] >> lowest_bit) & ((1 << bits) - 1)
    }

    fn bit(&self, register: usize, bit: u8) -> bool {
        self.field(register, bit, 1) == 1
    }

    pub fn accel_hz(&self) -> f64 {
        [0.0, 12.5, 26.0, 52.0, 104.0][self.field(CTRL1_XL, 4, 4)]
    }

    pub fn gyro_is_on(&self) -> bool {
        self.field(CTRL2_G, 4, 4) != 0
    }

    /// Typical values from AN5130, table 7.
    pub fn current_ua(&self) -> f64 {
        let rate = self.field(CTRL1_XL, 4, 4);
        match (self.powered, self.gyro_is_on()) {
            (false, _) => 0.0,
            (true, true) if self.bit(CTRL7_G, 7) && self.bit(CTRL6_C, 4) && rate <= 3 => 290.0,
            (true, true) => 900.0,
            (true, false) if rate == 0 || self.bit(CTRL6_C, 4) => [3.0, 9.0, 14.0, 25.0, 44.0][rate],
            (true, false) => 150.0,
        }
    }

    pub fn set_power(&mut self, on: bool) {
        if on == std::mem::replace(&mut self.powered, on) {
            return;
        }
        self.reset();
        if on {
            self.power_ups_us.push(self.now_us);
        } else if !self.permanent {
            self.failure = None;
        }
    }

    /// Forgets every setting, as after a dip in the supply.
    pub fn reset(&mut self) {
        self.registers = [0; _];
        (self.registers[0x0F], self.registers[CTRL3_C]) = (0x6A, 0x04);
        (self.woken, self.data_ready, self.previous_g) = (false, false, [0.0; 3]);
        self.empty_fifo();
    }

    pub fn acknowledges(&self) -> bool {
        let started = self.power_ups_us.last().is_some_and(|up_us| self.now_us >= up_us + TURN_ON_US);
        self.powered && started && self.failure != Some(Failure::NoAcknowledge)
    }

    fn period_us(&self) -> f64 {
        1e6 / (self.accel_hz() * self.rate_factor)
    }

    pub fn run_until(&mut self, now_us: u64) {
        self.charge_uc += self.current_ua() * (now_us - self.now_us) as f64 / 1e6;
        self.now_us = now_us;
        while self.accel_hz() > 0.0 && self.next_sample_us <= now_us as f64 {
            self.measure(self.next_sample_us as u64);
            self.next_sample_us += self.period_us();
        }
    }

    fn measure(&mut self, time_us: u64) {
        let (range_g, mg_per_count) =
            [(2.0, 0.061), (16.0, 0.488), (4.0, 0.122), (8.0, 0.244)][self.field(CTRL1_XL, 2, 2)];
        let mdps_per_count = [8.75, 17.5, 35.0, 70.0][self.field(CTRL2_G, 2, 2)];
        let mut accel_g = self.motion.accel_g(time_us);
        let mut moved = false;
        for axis in 0..3 {
            // The datasheet's 2.4 mg RMS.
            accel_g[axis] += (self.noise.f32() - 0.5) * 0.0083;
            let slope_g = (accel_g[axis] - self.previous_g[axis]) / 2.0;
            moved |= slope_g.abs() > self.field(WAKE_UP_THS, 0, 6) as f32 * range_g / 64.0;
            if self.failure != Some(Failure::Stuck) {
                self.output[3 + axis] = (accel_g[axis] * 1000.0 / mg_per_count).round() as i16;
            }
            let gyro = (GYRO_DPS[axis] * 1000.0 / mdps_per_count).round() as i16;
            self.output[axis] =
                if self.gyro_is_on() && time_us >= self.gyro_from_us { gyro } else { UNSETTLED };
        }
        (self.previous_g, self.data_ready) = (accel_g, true);
        // The latch holds only while the interrupt is routed to a pin.
        let latched = self.woken && self.bit(TAP_CFG, 0) && self.bit(MD1_CFG, 5);
        self.woken = self.bit(TAP_CFG, 7) && (moved || latched);
        if self.fifo_is_on() {
            self.store();
        }
    }

    fn fifo_is_on(&self) -> bool {
        self.field(FIFO_CTRL5, 0, 3) != 0 && self.field(FIFO_CTRL5, 3, 4) != 0
    }

    fn stored_words(&self) -> std::ops::Range<usize> {
        let [accel, gyro] = [0, 3].map(|lowest_bit| self.field(FIFO_CTRL3, lowest_bit, 3));
        assert!(accel == 1 && gyro <= 1, "decimation is not modelled");
        3 - 3 * gyro..6
    }

    fn store(&mut self) {
        assert_eq!(self.field(FIFO_CTRL5, 0, 3), 0b110, "only continuous mode is modelled");
        assert_eq!(self.field(FIFO_CTRL5, 3, 4), self.field(CTRL1_XL, 4, 4), "the FIFO's rate differs");
        assert!(self.bit(CTRL3_C, 2) && self.bit(CTRL3_C, 6), "the FIFO needs IF_INC and BDU");
        let fresh = std::mem::take(&mut self.fifo_fresh);
        for word in self.stored_words() {
            if self.fifo.len() == FIFO_WORDS {
                self.drop_word();
                self.overrun = true;
            }
            self.fifo.push_back(if fresh { UNSETTLED } else { self.output[word] });
        }
    }

    /// Takes the oldest word, as a read does, or a glitch on the bus.
    pub fn drop_word(&mut self) {
        self.fifo.pop_front().expect("an empty FIFO must not be read");
        self.pattern = (self.pattern + 1) % self.stored_words().len();
        self.overrun = false;
    }

    fn empty_fifo(&mut self) {
        self.fifo.clear();
        (self.pattern, self.overrun, self.fifo_fresh) = (0, false, true);
    }

    fn watermark(&self) -> usize {
        self.field(FIFO_CTRL2, 0, 3) << 8 | self.field(FIFO_CTRL1, 0, 8)
    }

    pub fn int1(&self) -> bool {
        match self.failure {
            Some(Failure::InterruptLow) => false,
            Some(Failure::InterruptHigh) => true,
            _ => {
                (self.bit(INT1_CTRL, 3) && self.fifo.len() >= self.watermark())
                    || (self.bit(INT1_CTRL, 0) && self.data_ready)
                    || (self.bit(MD1_CFG, 5) && self.woken)
            }
        }
    }

    /// The soonest that INT1 could rise.
    pub fn next_change_us(&self) -> Option<u64> {
        let samples = if self.registers[INT1_CTRL] == 0x08 && self.fifo_is_on() {
            self.watermark().saturating_sub(self.fifo.len()).div_ceil(self.stored_words().len()).max(1)
        } else {
            1
        };
        (self.accel_hz() > 0.0)
            .then(|| (self.next_sample_us + (samples - 1) as f64 * self.period_us()) as u64 + 1)
    }

    /// The register that a transfer goes on to.
    pub fn after(&self, register: u8) -> u8 {
        match register {
            _ if !self.bit(CTRL3_C, 2) => register,
            0x3F => 0x3E,
            _ => register + 1,
        }
    }

    pub fn write(&mut self, register: u8, value: u8) {
        let register = usize::from(register);
        let writable = matches!(register, 0x06..=0x0B | 0x0D | 0x0E | 0x10..=0x1A | 0x58..=0x5F);
        assert!(writable, "register {register:#04x} is reserved or read-only");
        let changed = std::mem::replace(&mut self.registers[register], value) != value;
        if changed && matches!(register, CTRL1_XL | CTRL2_G | FIFO_CTRL3) {
            assert!(!self.fifo_is_on(), "rates and patterns change only in bypass mode");
        }
        match register {
            CTRL3_C if value & 1 == 1 => self.reset(),
            CTRL1_XL if changed => {
                (self.next_sample_us, self.previous_g) = (self.now_us as f64 + self.period_us(), [0.0; 3]);
            }
            CTRL2_G if changed => self.gyro_from_us = self.now_us + GYRO_TURN_ON_US,
            FIFO_CTRL5 if value & 0b111 == 0 => self.empty_fifo(),
            _ => {}
        }
    }

    pub fn read(&mut self, register: u8) -> u8 {
        let words = self.fifo.len();
        match register {
            _ if self.failure == Some(Failure::Garbage) => 0xFF,
            0x1B => u8::from(std::mem::take(&mut self.woken)) << 3,
            0x22..=0x2D => {
                self.samples_read += u64::from(std::mem::take(&mut self.data_ready));
                self.output[usize::from(register - 0x22) / 2].to_le_bytes()[usize::from(register % 2)]
            }
            // A count of 2048 reads as 0.
            0x3A => words as u8,
            0x3B => {
                let nearly_full = self.fifo_is_on() && words + self.stored_words().len() >= FIFO_WORDS;
                let flags = [words >= self.watermark(), self.overrun, nearly_full, words == 0];
                flags.iter().fold(0, |bits, &flag| bits << 1 | u8::from(flag)) << 4 | (words >> 8) as u8 & 7
            }
            0x3C => self.pattern as u8,
            0x3E | 0x3F => {
                let word = self.fifo.front().expect("an empty FIFO must not be read").to_le_bytes();
                if register == 0x3F {
                    self.drop_word();
                    self.samples_read += u64::from(self.pattern == 0);
                }
                word[usize::from(register % 2)]
            }
            _ => self.registers[usize::from(register)],
        }
    }
}
