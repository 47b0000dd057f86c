//! Off the body, the patch sleeps until it is moved.

use plumbline_core::health::Fault;
use plumbline_core::protocol::{Report, Request};
use plumbline_core::reading::{Activity, Quality};
use plumbline_firmware::clock::Clock;
use plumbline_firmware::watchdog::FEED_MS;

use crate::rig::chip::Failure;
use crate::rig::wearer::{Motion, UPRIGHT};
use crate::rig::{LIVE, RAW, Rig};

fn is_asleep(rig: &Rig) -> bool {
    rig.imu.chip().accel_hz() == 12.5
}

async fn put_down(rig: &Rig) {
    rig.wait_s(5).await;
    rig.imu.chip().motion = Motion::OnDesk;
    while !is_asleep(rig) {
        assert!(rig.clock.now_ms() < 1_200_000, "it never went to sleep");
        rig.wait_s(1).await;
    }
    rig.wait_s(1).await;
}

#[test]
fn c5_on_a_desk_it_sleeps_and_the_app_still_sees_off_body() {
    let rig = Rig::new();
    rig.run(async {
        put_down(&rig).await;
        rig.wait_s(60).await;
        rig.stream(LIVE).await;
        let (bus_bytes, next_record) = (rig.imu.chip().bus_bytes, rig.live().next_record);
        rig.wait_s(600).await;
        assert!(rig.imu.chip().bus_bytes - bus_bytes < 4 * 600, "a hundredth of what measuring takes");
        assert_eq!(rig.imu.chip().current_ua(), 9.0);
        assert!(rig.lives.borrow().iter().all(|(_, live)| live.activity == Activity::OffBody));
        assert!(rig.longest_silence_ms() <= 1100);
        assert_eq!(rig.live().next_record, next_record);
        let [Report::Health { health }] = &rig.ask(Request::GetHealth).await[..] else { panic!() };
        assert!(rig.clock.now_ms() / 1000 - u64::from(health.uptime_s) <= 1);
        assert_eq!(health.faults.iter().count(), 0);
        assert!(rig.clock.now_ms() - rig.watchdog_fed_ms.get() <= FEED_MS);
    });
}

#[test]
fn being_picked_up_wakes_it_at_once() {
    let rig = Rig::new();
    rig.run(async {
        put_down(&rig).await;
        rig.wait_s(100).await;
        rig.imu.chip().motion = UPRIGHT;
        rig.clock.sleep_ms(100).await;
        assert_eq!(rig.imu.chip().accel_hz(), 52.0);
        rig.wait_s(30).await;
        assert_eq!(rig.reading().await.quality, Quality::Good);
        assert_eq!(rig.faults().await, []);
    });
}

#[test]
fn a_turn_too_slow_for_the_interrupt_wakes_it_within_seconds() {
    let rig = Rig::new();
    rig.run(async {
        put_down(&rig).await;
        let interrupts = rig.imu.chip().interrupts;
        for step in 0..60 {
            rig.imu.chip().motion = Motion::Worn { tilt_deg: -90.0 + step as f32 / 2.0 };
            rig.clock.sleep_ms(100).await;
            if !is_asleep(&rig) {
                break;
            }
        }
        assert!(!is_asleep(&rig) && rig.imu.chip().interrupts == interrupts);
    });
}

#[test]
fn it_wakes_for_an_app_that_wants_samples_and_then_sleeps_again() {
    let rig = Rig::new();
    rig.run(async {
        put_down(&rig).await;
        rig.wait_s(100).await;
        rig.stream(RAW).await;
        rig.wait_s(30).await;
        assert!(rig.raw.borrow().len() > 29 * 52);
        rig.disconnect().await;
        put_down(&rig).await;
    });
}

#[test]
fn c9_a_sensor_that_fails_in_its_sleep_is_noticed() {
    for failure in [None, Some(Failure::NoAcknowledge)] {
        let rig = Rig::new();
        rig.run(async {
            put_down(&rig).await;
            match failure {
                None => rig.imu.chip().reset(),
                some => rig.imu.chip().failure = some,
            }
            rig.imu.chip().motion = UPRIGHT;
            rig.wait_s(60).await;
            assert_eq!(rig.faults().await, [(Fault::SensorSilent, 1)]);
            assert_eq!(rig.reading().await.quality, Quality::Good);
        });
    }
}

#[test]
fn c9_motion_is_noticed_even_if_the_interrupt_line_is_dead() {
    let rig = Rig::new();
    rig.run(async {
        put_down(&rig).await;
        rig.imu.chip().failure = Some(Failure::InterruptLow);
        rig.imu.chip().motion = UPRIGHT;
        rig.wait_s(60).await;
        assert_eq!(rig.faults().await, [(Fault::SensorSilent, 1)]);
        assert_eq!(rig.reading().await.quality, Quality::Good);
    });
}
