//! The firmware's `Device` on a flash made of memory. It catches up with the clock whenever it is used.

use std::cell::RefCell;
use std::rc::Rc;

use futures::executor::block_on;
use plumbline_core::buzz::Buzz;
use plumbline_core::calibration::Step;
use plumbline_core::device::{Device, Identity, NoUpdates, Store};
use plumbline_core::health::ResetReason;
use plumbline_core::live::Battery;
use plumbline_core::sample::Sample;
use plumbline_core::storage::{FLASH_BYTES, MemoryFlash, STATE, StorageError};
use tokio::time::Instant;

use super::body::Body;

pub type Flash = MemoryFlash<Vec<u8>>;
type StateSaved = Box<dyn FnMut(&[u8])>;

const SERIAL: u64 = 0x0DE0;
/// The pretend battery starts here, and loses a percent in this many milliseconds.
const BATTERY: (u64, u64) = (82, 4 * 3600 * 1000);

pub fn blank_flash() -> Flash {
    MemoryFlash(vec![0xFF; FLASH_BYTES as usize])
}

pub fn mount(flash: Flash) -> Result<Store<Flash>, StorageError> {
    block_on(Store::mount(flash, fastrand::u32(..)))
}

fn boot(flash: Flash, reset_reason: ResetReason) -> Result<Device<Flash>, StorageError> {
    let identity = Identity { serial: SERIAL, firmware: env!("CARGO_PKG_VERSION"), reset_reason };
    block_on(Device::boot(mount(flash)?, identity))
}

/// A handle on a virtual patch. Its clones share it.
#[derive(Clone)]
pub struct VirtualPatch(Rc<RefCell<Machine>>);

struct Machine {
    name: String,
    device: Device<Flash>,
    body: Box<dyn Body>,
    started: Instant,
    speed: f64,
    /// The body's time at which the patch last booted.
    booted_ms: u64,
    /// Counts connections and restarts, so that an old connection can tell that it is dead.
    link: u32,
    last_buzz: Option<Buzz>,
    on_state_saved: Option<StateSaved>,
}

impl VirtualPatch {
    /// Boots a patch whose time runs at `speed` times the pace of tokio's clock.
    pub fn new(
        name: &str,
        flash: Flash,
        body: impl Body + 'static,
        speed: f64,
    ) -> Result<Self, StorageError> {
        Ok(Self(Rc::new(RefCell::new(Machine {
            name: name.to_owned(),
            device: boot(flash, ResetReason::PowerOn)?,
            body: Box::new(body),
            started: Instant::now(),
            speed,
            booted_ms: 0,
            link: 0,
            last_buzz: None,
            on_state_saved: None,
        }))))
    }

    pub fn name(&self) -> String {
        self.0.borrow().name.clone()
    }

    /// How far the body's time has come.
    pub fn elapsed_ms(&self) -> u64 {
        self.0.borrow().elapsed_ms()
    }

    /// What the motor last did, if it has run since this was last asked.
    pub fn take_buzz(&self) -> Option<Buzz> {
        let mut machine = self.0.borrow_mut();
        machine.catch_up();
        machine.last_buzz.take()
    }

    pub fn is_gyro_on(&self) -> bool {
        self.0.borrow().device.streams().gyro
    }

    /// A copy of the flash as it is now.
    pub fn flash(&self) -> Flash {
        self.0.borrow().device.store().flash().clone()
    }

    /// Cuts the power and boots again from the flash alone.
    pub fn restart(&self) -> Result<(), StorageError> {
        let mut machine = self.0.borrow_mut();
        machine.catch_up();
        machine.restart(ResetReason::PowerOn)
    }

    /// Calls `saved` with the settings part of the flash whenever a request or a lesson has changed it.
    pub(super) fn on_state_saved(&self, saved: impl FnMut(&[u8]) + 'static) {
        self.0.borrow_mut().on_state_saved = Some(Box::new(saved));
    }

