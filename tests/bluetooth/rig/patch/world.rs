//! What the checks can do to a patch, and see of it, other than by radio.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use plumbline_core::health::ResetReason;
use plumbline_core::live::Battery;

use super::tally::Tally;
use crate::rig::recording::Pose;

pub struct World {
    pub pose: Pose,
    pub battery: Battery,
    /// The patch takes these as it acts on them.
    pub reset: Option<ResetReason>,
    pub skip: Option<Duration>,
    /// The link drops once the patch has sent this many more packets.
    pub drop_after: Option<u32>,
    /// What the patch is told of the computer's MTU, in place of the truth.
    pub mtu: Option<u16>,
    pub boots: u32,
    /// It has advertised since it last started.
    pub on_air: bool,
    pub buzzes: u32,
    pub gyro_on: bool,
    /// It stays off from its next reset on.
    pub flat: bool,
    /// The next link is hidden from the firmware.
    pub hides_a_link: bool,
    pub sent: Tally,
    /// The image that the last accepted update left in the slot.
    pub installed: Vec<u8>,
}

#[derive(Clone)]
pub struct SharedWorld(Arc<Mutex<World>>);

impl SharedWorld {
    pub fn new(pose: Pose) -> Self {
        Self(Arc::new(Mutex::new(World {
            pose,
            battery: Battery { percent: 80, charging: false },
            reset: None,
            skip: None,
            drop_after: None,
            mtu: None,
            boots: 0,
            on_air: false,
            buzzes: 0,
            gyro_on: false,
            flat: false,
            hides_a_link: false,
            sent: Tally::default(),
            installed: Vec::new(),
        })))
    }

    pub fn get(&self) -> MutexGuard<'_, World> {
        self.0.lock().unwrap()
    }
}
