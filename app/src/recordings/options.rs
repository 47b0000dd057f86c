//! What a caller can ask of a recording besides time and acceleration.

use std::sync::Arc;

/// Told how many more bytes of the file have been read.
pub type OnRead = Arc<dyn Fn(u64) + Send + Sync>;

/// Columns cost time to parse, so each is read only on request, and only if the file has it.
#[derive(Clone, Default)]
pub struct Options {
    pub gyroscope: bool,
    pub magnetometer: bool,
    /// The column named `label`.
    pub label: bool,
    pub on_read: Option<OnRead>,
}

impl Options {
    pub fn every_sensor(on_read: Option<OnRead>) -> Self {
        Self { gyroscope: true, magnetometer: true, label: false, on_read }
    }
}
