use futures::executor::block_on;
use plumbline_core::calibration::{Calibration, Calibrator, Placement, Step};
use plumbline_core::device::{Device, Identity, NoUpdates, Store};
use plumbline_core::health::ResetReason;
use plumbline_core::log::{Content, Minute, Record};
use plumbline_core::protocol::{Joiner, MIN_PACKET, Report, Request, Splitter};
use plumbline_core::reading::Activity;
use plumbline_core::sample::Sample;
use plumbline_core::storage::{FLASH_BYTES, MemoryFlash};
use proptest::test_runner::{Config, RngSeed};

pub type Flash = MemoryFlash<Vec<u8>>;

pub const IDENTITY: Identity = Identity { serial: 9, firmware: "test", reset_reason: ResetReason::PowerOn };

pub fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn mount(flash: Flash) -> Store<Flash> {
    block_on(Store::mount(flash, 77)).unwrap()
}

pub fn blank_store() -> Store<Flash> {
    mount(MemoryFlash(vec![0xFF; FLASH_BYTES as usize]))
}

/// A still trunk tilted forward, with breathing and a little sensor noise.
pub fn tilted(time_ms: u64, tilt_deg: f32) -> Sample {
    let noise = |salt: u64| ((time_ms + salt).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as f32 / 64_000.0;
    let breath_deg = 0.1 * ((time_ms % 4000) as f32 / 4000.0 * std::f32::consts::TAU).sin();
    let (sin, cos) = (tilt_deg + breath_deg).to_radians().sin_cos();
    Sample::new(time_ms, [noise(1), cos + noise(2), -sin + noise(3)])
}

/// Upright is a tilt of 0, and the wearer's own slouch is 20 degrees forward.
pub fn calibration() -> Calibration {
    let mut calibrator = Calibrator::new();
    for (step, tilt_deg) in [(Step::SitTall, 0.0), (Step::LeanBack, -25.0), (Step::Slouch, 20.0)] {
        calibrator.start_in_pose(step);
        (0..400).for_each(|index| calibrator.handle_sample(&tilted(index * 20, tilt_deg)));
        calibrator.end_of_input();
    }
    calibrator.finish(Placement::UpperBack).unwrap()
}

/// A minute with more in it than most: three states, a slouch, a buzz and steps.
pub fn busy_minute() -> Minute {
    let mut minute = Minute::default();
    for activity in [Activity::Sitting, Activity::Standing, Activity::Walking] {
        minute.activity_s[activity as usize] = 20;
    }
    (minute.good_s, minute.poor_s, minute.steps) = (25, 15, 37);
    (minute.slouches, minute.buzzes, minute.answered) = (1, 1, 1);
    minute
}

/// A device and the app's end of its link, at the smallest MTU.
pub struct Bench {
    pub device: Device<Flash>,
    pub now_ms: u64,
    joiner: Joiner,
}

impl Bench {
    pub fn new(store: Store<Flash>) -> Self {
        Self {
            device: block_on(Device::boot(store, IDENTITY)).unwrap(),
            now_ms: 0,
            joiner: Joiner::default(),
        }
    }

    pub fn restarted(self) -> Self {
        Self::new(mount(self.device.into_store().into_flash()))
    }

    pub fn hold(&mut self, seconds: u64, tilt_deg: f32) -> Vec<Report> {
        let mut reports = Vec::new();
        for _ in 0..seconds * 50 {
            self.now_ms += 20;
            block_on(self.device.handle_sample(&tilted(self.now_ms, tilt_deg)));
            reports.extend(self.reports());
        }
        reports
    }

    pub fn send(&mut self, message: &[u8]) -> Vec<Report> {
        Splitter::new(message, MIN_PACKET)
            .for_each(|packet| block_on(self.device.handle_packet(&packet, &mut NoUpdates)));
        self.reports()
    }

    pub fn ask(&mut self, request: Request) -> Vec<Report> {
        self.send(&request.encode(1))
    }

    fn reports(&mut self) -> Vec<Report> {
        let mut reports = Vec::new();
        while let Some(packet) = block_on(self.device.poll_packet(self.now_ms, MIN_PACKET)) {
            assert!(packet.len() <= MIN_PACKET);
            reports.extend(self.joiner.push(&packet).map(|message| Report::decode(message).unwrap().1));
        }
        reports
    }

    pub fn log_from(&mut self, from: u32) -> Vec<(u32, Record)> {
        self.read(from, |from| Request::ReadLog { from, max_chunks: 32 })
    }

    pub fn read(&mut self, mut from: u32, request: fn(u32) -> Request) -> Vec<(u32, Record)> {
        let mut records = Vec::new();
        loop {
            for report in self.ask(request(from)) {
                let Report::Log { chunk } = report else { continue };
                records.extend(
                    chunk.records().map(|(number, bytes)| (number, Record::from_bytes(bytes).unwrap())),
                );
                from = chunk.next();
                if from >= chunk.end {
                    return records;
                }
            }
        }
    }

    pub fn minutes(&mut self) -> Vec<Minute> {
        let minute = |(_, record): (u32, Record)| {
            if let Content::Minute(minute) = record.content { Some(minute) } else { None }
        };
        self.log_from(0).into_iter().filter_map(minute).collect()
    }
}
