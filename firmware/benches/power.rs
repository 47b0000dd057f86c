//! Estimates the battery's life: published and assumed currents, times what the real tasks do on the models.
//!
//! `docs/power.md` gives the source of each figure.

#[path = "../tests/tasks/rig/mod.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod rig;

use std::process::ExitCode;

use embedded_hal::digital::OutputPin;
use embedded_hal_async::digital::Wait;
use embedded_hal_async::i2c::I2c;
use plumbline_core::protocol::Request;
use plumbline_core::sample::Sample;
use plumbline_firmware::clock::Clock;
use plumbline_firmware::radio::timing::{
    FAST_ADVERTISING_FOR_MS, FAST_ADVERTISING_INTERVAL_US, Pace, RELAXED, SLOW_ADVERTISING_INTERVAL_US,
};
use plumbline_firmware::sensor::{Delivery, Mode, Samples, Sensor, SensorError};

use self::rig::clock::VirtualClock;
use self::rig::wearer::Motion;
use self::rig::wires::{BUS_BYTE_US, Wires};
use self::rig::{LIVE, Rig};

const TARGET_DAYS: f64 = 14.0;
const CELL_MAH: f64 = 100.0;
const BUZZES_A_DAY: f64 = 50.0;
const DISCONNECTIONS_A_DAY: f64 = 10.0;
const DAY_S: f64 = 86_400.0;
/// Each of the three stretches stands for eight hours.
const STRETCH_S: u64 = 600;

// Published.
const PROCESSOR_UA: f64 = 3300.0;
const RADIO_UA: f64 = 6400.0;
/// The whole board asleep, with its regulator, charger and flash.
const BOARD_ASLEEP_UA: f64 = 5.4;
const DIVIDER_UA: f64 = 4.2 / 1.51;

// Assumed.
const INSTRUCTION_UC: f64 = PROCESSOR_UA * 1.5 / 64e6;
const CORE_INSTRUCTIONS_A_SAMPLE: f64 = 320_000.0 / 52.0;
const WAKE_UP_UC: f64 = 2000.0 * INSTRUCTION_UC;
const BUS_UA: f64 = 2000.0;
const FLASH_WRITE_UC: f64 = 5000.0 * 0.003;
const FLASH_ERASE_UC: f64 = 5000.0 * 0.020;
const ADC_UC: f64 = 1500.0 * 0.001;
/// Starting the crystal, and the controller's own work.
const RADIO_START_UC: f64 = 3.0;
const CONNECTION_EVENT_UC: f64 = RADIO_START_UC + RADIO_UA * 0.0006;
const ADVERTISEMENT_UC: f64 = RADIO_START_UC + RADIO_UA * 3.0 * 0.0007;
const PACKET_UC: f64 = 20_000.0 * INSTRUCTION_UC + 21.0 * AIR_BYTE_UC;
const AIR_BYTE_UC: f64 = RADIO_UA * 8e-6;
/// 80 mA at 3 V, on the 3.3 V rail.
const MOTOR_UA: f64 = 88_000.0;
const SELF_DISCHARGE_UA: f64 = CELL_MAH * 1000.0 * 0.05 / (30.0 * 24.0);
const CELL_PROTECTION_UA: f64 = 3.0;

#[derive(Clone, Copy, PartialEq)]
enum Stretch {
    Connected,
    Alone,
    OffBody,
}

const COUNTS: [&str; 9] = [
    "sensor, uC",
    "samples",
    "wake-ups",
    "I2C bytes",
    "flash writes",
    "flash erases",
    "battery readings",
    "packets",
    "packet bytes",
];
type Counts = [f64; COUNTS.len()];

fn counts(rig: &Rig) -> Counts {
    let (chip, flash) = (rig.imu.chip(), rig.flash.cells());
    [
        chip.charge_uc,
        chip.samples_read as f64,
        (rig.clock.wake_ups() + chip.interrupts) as f64,
        chip.bus_bytes as f64,
        flash.writes as f64,
        flash.erases.iter().sum::<u32>().into(),
        rig.cell.measurements.get() as f64,
        rig.packets.get() as f64,
        rig.packet_bytes.get() as f64,
    ]
}

/// What happens each second of a stretch, once the patch has settled into it.
fn measure<S: Sensor>(stretch: Stretch, sensor: impl Fn(&Rig) -> S) -> Counts {
    let rig = Rig::new();
    rig.imu.chip().motion = if stretch == Stretch::OffBody { Motion::OnDesk } else { Motion::Restless };
    rig.clock.run(rig.beside_tasks(sensor(&rig), async {
        if stretch == Stretch::Connected {
            rig.stream(LIVE).await;
        }
        // The patch takes minutes to be sure that it is off the body.
        rig.wait_s(if stretch == Stretch::OffBody { 600 } else { 10 }).await;
        let before = counts(&rig);
        for minute in 0..STRETCH_S / 60 {
            rig.wait_s(60).await;
            if stretch == Stretch::Connected {
                rig.log_from(minute as u32).await;
            }
        }
        assert_eq!(rig.faults().await, []);
        let after = counts(&rig);
        std::array::from_fn(|index| (after[index] - before[index]) / STRETCH_S as f64)
    }))
}

/// The seconds at full duty that one buzz amounts to, with the default settings.
fn buzz_s() -> f64 {
    let rig = Rig::new();
    rig.run(async {
        rig.ask(Request::TestBuzz).await;
        rig.wait_s(5).await;
    });
    let changes = rig.motor.changes.take();
    changes.windows(2).map(|pair| (pair[1].0 - pair[0].0) as f64 * f64::from(pair[0].1) / 1e6).sum()
}

