//! One flash, and the patch that starts on it time after time.

use std::cell::Cell;
use std::rc::Rc;

use embassy_futures::select::{Either, select};
use plumbline_core::health::{Fault, ResetReason};
use plumbline_core::log::ClockReading;
use plumbline_core::protocol::Request;
use plumbline_core::storage::{FLASH_BYTES, LOG, SECTOR_BYTES, STATE};
use plumbline_firmware::clock::Clock;

use super::ledger::{Ledger, Values};
use crate::rig::clock::VirtualClock;
use crate::rig::flash::Flash;
use crate::rig::{Rig, SERIAL, wearer};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Job {
    /// Be worn until the sampler has logged a minute.
    Wear,
    SetClock,
    Settings,
    Calibration,
    Bonds,
    Fault,
    /// Save until the map has to copy what is live out of its oldest sector.
    Collect,
    FactoryReset,
}

/// What the power failed in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cut {
    Minute,
    ClockRecord,
    SectorOpening,
    /// Opening a sector that held the oldest records.
    RingWrap,
    Settings,
    Calibration,
    Bonds,
    FaultCounts,
    Collection,
    ResetOrder,
    /// A start that was carrying out a factory reset.
    Wipe,
    /// Any other start, which writes only to repair what a cut left.
    Recovery,
}

pub struct Life {
    flash: Flash,
    random: fastrand::Rng,
    ledger: Ledger,
    calibrations: Vec<Vec<u8>>,
    starts: u32,
    /// `None` while starting.
    job: Option<Job>,
    /// The job has closed a sector of the map.
    collecting: Rc<Cell<bool>>,
    /// The map just before a collection, to come back to.
    full_map: Option<(Vec<u8>, Ledger)>,
}

impl Life {
    pub fn new(seed: u64) -> Self {
        Self {
            flash: Flash::new(seed),
            random: fastrand::Rng::with_seed(seed),
            ledger: Ledger::default(),
            calibrations: [18.0, 20.0, 24.0].map(|deg| wearer::calibration(deg).to_bytes().to_vec()).into(),
            starts: 0,
            job: None,
            collecting: Rc::default(),
            full_map: None,
        }
    }

    /// Starts the patch, checks it, and does jobs until the power fails.
    pub fn until_cut(&mut self, jobs: &[Job]) -> Cut {
        loop {
            let (clock, flash) = (VirtualClock::default(), self.flash.clone());
            self.light_fuse();
            let outcome = clock.run(select(flash.power_fails(), async {
                let rig = self.start(&clock, self.starts.is_multiple_of(250)).await;
                // Two batches before a minute ends, which is enough for it to count as worn.
                clock.skip_ms(58_200);
                rig.beside_tasks(rig.driver(), self.work(&rig, jobs)).await;
            }));
            if let Either::First(address) = outcome {
                return self.name(address);
            }
        }
    }

    pub fn check_everything(&mut self) {
        let clock = VirtualClock::default();
        clock.run(self.start(&clock, true));
    }

    /// Has the power fail in some operation ahead.
    fn light_fuse(&mut self) {
        let sectors = FLASH_BYTES / SECTOR_BYTES;
        let mut left = match (self.ledger.reset_under_way, self.random.u8(..4)) {
            (true, 0) => self.random.u32(..sectors),
            // The last erases of the wipe, or what follows it.
            (true, 1 | 2) => sectors - 2 + self.random.u32(..20),
            (_, 1 | 2) => self.random.u32(..20),
            _ => self.random.u32(..4),
        };
        let flag = self.collecting.clone();
        self.flash.cells().fuse = Some(Box::new(move |address| {
            let closes = STATE.contains(&address) && (address + 4).is_multiple_of(SECTOR_BYTES);
            flag.set(flag.get() || closes);
            left = left.wrapping_sub(1);
            left == u32::MAX
        }));
    }

    async fn start(&mut self, clock: &VirtualClock, whole_log: bool) -> Rig {
        (self.job, self.starts) = (None, self.starts + 1);
        let rig = Rig::boot(clock, &self.flash, self.starts, ResetReason::PowerOn).await;
        self.ledger.check(&rig, whole_log).await;
        rig
    }

    /// Returns only if the patch has to restart.
    async fn work(&mut self, rig: &Rig, jobs: &[Job]) {
        let mut done = Vec::new();
        loop {
            let job = match *self.random.choice(jobs).unwrap() {
                // Nothing is logged without a calibration.
                Job::Wear if self.ledger.values.calibration.is_none() => Job::Calibration,
                // A second minute would take a minute's samples, and later faults are saved only in time.
                job @ (Job::Wear | Job::Fault) if done.contains(&job) => Job::SetClock,
                job => job,
            };
            self.job = Some(job);
            self.collecting.set(false);
            if !self.carry_out(rig, job).await {
                return;
            }
            if let Some(values) = self.ledger.changing_to.take() {
                self.ledger.values = values;
            }
            done.push(job);
        }
    }

