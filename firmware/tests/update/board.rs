//! A patch with the real bootloader, updater and `Device`, which the app's real client can reach.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use async_trait::async_trait;
use embassy_boot::{BootLoader, BootLoaderConfig};
use plumbline::history::History;
use plumbline::link::{Client, Connection, Found, LinkError, Radio};
use plumbline::sync::Syncer;
use plumbline::update::{Package, Upload};
use plumbline::virtual_patch::{Flash, blank_flash, mount};
use plumbline_core::device::{Device, Identity};
use plumbline_core::health::{Fault, ResetReason};
use plumbline_core::log::{Content, Minute};
use plumbline_core::protocol::MAX_PACKET;
use plumbline_firmware::shared::Shared;
use plumbline_firmware::update::{self, FailedTrial, Updates};
use plumbline_image::SigningKey;

use crate::flash::{PAGE, Partition, Power};

pub const SLOT_BYTES: usize = 3 * PAGE;
const MINUTES_LOGGED: u32 = 40;

/// Each ends within a piece and within a word.
pub fn old_image() -> Vec<u8> {
    image(1, SLOT_BYTES - 1001)
}

pub fn new_image() -> Vec<u8> {
    image(2, SLOT_BYTES - 7)
}

pub fn image(seed: u64, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

pub fn package_of(bytes: &[u8]) -> Result<Package, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Package::open(file.path()).map_err(|error| error.to_string())
}

pub struct Board {
    pub key: SigningKey,
    pub power: Rc<Power>,
    pub running: Rc<Running>,
    pub max_packet: usize,
    /// Every so many packets from the patch vanish.
    pub loses_every: usize,
    /// Active, DFU and state.
    partitions: [Partition; 3],
}

pub struct Running {
    pub shared: Shared<Flash>,
    pub updates: Updates<Partition, Partition>,
    stopped: Cell<bool>,
}

impl Running {
    async fn start(storage: Flash, [_, dfu, state]: [Partition; 3], key: &SigningKey) -> Rc<Self> {
        let identity = Identity { serial: 1, firmware: "test", reset_reason: ResetReason::PowerOn };
        let shared = Shared::new(Device::boot(mount(storage).unwrap(), identity).await.unwrap());
        Rc::new(Self { shared, updates: Updates::new(dfu, state, key.public()), stopped: Cell::new(false) })
    }
}

/// The chip's flash and the storage.
pub struct Snapshot([Vec<u8>; 3], Flash);

impl Board {
    /// Runs the old image, and has some history.
    pub async fn new() -> Self {
        let (key, power) = (SigningKey::generate().unwrap(), Rc::default());
        let partitions = [3, 4, 1].map(|pages| Partition::new(pages, &power));
        partitions[0].bytes.borrow_mut()[..old_image().len()].copy_from_slice(&old_image());
        let mut store = mount(blank_flash()).unwrap();
        let mut minute = Minute::default();
        minute.steps = 1;
        for index in 0..MINUTES_LOGGED {
            store.append(index * 60, Content::Minute(minute)).await.unwrap();
        }
        let running = Running::start(store.into_flash(), partitions.clone(), &key).await;
        Self { key, power, running, max_packet: MAX_PACKET, loses_every: usize::MAX, partitions }
    }

    pub async fn snapshot(&self) -> Snapshot {
        let storage = self.running.shared.device.lock().await.store().flash().clone();
        Snapshot(self.partitions.each_ref().map(|partition| partition.bytes.borrow().clone()), storage)
    }

    pub async fn restore(&mut self, snapshot: &Snapshot) {
        for (partition, bytes) in self.partitions.iter().zip(&snapshot.0) {
            partition.bytes.replace(bytes.clone());
        }
        self.running = Running::start(snapshot.1.clone(), self.partitions.clone(), &self.key).await;
    }

    /// Resets, and runs the bootloader. Tells whether the power lasted until the firmware started.
    pub async fn reset(&mut self) -> bool {
        self.running.stopped.set(true);
        self.power.failed.set(false);
        let [active, dfu, state] = self.partitions.clone();
        let prepared =
            BootLoader::new(BootLoaderConfig { active, dfu, state }).prepare_boot(&mut [0; PAGE / 2]);
        self.restore(&self.snapshot().await).await;
        prepared.is_ok()
    }

    pub async fn settle(&self, works: bool) -> Result<(), FailedTrial> {
        update::settle(&self.running.updates, &self.running.shared, async { works }).await
    }

    pub async fn restart_and_work(&mut self) {
        assert!(self.reset().await);
        self.settle(true).await.unwrap();
    }

    pub fn runs(&self, image: &[u8]) -> bool {
        self.partitions[0].bytes.borrow().starts_with(image)
    }

    pub async fn faults(&self, fault: Fault) -> u32 {
        self.running.shared.device.lock().await.health().faults.of(fault)
    }

    pub async fn connect(&mut self) -> Client {
        self.running.shared.device.lock().await.handle_disconnect();
        Client::connect(self, "").await.unwrap()
    }

    pub fn signed(&self, image: &[u8]) -> Package {
        package_of(&self.key.update_file("new", image).unwrap()).unwrap()
    }

    pub async fn upload(&mut self, package: Package) -> Result<(), LinkError> {
        let (mut upload, mut client) = (Upload::new(package), self.connect().await);
        while !upload.step(&mut client).await?.finished {}
        Ok(())
    }

    pub async fn assert_runs_with_history(&mut self, image: &[u8]) {
        assert!(self.runs(image), "another image runs");
        let history = History::in_memory().unwrap();
        assert_eq!(Syncer::run(&mut self.connect().await, &history, |_| {}).await.unwrap(), MINUTES_LOGGED);
    }
}

#[async_trait(?Send)]
impl Radio for Board {
    async fn scan(&mut self, _duration: Duration) -> Result<Vec<Found>, LinkError> {
        Ok(Vec::new())
    }

    async fn connect(&mut self, _address: &str) -> Result<Box<dyn Connection>, LinkError> {
        let Self { max_packet, loses_every, .. } = *self;
        Ok(Box::new(Link { patch: self.running.clone(), max_packet, loses_every, packets: 0 }))
    }
}

struct Link {
    patch: Rc<Running>,
    max_packet: usize,
    loses_every: usize,
    packets: usize,
}

#[async_trait(?Send)]
impl Connection for Link {
    fn max_packet(&self) -> usize {
        self.max_packet
    }

    async fn send(&mut self, packet: &[u8]) -> Result<(), LinkError> {
        if self.patch.stopped.get() {
            return Err(LinkError::Lost);
        }
        self.patch.shared.device.lock().await.handle_packet(packet, &mut &self.patch.updates).await;
        Ok(())
    }

    async fn receive(&mut self) -> Result<Vec<u8>, LinkError> {
        loop {
            let packet = self.patch.shared.device.lock().await.poll_packet(0, self.max_packet).await;
            let Some(packet) = packet else { return std::future::pending().await };
            self.packets += 1;
            if !self.packets.is_multiple_of(self.loses_every) {
                return Ok(packet.to_vec());
            }
        }
    }

    async fn close(&mut self) {}
}
