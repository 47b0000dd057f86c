//! What the patch has confirmed, kept apart from its flash.

use plumbline_core::health::FaultCounts;
use plumbline_core::protocol::LogChunk;
use plumbline_core::settings::Settings;
use plumbline_core::storage::{LOG, SECTOR_BYTES};

use crate::rig::Rig;

pub type Bonds = heapless::Vec<u8, 236>;

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Values {
    pub settings: Settings,
    pub calibration: Option<Vec<u8>>,
    pub bonds: Bonds,
    pub faults: FaultCounts,
}

impl Values {
    pub async fn of(rig: &Rig) -> Self {
        let mut device = rig.shared.device.lock().await;
        Self {
            settings: *device.patch().settings(),
            calibration: device.patch().calibration().map(|calibration| calibration.to_bytes().to_vec()),
            bonds: device.store_mut().bonds().await.unwrap(),
            faults: device.health().faults,
        }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Ledger {
    pub values: Values,
    /// What the values become if the change under way has reached the flash.
    pub changing_to: Option<Values>,
    pub reset_under_way: bool,
    pub reset_confirmed: bool,
    log_id: Option<u32>,
    /// By number: the bytes, and how often the log had moved to a new sector when they were first seen.
    records: Vec<(Vec<u8>, u32)>,
}

impl Ledger {
    pub fn end(&self) -> u32 {
        self.records.len() as u32
    }

    /// Checks a patch that has just started, and takes what it holds as confirmed.
    pub async fn check(&mut self, rig: &Rig, whole_log: bool) {
        let values = Values::of(rig).await;
        let from = if whole_log { 0 } else { self.end().saturating_sub(3) };
        let log = rig.log_from(from).await;
        let wiped = values == Values::default() && log[0].end == 0;
        assert!(wiped || !self.reset_confirmed, "a confirmed reset left {values:?}");
        let held_something = self.values != Values::default() || self.end() > 0;
        if self.reset_confirmed || (wiped && held_something && self.reset_under_way) {
            assert_ne!(Some(log[0].log_id), self.log_id);
            assert!(
                rig.flash.cells().bytes[LOG.start as usize..].chunks(4096).all(|bytes| bytes == [0xFF; 4096])
            );
            *self = Self::default();
            return;
        }
        let changed = self.changing_to.take().is_some_and(|new| new == values);
        assert!(changed || values == self.values, "{values:?}\nwas {:?}", self.values);
        (self.values, self.reset_under_way) = (values, false);
        let confirmed = self.end();
        self.take(rig, from, &log);
        assert!(self.end() <= confirmed + 1, "only the record being written can be new");
    }

    /// Reads on in the log, as an app does. Returns how many records were new.
    pub async fn sync(&mut self, rig: &Rig) -> u32 {
        let from = self.end();
        self.take(rig, from, &rig.log_from(from).await);
        self.end() - from
    }

    fn take(&mut self, rig: &Rig, from: u32, log: &[LogChunk]) {
        let moves = rig.flash.cells().log_moves;
        let mut next = log[0].first;
        if next > from {
            let age = moves - self.records[next as usize - 1].1;
            assert!(age >= LOG.len() as u32 / SECTOR_BYTES - 1, "record {} went before its turn", next - 1);
        }
        for chunk in log {
            for (number, bytes) in chunk.records() {
                assert_eq!((number, chunk.log_id), (next, *self.log_id.get_or_insert(chunk.log_id)));
                match self.records.get(number as usize) {
                    Some((confirmed, _)) => assert_eq!(bytes, confirmed, "record {number}"),
                    None => self.records.push((bytes.to_vec(), moves)),
                }
                next += 1;
            }
        }
        assert_eq!(next, self.end(), "the newest records are missing");
    }
}