    /// Drops any link, and returns the number of a new one.
    pub(super) fn new_link(&self) -> u32 {
        let mut machine = self.0.borrow_mut();
        machine.device.handle_disconnect();
        machine.restart_if_ordered();
        machine.link += 1;
        machine.link
    }

    pub(super) fn link(&self) -> u32 {
        self.0.borrow().link
    }

    pub(super) fn write(&self, packet: &[u8]) {
        let machine = &mut *self.0.borrow_mut();
        machine.catch_up();
        let state_before = machine.on_state_saved.is_some().then(|| state_of(&machine.device).to_vec());
        let step_before = machine.device.patch().step_progress();
        let teaching_before = machine.device.patch().teaching();
        block_on(machine.device.handle_packet(packet, &mut NoUpdates));
        if let Some(teaching) = machine.device.patch().teaching().filter(|&now| Some(now) != teaching_before)
        {
            machine.body.demonstrate(teaching.event);
        }
        let step = machine.device.patch().step_progress();
        if step != step_before {
            machine.body.prompt(step);
        }
        if let Some(saved) = &mut machine.on_state_saved
            && state_before.as_deref() != Some(state_of(&machine.device))
        {
            saved(state_of(&machine.device));
        }
    }

    pub(super) fn read(&self, max_packet: usize) -> Option<Vec<u8>> {
        let mut machine = self.0.borrow_mut();
        machine.catch_up();
        // The radio keeps real time, so that a slow replay does not seem to have lost its link.
        let radio_ms = machine.started.elapsed().as_millis() as u64;
        let packet = block_on(machine.device.poll_packet(radio_ms, max_packet));
        if packet.is_none() {
            machine.restart_if_ordered();
        }
        packet.map(|packet| packet.to_vec())
    }
}

fn state_of(device: &Device<Flash>) -> &[u8] {
    &device.store().flash().0[..STATE.end as usize]
}

impl Machine {
    fn restart_if_ordered(&mut self) {
        if self.device.wants_restart()
            && let Err(error) = self.restart(ResetReason::Requested)
        {
            tracing::warn!(%error, "the virtual patch could not restart");
        }
    }

    fn restart(&mut self, reason: ResetReason) -> Result<(), StorageError> {
        self.device = boot(self.device.store().flash().clone(), reason)?;
        self.booted_ms = self.elapsed_ms();
        self.link += 1;
        if let Some(saved) = &mut self.on_state_saved {
            saved(state_of(&self.device));
        }
        Ok(())
    }

    fn elapsed_ms(&self) -> u64 {
        (self.started.elapsed().as_secs_f64() * self.speed * 1000.0) as u64
    }

    fn catch_up(&mut self) {
        let now_ms = self.elapsed_ms();
        let step_before = self.device.patch().step_progress();
        let tailoring_before = self.device.patch().tailoring().clone();
        let gyro = self.device.streams().gyro;
        self.body.switch_gyro(gyro);
        block_on(async {
            while let Some(sample) = self.body.sample_until(now_ms) {
                let time_ms = sample.time_ms.saturating_sub(self.booted_ms);
                self.device
                    .handle_sample(&Sample { time_ms, gyro_dps: sample.gyro_dps.filter(|_| gyro), ..sample })
                    .await;
            }
            self.device.handle_time(now_ms - self.booted_ms).await;
        });
        // A realigning and a lesson save their results with no request to prompt it.
        let realigned = step_before.is_some_and(|it| it.step == Step::Realign && it.state.is_running())
            && !self.device.patch().step_progress().is_some_and(|it| it.state.is_running());
        if (realigned || tailoring_before != *self.device.patch().tailoring())
            && let Some(saved) = &mut self.on_state_saved
        {
            saved(state_of(&self.device));
        }
        self.last_buzz = self.device.poll_buzz().or(self.last_buzz);
        let percent = BATTERY.0.saturating_sub(now_ms / BATTERY.1) as u8;
        self.device.handle_battery(Battery { percent, charging: false });
    }
}
