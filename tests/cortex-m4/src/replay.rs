//! Plays the part of the firmware and of the app around the core.

use core::fmt::{Arguments, Write};

use embassy_futures::block_on;
use plumbline_core::calibration::{Calibration, Placement, Step};
use plumbline_core::device::{Device, Identity, NoUpdates, Store};
use plumbline_core::health::ResetReason;
use plumbline_core::log::ClockReading;
use plumbline_core::patch::Patch;
use plumbline_core::protocol::{MAX_PACKET, Request, Splitter, Streams, VERSION};
use plumbline_core::reading::Reading;
use plumbline_core::sample::Sample;
use plumbline_core::settings::Settings;
use plumbline_core::storage::MemoryFlash;

use crate::cost::{Cost, Meter};
use crate::input::Input;

pub type Flash<'a> = MemoryFlash<&'a mut [u8]>;

const IDENTITY: Identity = Identity { serial: 1, firmware: "replay", reset_reason: ResetReason::PowerOn };
const FLASH_ROW_BYTES: usize = 32;

fn line(output: &mut impl Write, text: Arguments) {
    writeln!(output, "{text}").expect("the output takes every line");
}

fn write_reading(output: &mut impl Write, time_ms: u64, patch: &Patch) {
    let Reading { activity, quality, lean, off_good_deg, cadence_spm, sensor_fault, lying_side } =
        patch.reading();
    let lean = lean.map(|lean| [lean.tilt_deg, lean.side_deg].map(f32::to_bits));
    let (angles, steps) = ((lean, off_good_deg.to_bits()), patch.steps());
    line(
        output,
        format_args!(
            "reading {time_ms} {activity:?} {quality:?} {angles:x?} {cadence_spm} {steps} {sensor_fault} \
             {lying_side:?}"
        ),
    );
}

/// Meters every call into the device, and none of the writing of what comes out.
struct Rig<'a, M, W> {
    device: Device<Flash<'a>>,
    now_ms: u64,
    requests: u8,
    cost: Cost,
    meter: &'a mut M,
    output: &'a mut W,
}

impl<'a, M: Meter, W: Write> Rig<'a, M, W> {
    fn metered<T>(&mut self, work: impl AsyncFnOnce(&mut Device<Flash<'a>>) -> T) -> T {
        self.meter.start();
        let result = block_on(work(&mut self.device));
        self.cost.add(self.meter.stop());
        result
    }

    fn ask(&mut self, request: Request) {
        self.requests += 1;
        for packet in Splitter::new(&request.encode(self.requests), MAX_PACKET) {
            self.metered(async |device| device.handle_packet(&packet, &mut NoUpdates).await);
        }
        self.drain();
    }

    fn feed(&mut self, sample: &Sample) {
        self.now_ms = sample.time_ms;
        self.cost.begin_sample();
        self.metered(async |device| device.handle_sample(sample).await);
        write_reading(self.output, self.now_ms, self.device.patch());
        self.drain();
    }

    fn drain(&mut self) {
        let now_ms = self.now_ms;
        if let Some(buzz) = self.metered(async |device| device.poll_buzz()) {
            line(self.output, format_args!("buzz {now_ms} {buzz:?}"));
        }
        while let Some(packet) = self.metered(async |device| device.poll_packet(now_ms, MAX_PACKET).await) {
            line(self.output, format_args!("packet {now_ms} {packet:02x?}"));
        }
    }
}

/// A new patch meets the app, calibrates from the walk, streams its live state throughout, and syncs.
///
/// # Panics
/// If the walk gives no calibration, because an uncalibrated patch has far less to do.
#[inline(never)]
pub fn replay_device(
    input: &Input,
    flash: &mut [u8],
    meter: &mut impl Meter,
    output: &mut impl Write,
) -> (Cost, Calibration) {
    flash.fill(0xFF);
    let boot = async { Device::boot(Store::mount(MemoryFlash(flash), 1).await?, IDENTITY).await };
    let device = block_on(boot).expect("a blank flash mounts");
    let mut rig = Rig { device, now_ms: 0, requests: 0, cost: Cost::default(), meter, output };
    let clock = ClockReading { utc_s: 1_800_000_000, utc_offset_s: 0, zone: heapless::String::new() };
    rig.ask(Request::Hello { protocol: VERSION });
    rig.ask(Request::SetClock { clock });
    rig.ask(Request::Stream { streams: Streams { live: true, ..Streams::default() } });
    let mut instant = Settings::default();
    instant.delay_s = 0;
    rig.ask(Request::ChangeSettings { changes: instant.entries() });
    rig.ask(Request::StartStep { step: Step::Walk });
    for (index, sample) in input.samples().enumerate() {
        if index == input.walk_samples {
            rig.ask(Request::FinishCalibration { placement: Placement::LowerBack });
        }
        rig.feed(&sample);
    }
    rig.ask(Request::ReadLog { from: 0, max_chunks: u8::MAX });

    for (row, bytes) in rig.device.store().flash().0.chunks(FLASH_ROW_BYTES).enumerate() {
        if bytes != [0xFF; FLASH_ROW_BYTES] {
            line(rig.output, format_args!("flash {:x} {bytes:02x?}", row * FLASH_ROW_BYTES));
        }
    }
    (rig.cost, *rig.device.patch().calibration().expect("the walk gives a calibration"))
}

/// A device keeps its events and minutes to itself, so they are taken from a bare patch.
#[inline(never)]
pub fn replay_patch(input: &Input, calibration: Calibration, output: &mut impl Write) {
    let mut patch = Patch::new(Settings::default(), Some(calibration));
    for sample in input.samples() {
        patch.handle_sample(&sample);
        while let Some(event) = patch.poll_event() {
            line(output, format_args!("event {} {event:?}", sample.time_ms));
        }
        if let Some((start_s, minute)) = patch.poll_minute() {
            line(output, format_args!("minute {start_s} {minute:?}"));
        }
    }
}