/// The mean current over a day, part by part.
fn budget_ua(stretches: &[Counts; 3], buzz_s: f64, pace: Pace) -> [(&'static str, f64); 12] {
    let [sensor_uc, samples, wake_ups, bus_bytes, writes, erases, readings, packets, packet_bytes] =
        std::array::from_fn(|index| stretches.iter().map(|counts| counts[index]).sum::<f64>() / 3.0);
    let intervals = 1000.0 / f64::from(pace.min_interval_ms) / 3.0;
    let events = intervals.min(intervals / f64::from(pace.latency + 1) + packets);
    let fast_share = DISCONNECTIONS_A_DAY * FAST_ADVERTISING_FOR_MS as f64 / 1000.0 / DAY_S;
    let advertisements = 2.0 / 3.0 * 1e6 / f64::from(SLOW_ADVERTISING_INTERVAL_US)
        + fast_share * 1e6 / f64::from(FAST_ADVERTISING_INTERVAL_US);
    [
        ("Sensor", sensor_uc),
        ("I2C", bus_bytes * BUS_BYTE_US / 1e6 * BUS_UA),
        ("Core", samples * CORE_INSTRUCTIONS_A_SAMPLE * INSTRUCTION_UC),
        ("Wake-ups", wake_ups * WAKE_UP_UC),
        ("Connection", events * CONNECTION_EVENT_UC + packets * PACKET_UC + packet_bytes * AIR_BYTE_UC),
        ("Advertising", advertisements * ADVERTISEMENT_UC),
        ("Motor", BUZZES_A_DAY * buzz_s * MOTOR_UA / DAY_S),
        ("Flash at work", writes * FLASH_WRITE_UC + erases * FLASH_ERASE_UC),
        ("Board asleep", BOARD_ASLEEP_UA),
        ("Divider and ADC", DIVIDER_UA + readings * ADC_UC),
        ("Self-discharge", SELF_DISCHARGE_UA),
        ("Cell protection", CELL_PROTECTION_UA),
    ]
}

fn total_ua(budget: &[(&str, f64)]) -> f64 {
    budget.iter().map(|(_, ua)| ua).sum()
}

fn days(budget: &[(&str, f64)]) -> f64 {
    CELL_MAH * 1000.0 / total_ua(budget) / 24.0
}

/// The baseline: both sensors in their default power mode, each sample read as it comes, and no deep sleep.
struct EachSample(Wires, VirtualClock);

impl Sensor for EachSample {
    async fn switch_on(&mut self) -> Result<(), SensorError> {
        let Ok(()) = self.0.set_high();
        self.1.sleep_ms(40).await;
        for pair in [[0x10, 0x3C], [0x11, 0x3C], [0x0D, 0x01]] {
            self.0.write(0x6A, &pair).await.unwrap();
        }
        Ok(())
    }

    fn switch_off(&mut self) {
        let Ok(()) = self.0.set_low();
    }

    async fn set_mode(&mut self, _mode: Mode) -> Result<(), SensorError> {
        Ok(())
    }

    async fn wait(&mut self) -> Result<(), SensorError> {
        let Ok(()) = self.0.wait_for_high().await;
        Ok(())
    }

    async fn read(&mut self, samples: &mut Samples) -> Result<Delivery, SensorError> {
        let mut words = [[0; 2]; 6];
        self.0.write_read(0x6A, &[0x22], words.as_flattened_mut()).await.unwrap();
        let accel_g = [3, 4, 5].map(|word| f32::from(i16::from_le_bytes(words[word])) * 0.244e-3);
        samples.extend([Sample::new(self.1.now_ms(), accel_g)]);
        Ok(Delivery::default())
    }

    async fn has_moved(&mut self) -> Result<bool, SensorError> {
        Ok(true)
    }
}

fn main() -> ExitCode {
    let day = [Stretch::Connected, Stretch::Alone, Stretch::OffBody];
    let ours = day.map(|stretch| measure(stretch, Rig::driver));
    let theirs = day.map(|stretch| measure(stretch, |rig| EachSample(rig.imu.clone(), rig.clock.clone())));
    let buzz_s = buzz_s();

    println!("{:<18}{:>10}{:>10}{:>10}", "Each second", "Connected", "Alone", "Off body");
    for (index, name) in COUNTS.iter().enumerate() {
        let [connected, alone, off_body] = ours.map(|counts| counts[index]);
        println!("{name:<18}{connected:>10.3}{alone:>10.3}{off_body:>10.3}");
    }
    println!("A buzz is {buzz_s:.2} s at full duty.\n");

    let [budget, baseline] = [&ours, &theirs].map(|stretches| budget_ua(stretches, buzz_s, RELAXED));
    println!("{:<18}{:>10}{:>10}", "Mean current, uA", "Plumbline", "Baseline");
    let totals =
        [("Total", total_ua(&budget), total_ua(&baseline)), ("Days", days(&budget), days(&baseline))];
    let parts = budget.iter().zip(baseline).map(|(&(name, ours), (_, theirs))| (name, ours, theirs));
    for (name, ours, theirs) in parts.chain(totals) {
        println!("{name:<18}{ours:>10.1}{theirs:>10.1}");
    }
    let hurried = budget_ua(&ours, buzz_s, Pace { min_interval_ms: 15, max_interval_ms: 15, latency: 0 });
    println!("\nWith a computer that insists on a 15 ms interval: {:.1} days.", days(&hurried));

    let met = days(&budget) >= TARGET_DAYS;
    let verdict = if met { "met" } else { "MISSED" };
    println!(
        "An estimate, not a measurement: {:.1} days. Target of {TARGET_DAYS}: {verdict}.",
        days(&budget)
    );
    if met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
