//! What a virtual patch is stuck to.

use plumbline_core::calibration::StepProgress;
use plumbline_core::reading::Event;
use plumbline_core::sample::Sample;

/// A source of samples, whose times start at 0 and run on through restarts of the patch.
pub trait Body {
    /// The next sample, unless it lies after `until_ms` or there are no more.
    fn sample_until(&mut self, until_ms: u64) -> Option<Sample>;

    /// A body may leave the gyroscope out while it is off.
    fn switch_gyro(&mut self, _on: bool) {}

    /// A step of a calibration has started, or with `None` the calibration has ended.
    fn prompt(&mut self, _progress: Option<StepProgress>) {}

    /// The patch has begun to wait for a sit-down or a stand-up.
    fn demonstrate(&mut self, _event: Event) {}
}
