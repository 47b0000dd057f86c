//! Plain words for a patch's health, for the window and for `doctor`.

use plumbline_core::health::{Fault, ResetReason};

/// A name for scripts, and words for people.
pub fn reset_reason(reason: ResetReason) -> (&'static str, &'static str) {
    match reason {
        ResetReason::PowerOn => ("power_on", "power came on"),
        ResetReason::Button => ("button", "the reset button was pressed"),
        ResetReason::Requested => ("requested", "it restarted for an update or a reset"),
        ResetReason::Watchdog => ("watchdog", "it hung and restarted itself"),
        ResetReason::Crash => ("crash", "it crashed and restarted itself"),
        _ => ("unknown", "the cause is not known"),
    }
}

/// A name for scripts, and words for people.
pub fn fault(fault: Fault) -> (&'static str, &'static str) {
    match fault {
        Fault::SensorStuck => ("sensor_stuck", "The sensor stuck and was reset"),
        Fault::SensorSilent => ("sensor_silent", "The sensor stopped answering and was reset"),
        Fault::SamplesLost => ("samples_lost", "A few moments of movement were missed"),
        Fault::Storage => ("storage", "Its memory failed to save something"),
        Fault::Watchdog => ("watchdog", "It hung and restarted itself"),
        Fault::Crash => ("crash", "It crashed and restarted itself"),
        Fault::MotorCutOff => ("motor_cut_off", "The motor was stopped for running too long"),
        Fault::Radio => ("radio", "Its Bluetooth had an error"),
        Fault::UpdateRefused => ("update_refused", "A damaged or unsigned update was refused"),
        Fault::UpdateRolledBack => {
            ("update_rolled_back", "An update failed, and the old firmware was put back")
        }
        _ => ("other", "A fault that this app is too old to name"),
    }
}
