//! One measurement from the motion sensor.

/// A measurement in the sensor's own axes, gravity included.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    /// Milliseconds since the patch booted, or since the recording began.
    pub time_ms: u64,
    pub accel_g: [f32; 3],
    /// Present only while the gyroscope is on. Recognition never reads it.
    pub gyro_dps: Option<[f32; 3]>,
}

impl Sample {
    /// A sample without the gyroscope.
    pub const fn new(time_ms: u64, accel_g: [f32; 3]) -> Self {
        Self { time_ms, accel_g, gyro_dps: None }
    }
}
