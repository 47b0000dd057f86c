//! What has gone wrong on a patch, counted so that it can be read in the field.

use serde::{Deserialize, Serialize};

use crate::byte_enum::byte_enum;

byte_enum! {
    /// Why the patch last started.
    #[derive(Default)]
    pub enum ResetReason else Unknown {
        #[default]
        Unknown = 0,
        /// Power came on, or came back after the battery was flat.
        PowerOn = 1,
        Button = 2,
        /// The firmware restarted itself, after an update or a factory reset.
        Requested = 3,
        Watchdog = 4,
        /// A panic or a processor fault.
        Crash = 5,
    }
}

byte_enum! {
    /// A kind of fault.
    pub enum Fault else Other {
        /// A fault from a newer version.
        Other = 0,
        /// The sensor gave one value again and again.
        SensorStuck = 1,
        /// The sensor stopped answering, or stopped giving samples.
        SensorSilent = 2,
        /// The sensor's buffer filled before it was read.
        SamplesLost = 3,
        Storage = 4,
        Watchdog = 5,
        Crash = 6,
        /// The motor reached its limit on time switched on.
        MotorCutOff = 7,
        Radio = 8,
        /// A firmware image was damaged or not signed with this patch's key.
        UpdateRefused = 9,
        /// A new firmware did not prove itself, and the old one was put back.
        UpdateRolledBack = 10,
    }
}

/// How often each kind of fault has happened since the last factory reset. Kinds that never have are left out.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
pub struct FaultCounts(heapless::Vec<(u8, u32), 32>);

impl FaultCounts {
    pub fn of(&self, fault: Fault) -> u32 {
        self.iter().filter(|&(kind, _)| kind == fault).fold(0, |sum, (_, count)| sum.saturating_add(count))
    }

    pub fn iter(&self) -> impl Iterator<Item = (Fault, u32)> {
        self.0.iter().map(|&(kind, count)| (kind.into(), count))
    }

    pub fn add(&mut self, fault: Fault) {
        match self.0.iter_mut().find(|(kind, _)| *kind == fault as u8) {
            Some((_, count)) => *count = count.saturating_add(1),
            // There is room for three times as many kinds as there are.
            None => drop(self.0.push((fault as u8, 1))),
        }
    }
}

/// The state of the patch itself.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
pub struct Health {
    pub reset_reason: ResetReason,
    pub uptime_s: u32,
    pub faults: FaultCounts,
}
