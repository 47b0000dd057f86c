//! The real tasks on models of the hardware, with the app's end of the link in place of the radio.

pub mod chip;
pub mod clock;
pub mod flash;
pub mod parts;
pub mod wearer;
pub mod wires;

use std::cell::{Cell, RefCell};

use embassy_futures::select::{Either, select, select5};
use plumbline_core::device::{Device, Identity, NoUpdates, Store};
use plumbline_core::health::{Fault, ResetReason};
use plumbline_core::live::Live;
use plumbline_core::protocol::{
    Joiner, LogChunk, MAX_PACKET, RawSample, Report, Request, Splitter, Streams, UNASKED,
};
use plumbline_core::reading::Reading;
use plumbline_firmware::clock::Clock;
use plumbline_firmware::imu::Lsm6ds3;
use plumbline_firmware::sensor::Sensor;
use plumbline_firmware::shared::Shared;
use plumbline_firmware::watchdog::Heartbeats;
use plumbline_firmware::{battery, motor, sampler, watchdog};

use self::clock::VirtualClock;
use self::flash::Flash;
use self::parts::{Divider, LipoCell, Motor};
use self::wires::Wires;

pub const SERIAL: u64 = 9;
pub const LIVE: Streams = Streams { live: true, raw: false, gyro: false };
pub const RAW: Streams = Streams { live: false, raw: true, gyro: false };

pub struct Rig {
    pub clock: VirtualClock,
    pub shared: Shared<Flash>,
    pub heartbeats: Heartbeats,
    pub flash: Flash,
    pub imu: Wires,
    pub motor: Motor,
    pub cell: LipoCell,
    pub watchdog_fed_ms: Cell<u64>,
    /// Each with the time at which it was sent.
    pub lives: RefCell<Vec<(u64, Live)>>,
    pub raw: RefCell<Vec<RawSample>>,
    pub packets: Cell<u64>,
    pub packet_bytes: Cell<u64>,
}

impl Rig {
    /// Mounts the flash and starts the device. `log_id` is what a board would draw at random.
    pub async fn boot(clock: &VirtualClock, flash: &Flash, log_id: u32, reset_reason: ResetReason) -> Self {
        let store = Store::mount(flash.clone(), log_id).await.unwrap();
        let identity = Identity { serial: SERIAL, firmware: "test", reset_reason };
        Self {
            clock: clock.clone(),
            shared: Shared::new(Device::boot(store, identity).await.unwrap()),
            heartbeats: Heartbeats::new(),
            flash: flash.clone(),
            imu: Wires::new(clock),
            motor: Motor::new(clock),
            cell: LipoCell { millivolts: 3840.into(), charging: false.into(), measurements: 0.into() },
            watchdog_fed_ms: 0.into(),
            lives: RefCell::default(),
            raw: RefCell::default(),
            packets: 0.into(),
            packet_bytes: 0.into(),
        }
    }

    /// A new patch that has been calibrated.
    pub fn new() -> Self {
        let clock = VirtualClock::default();
        clock.run(async {
            let rig = Self::boot(&clock, &Flash::new(0), 1, ResetReason::PowerOn).await;
            let calibration = wearer::calibration(20.0).to_bytes().into_iter().collect();
            rig.ask(Request::SetCalibration { calibration }).await;
            rig
        })
    }

    /// Runs every task until `script` ends.
    pub fn run<T>(&self, script: impl Future<Output = T>) -> T {
        self.clock.run(self.beside_tasks(self.driver(), script))
    }

    pub fn driver(&self) -> impl Sensor + use<> {
        Lsm6ds3::new(self.imu.clone(), self.imu.clone(), self.imu.clone(), self.clock.clone())
    }

    pub async fn beside_tasks<T>(&self, sensor: impl Sensor, script: impl Future<Output = T>) -> T {
        let (shared, clock, heartbeats) = (&self.shared, &self.clock, &self.heartbeats);
        let tasks = select5(
            sampler::run(shared, sensor, clock.clone(), heartbeats),
            motor::run(shared, &self.motor, clock.clone(), heartbeats),
            battery::run(shared, Divider(&self.cell, &self.motor), clock.clone()),
            watchdog::run(|| self.watchdog_fed_ms.set(clock.now_ms()), heartbeats, clock.clone()),
            async {
                loop {
                    shared.fed.wait().await;
                    self.collect(&mut *shared.device.lock().await).await;
                }
            },
        );
        match select(script, tasks).await {
            Either::First(outcome) => outcome,
            Either::Second(_) => unreachable!("the tasks never end"),
        }
    }

    /// Takes every packet. Keeps what is streamed, and returns the answers.
    async fn collect(&self, device: &mut Device<Flash>) -> Vec<Report> {
        let (mut joiner, mut answers) = (Joiner::default(), Vec::new());
        while let Some(packet) = device.poll_packet(self.clock.now_ms(), MAX_PACKET).await {
            self.packets.set(self.packets.get() + 1);
            self.packet_bytes.set(self.packet_bytes.get() + packet.len() as u64);
            match joiner.push(&packet).map(|message| Report::decode(message).unwrap()) {
                Some((UNASKED, Report::Live { live })) => {
                    self.lives.borrow_mut().push((self.clock.now_ms(), live))
                }
                Some((UNASKED, Report::Raw { samples, .. })) => self.raw.borrow_mut().extend(samples),
                answer => answers.extend(answer.map(|(_, report)| report)),
            }
        }
        answers
    }

    pub async fn ask(&self, request: Request) -> Vec<Report> {
        let mut device = self.shared.device.lock().await;
        for packet in Splitter::new(&request.encode(1), MAX_PACKET) {
            device.handle_packet(&packet, &mut NoUpdates).await;
        }
        if let Some(buzz) = device.poll_buzz() {
            self.shared.buzz.signal(buzz);
        }
        self.shared.asked.signal(());
        let answers = self.collect(&mut device).await;
        assert!(!matches!(answers[..], [] | [Report::Refused { .. }]), "{request:?} got {answers:?}");
        answers
    }

    pub async fn stream(&self, streams: Streams) {
        self.ask(Request::Stream { streams }).await;
    }

    pub async fn disconnect(&self) {
        self.shared.device.lock().await.handle_disconnect();
        self.shared.asked.signal(());
    }

    /// The log from a record to its end, in at least one chunk.
    pub async fn log_from(&self, mut from: u32) -> Vec<LogChunk> {
        let mut chunks = Vec::<LogChunk>::new();
        while chunks.last().is_none_or(|chunk| from < chunk.end) {
            for report in self.ask(Request::ReadLog { from, max_chunks: 32 }).await {
                let Report::Log { chunk } = report else { panic!("{report:?}") };
                from = chunk.next();
                chunks.push(chunk);
            }
        }
        chunks
    }

    pub async fn wait_s(&self, seconds: u64) {
        self.clock.sleep_ms(seconds * 1000).await;
    }

    pub async fn reading(&self) -> Reading {
        self.shared.device.lock().await.patch().reading()
    }

    pub async fn faults(&self) -> Vec<(Fault, u32)> {
        self.shared.device.lock().await.health().faults.iter().collect()
    }

    pub fn live(&self) -> Live {
        self.lives.borrow().last().unwrap().1
    }

    pub fn longest_silence_ms(&self) -> u64 {
        let times: Vec<_> =
            self.lives.borrow().iter().map(|live| live.0).chain([self.clock.now_ms()]).collect();
        times.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap()
    }
}