    fn change(&mut self, change: impl FnOnce(&mut Values, &mut fastrand::Rng)) -> Values {
        let mut values = self.ledger.values.clone();
        change(&mut values, &mut self.random);
        self.ledger.changing_to.insert(values).clone()
    }

    /// Tells whether the patch can go on without a restart.
    async fn carry_out(&mut self, rig: &Rig, job: Job) -> bool {
        match job {
            Job::Wear => {
                rig.clock.sleep_ms(2000).await;
                assert_eq!(self.ledger.sync(rig).await, 1);
            }
            Job::SetClock => {
                let zone = "z".repeat(self.random.usize(..=48)).as_str().try_into().unwrap();
                let clock = ClockReading { utc_s: self.random.i64(..), utc_offset_s: 0, zone };
                rig.ask(Request::SetClock { clock }).await;
                assert_eq!(self.ledger.sync(rig).await, 1);
            }
            Job::Settings => {
                let new = self.change(|values, random| {
                    values.settings.pulse_ms = random.u16(100..=1000);
                    values.settings.delay_s = random.u16(5..=300);
                });
                rig.ask(Request::ChangeSettings { changes: new.settings.entries() }).await;
            }
            Job::Calibration => {
                let bytes = self.random.choice(&self.calibrations).unwrap().clone();
                self.change(|values, _| values.calibration = Some(bytes.clone()));
                rig.ask(Request::SetCalibration { calibration: bytes.into_iter().collect() }).await;
            }
            Job::Fault => {
                self.change(|values, _| values.faults.add(Fault::Radio));
                rig.shared.device.lock().await.handle_fault(Fault::Radio).await;
            }
            Job::Bonds => self.save_bonds(rig).await,
            Job::Collect => {
                self.save_bonds(rig).await;
                self.ledger.values = self.ledger.changing_to.take().unwrap();
                self.check_and_return_to_full_map().await;
                return false;
            }
            Job::FactoryReset => {
                self.ledger.reset_under_way = true;
                rig.ask(Request::FactoryReset { serial: SERIAL }).await;
                self.ledger.reset_confirmed = true;
                return false;
            }
        }
        true
    }

    async fn save_bonds(&mut self, rig: &Rig) {
        let new = self.change(|values, random| values.bonds = (0..236).map(|_| random.u8(..)).collect());
        rig.shared.device.lock().await.store_mut().save_bonds(&new.bonds).await.unwrap();
    }

    /// Saves each value once, then bonds until the next save must collect the sector with the others.
    pub fn fill_the_map(&mut self) {
        let clock = VirtualClock::default();
        clock.run(async {
            let rig = self.start(&clock, false).await;
            let mut jobs = [Job::Settings, Job::Calibration, Job::Fault].into_iter();
            while self.flash.cells().erases[0] == 0 {
                self.full_map =
                    Some((self.flash.cells().bytes[..LOG.start as usize].to_vec(), self.ledger.clone()));
                self.carry_out(&rig, jobs.next().unwrap_or(Job::Bonds)).await;
                self.ledger.values = self.ledger.changing_to.take().unwrap();
            }
            self.check_and_return_to_full_map().await;
        });
    }

    async fn check_and_return_to_full_map(&mut self) {
        self.start(&VirtualClock::default(), false).await;
        let (bytes, ledger) = self.full_map.as_ref().unwrap();
        self.flash.cells().bytes[..bytes.len()].copy_from_slice(bytes);
        self.ledger = ledger.clone();
    }

    fn name(&self, address: u32) -> Cut {
        let opening = LOG.contains(&address) && address.is_multiple_of(SECTOR_BYTES);
        let wrapped = self.flash.cells().log_moves > LOG.len() as u32 / SECTOR_BYTES;
        match self.job {
            None if self.ledger.reset_under_way => Cut::Wipe,
            None => Cut::Recovery,
            Some(Job::Wear | Job::SetClock) if opening && wrapped => Cut::RingWrap,
            Some(Job::Wear | Job::SetClock) if opening => Cut::SectorOpening,
            Some(Job::Wear) => Cut::Minute,
            Some(Job::SetClock) => Cut::ClockRecord,
            Some(Job::FactoryReset) => Cut::ResetOrder,
            Some(Job::Collect) => Cut::Collection,
            Some(_) if self.collecting.get() => Cut::Collection,
            Some(Job::Settings) => Cut::Settings,
            Some(Job::Calibration) => Cut::Calibration,
            Some(Job::Bonds) => Cut::Bonds,
            Some(Job::Fault) => Cut::FaultCounts,
        }
    }
}
