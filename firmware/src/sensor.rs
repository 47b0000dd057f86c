//! What the sampler needs of a motion sensor.

use plumbline_core::sample::Sample;

/// The nominal rate. The core takes any, since each sample carries its time.
pub const RATE_HZ: u32 = 52;

/// The device queues 32 raw samples, of which 7 may be left over from the last read.
pub type Samples = heapless::Vec<Sample, 24>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// [`Sensor::wait`] ends once `batch` samples are waiting.
    Measure { batch: u8, gyro: bool },
    /// No samples. [`Sensor::wait`] ends when the patch is moved.
    WakeOnMotion,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SensorError {
    /// It does not answer, or answers what it cannot have meant.
    Silent,
    /// It gives one value again and again.
    Stuck,
}

/// How a read went.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Delivery {
    /// Samples are missing before these.
    pub lost: bool,
    /// More are waiting than there was room for.
    pub more: bool,
}

/// The sampler drops any call that takes too long, and then switches the sensor off.
#[expect(async_fn_in_trait, reason = "a patch has one thread, so its futures need not be Send")]
pub trait Sensor {
    /// Powers the sensor up. It does nothing until it is given a mode.
    async fn switch_on(&mut self) -> Result<(), SensorError>;

    fn switch_off(&mut self);

    /// Samples that are waiting survive a change of `batch`, and no other.
    async fn set_mode(&mut self, mode: Mode) -> Result<(), SensorError>;

    /// Waits for what the mode says. It is often dropped and called again, which must lose nothing.
    async fn wait(&mut self) -> Result<(), SensorError>;

    /// Fills the empty `samples` with the oldest that are waiting, if any. Their times are the clock's.
    async fn read(&mut self, samples: &mut Samples) -> Result<Delivery, SensorError>;

    /// In [`Mode::WakeOnMotion`], checks that the sensor is still watching, and tells what it saw.
    async fn has_moved(&mut self) -> Result<bool, SensorError>;
}
