//! The LSM6DS3TR-C's registers, and the values that the patch gives them. `docs/firmware.md` has the sources.

pub const ADDRESS: u8 = 0x6A;

/// The low byte of the watermark, in words. Its high bits stay 0.
pub const FIFO_CTRL1: u8 = 0x06;

pub const FIFO_CTRL3: u8 = 0x08;
pub const ACCEL_IN_FIFO: u8 = 0b001;
pub const GYRO_IN_FIFO: u8 = 0b001 << 3;

pub const FIFO_CTRL5: u8 = 0x0A;
/// Also empties the FIFO.
pub const FIFO_BYPASS: u8 = 0;
pub const FIFO_CONTINUOUS_52_HZ: u8 = 0b0011 << 3 | 0b110;

pub const INT1_CTRL: u8 = 0x0D;
pub const INT1_WATERMARK: u8 = 1 << 3;

pub const WHO_AM_I: u8 = 0x0F;
pub const IDENTITY: u8 = 0x6A;

pub const CTRL1_XL: u8 = 0x10;
pub const ACCEL_52_HZ_8_G: u8 = 0b0011 << 4 | 0b11 << 2;
/// The wake-up threshold is in 64ths of the range, so the narrowest range is the most sensitive.
pub const ACCEL_12_5_HZ_2_G: u8 = 0b0001 << 4;
pub const G_PER_COUNT: f32 = 0.244e-3;
pub const G_PER_COUNT_AT_2_G: f32 = 0.061e-3;

pub const CTRL2_G: u8 = 0x11;
pub const GYRO_52_HZ_2000_DPS: u8 = 0b0011 << 4 | 0b11 << 2;
pub const DPS_PER_COUNT: f32 = 70e-3;

pub const CTRL3_C: u8 = 0x12;
pub const SOFTWARE_RESET: u8 = 1;
pub const AUTO_INCREMENT: u8 = 1 << 2;
pub const BLOCK_UPDATE: u8 = 1 << 6;

pub const CTRL6_C: u8 = 0x15;
pub const ACCEL_LOW_POWER: u8 = 1 << 4;

pub const CTRL7_G: u8 = 0x16;
pub const GYRO_LOW_POWER: u8 = 1 << 7;

/// Reading it clears a latched wake-up.
pub const WAKE_UP_SRC: u8 = 0x1B;
pub const WOKEN: u8 = 1 << 3;

/// The first of the six bytes of the latest acceleration.
pub const OUTX_L_XL: u8 = 0x28;

/// The first of four: two bytes of count and flags, then two of the place in the pattern.
pub const FIFO_STATUS1: u8 = 0x3A;
pub const FIFO_WORDS: u16 = 0x07FF;
/// Full with the next sample, or already overrun.
pub const FIFO_FULL: u16 = 0b11 << 13;
pub const FIFO_AT_WATERMARK: u16 = 1 << 15;
pub const FIFO_PATTERN: u16 = 0x03FF;

/// A long read goes round this byte and the next.
pub const FIFO_DATA_OUT_L: u8 = 0x3E;

pub const TAP_CFG: u8 = 0x58;
pub const LATCHED_INTERRUPTS: u8 = 1 << 7 | 1;

pub const WAKE_UP_THS: u8 = 0x5B;
/// Half the change from one sample to the next, so 62 mg in 80 ms: a turn of 4 degrees, or a nudge.
pub const WAKE_AT_31_MG: u8 = 1;

pub const MD1_CFG: u8 = 0x5E;
pub const INT1_WAKE_UP: u8 = 1 << 5;
