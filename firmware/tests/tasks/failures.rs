//! C9: the sensor sticks, or stops answering.

use plumbline_core::health::Fault;
use plumbline_core::reading::{Activity, Quality};
use plumbline_firmware::clock::Clock;
use plumbline_firmware::sensor::{Delivery, Mode, Samples, Sensor, SensorError};
use plumbline_firmware::watchdog::FEED_MS;

use crate::rig::chip::{Chip, Failure};
use crate::rig::wearer::SLOUCHED;
use crate::rig::{LIVE, Rig};

const FAILURES: [(Failure, Fault); 6] = [
    (Failure::Stuck, Fault::SensorStuck),
    (Failure::NoAcknowledge, Fault::SensorSilent),
    (Failure::BusHangs, Fault::SensorSilent),
    (Failure::Garbage, Fault::SensorSilent),
    (Failure::InterruptLow, Fault::SensorSilent),
    (Failure::InterruptHigh, Fault::SensorSilent),
];

fn recovers_from(fail: impl FnOnce(&mut Chip), fault: Fault) {
    let rig = Rig::new();
    rig.run(async {
        rig.stream(LIVE).await;
        rig.wait_s(5).await;
        fail(&mut rig.imu.chip());
        rig.clock.sleep_ms(800).await;
        assert!(rig.live().sensor_fault, "the wearer is told");
        rig.wait_s(5).await;
        assert_eq!(rig.faults().await, [(fault, 1)]);
    });
    assert_eq!(rig.imu.chip().power_ups_us.len(), 2);
    assert_eq!((rig.live().sensor_fault, rig.live().quality), (false, Quality::Good));
    assert!(rig.longest_silence_ms() < 1700);
}

#[test]
fn c9_a_power_cycle_brings_back_a_sensor_that_failed_in_any_way() {
    for (failure, fault) in FAILURES {
        println!("{failure:?}");
        recovers_from(|chip| chip.failure = Some(failure), fault);
    }
}

#[test]
fn c9_a_sensor_that_forgot_its_settings_is_set_up_again() {
    recovers_from(Chip::reset, Fault::SensorSilent);
}

#[test]
fn c9_a_dead_sensor_invents_no_posture_and_is_tried_ever_less_often() {
    for (failure, fault) in FAILURES {
        println!("{failure:?}");
        let rig = Rig::new();
        rig.run(async {
            rig.stream(LIVE).await;
            rig.wait_s(5).await;
            rig.imu.chip().motion = SLOUCHED;
            rig.wait_s(5).await;
            rig.imu.chip().failure = Some(failure);
            rig.imu.chip().permanent = true;
            rig.wait_s(1).await;
            rig.lives.borrow_mut().clear();
            rig.wait_s(300).await;

            assert_eq!(rig.faults().await, [(fault, 1)]);
            assert_eq!(rig.motor.stretches_ms(), []);
            assert_eq!(rig.live().next_record, 1, "only the minute that had samples");
            for (_, live) in rig.lives.borrow().iter() {
                assert!(live.sensor_fault);
                assert_eq!((live.activity, live.quality), (Activity::Unknown, Quality::NotJudged));
            }
            assert!(rig.lives.borrow().len() > 280 && rig.longest_silence_ms() < 1700);
            assert!(rig.clock.now_ms() - rig.watchdog_fed_ms.get() <= FEED_MS);
            let tries_us = rig.imu.chip().power_ups_us.clone();
            assert_eq!(tries_us.len(), 11);
            assert_eq!((tries_us[10] - tries_us[9]) / 1_000_000, 60);

            rig.imu.chip().permanent = false;
            rig.imu.chip().failure = None;
            rig.wait_s(65).await;
            assert!(!rig.live().sensor_fault && rig.live().activity != Activity::Unknown);
        });
    }
}

#[test]
fn c9_a_sensor_that_is_dead_from_the_start_is_reported() {
    let rig = Rig::new();
    rig.imu.chip().failure = Some(Failure::NoAcknowledge);
    rig.imu.chip().permanent = true;
    rig.run(async {
        rig.wait_s(20).await;
        rig.stream(LIVE).await;
        assert_eq!(rig.faults().await, [(Fault::SensorSilent, 1)]);
    });
    assert!(rig.live().sensor_fault);
    assert_eq!(rig.imu.chip().current_ua(), 0.0);
}

#[test]
fn a_processor_that_is_busy_in_mid_read_is_no_fault_of_the_sensor() {
    let rig = Rig::new();
    rig.run(async {
        rig.wait_s(2).await;
        let interrupts = rig.imu.chip().interrupts;
        while rig.imu.chip().interrupts == interrupts {
            rig.clock.sleep_until_us(rig.clock.now_us() + 100).await;
        }
        rig.clock.skip_ms(3000);
        rig.wait_s(5).await;
        assert_eq!(rig.faults().await, []);
    });
}

/// Sticks where the driver cannot see it, from 5 s until it is switched off.
struct Freezing<S> {
    sensor: S,
    cured: bool,
}

impl<S: Sensor> Sensor for Freezing<S> {
    async fn switch_on(&mut self) -> Result<(), SensorError> {
        self.sensor.switch_on().await
    }

    fn switch_off(&mut self) {
        self.cured = true;
        self.sensor.switch_off();
    }

    async fn set_mode(&mut self, mode: Mode) -> Result<(), SensorError> {
        self.sensor.set_mode(mode).await
    }

    async fn wait(&mut self) -> Result<(), SensorError> {
        self.sensor.wait().await
    }

    async fn read(&mut self, samples: &mut Samples) -> Result<Delivery, SensorError> {
        let delivery = self.sensor.read(samples).await;
        for sample in samples.iter_mut().filter(|sample| sample.time_ms > 5000 && !self.cured) {
            sample.accel_g = [0.0, 1.0, 0.0];
        }
        delivery
    }

    async fn has_moved(&mut self) -> Result<bool, SensorError> {
        self.sensor.has_moved().await
    }
}

#[test]
fn c9_a_stuck_value_that_only_the_core_notices_also_resets_the_sensor() {
    let rig = Rig::new();
    rig.clock.run(rig.beside_tasks(Freezing { sensor: rig.driver(), cured: false }, async {
        rig.stream(LIVE).await;
        rig.wait_s(35).await;
        assert_eq!(rig.faults().await, [(Fault::SensorStuck, 1)]);
    }));
    assert_eq!(rig.imu.chip().power_ups_us.len(), 2);
    assert!(rig.lives.borrow().iter().any(|(_, live)| live.sensor_fault) && !rig.live().sensor_fault);
}
