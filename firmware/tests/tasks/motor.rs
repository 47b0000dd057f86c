use plumbline_core::buzz::Buzz;
use plumbline_core::health::Fault;
use plumbline_core::protocol::Request;
use plumbline_core::settings::{Pattern, Settings};
use plumbline_firmware::clock::Clock;

use crate::rig::Rig;

fn buzz(pattern: Pattern, intensity_percent: u8, pulse_ms: u16) -> Buzz {
    let mut settings = Settings::default();
    (settings.pattern, settings.intensity_percent, settings.pulse_ms) =
        (pattern, intensity_percent, pulse_ms);
    Buzz::new(&settings)
}

fn played(buzz: Buzz) -> (Rig, Vec<(Fault, u32)>) {
    let rig = Rig::new();
    rig.shared.buzz.signal(buzz);
    let faults = rig.run(async {
        rig.wait_s(10).await;
        assert!(!rig.motor.is_on());
        rig.faults().await
    });
    (rig, faults)
}

#[test]
fn the_longest_buzz_that_the_settings_allow_plays_whole() {
    let (rig, faults) = played(buzz(Pattern::Triple, 100, *Settings::PULSE_MS.end()));
    assert_eq!(rig.motor.stretches_ms(), [0..1000, 1150..2150, 2300..3300]);
    assert_eq!(faults, []);
}

#[test]
fn even_the_weakest_pulse_starts_the_motor_and_none_overdrives_it() {
    let duties = |intensity_percent| -> Vec<u16> {
        let (rig, _) = played(buzz(Pattern::Rising, intensity_percent, 100));
        rig.motor.changes.take().into_iter().map(|(_, duty)| duty).filter(|&duty| duty > 0).collect()
    };
    assert_eq!(duties(10), [900, 520, 900, 520, 900, 540]);
    assert_eq!(duties(100), [900, 700, 900, 800, 900, 900]);
    assert!(duties(255).iter().all(|&duty| duty <= 900));
}

#[test]
fn an_endless_pulse_is_cut_off_and_counted() {
    let (rig, faults) = played(buzz(Pattern::Triple, 100, u16::MAX));
    assert_eq!(rig.motor.stretches_ms().iter().map(|on| on.end - on.start).collect::<Vec<_>>(), [1200]);
    assert_eq!(faults, [(Fault::MotorCutOff, 1)]);
}

#[test]
fn a_flood_of_buzzes_runs_the_motor_for_at_most_20_s_in_any_minute() {
    let rig = Rig::new();
    let mut random = fastrand::Rng::with_seed(1);
    rig.run(async {
        while rig.clock.now_ms() < 300_000 {
            rig.shared.buzz.signal(buzz(Pattern::Triple, 100, random.u16(100..1500)));
            rig.clock.sleep_ms(random.u64(..400)).await;
        }
        assert!(matches!(rig.faults().await[..], [(Fault::MotorCutOff, 1..)]));
        rig.wait_s(70).await;
        rig.ask(Request::TestBuzz).await;
        rig.clock.sleep_ms(100).await;
        assert!(rig.motor.is_on(), "the allowance comes back");
    });
    let stretches = rig.motor.stretches_ms();
    let on_ms = |from: u64| -> u64 {
        stretches.iter().map(|on| on.end.min(from + 60_000).saturating_sub(on.start.max(from))).sum()
    };
    assert_eq!(stretches.iter().map(|on| on_ms(on.start)).max(), Some(20_000));
    assert!(stretches.iter().all(|on| on.end - on.start <= 1200));
    assert!(stretches.windows(2).all(|pair| pair[1].start - pair[0].end >= 150));
}

#[test]
fn the_motor_stops_on_time_while_another_task_holds_the_device() {
    let rig = Rig::new();
    rig.run(async {
        let _device = rig.shared.device.lock().await;
        rig.shared.buzz.signal(buzz(Pattern::Single, 100, u16::MAX));
        rig.clock.sleep_ms(1199).await;
        assert!(rig.motor.is_on());
        rig.clock.sleep_ms(2).await;
        assert!(!rig.motor.is_on());
    });
}

#[test]
fn the_motor_stops_when_its_task_is_dropped() {
    let rig = Rig::new();
    rig.run(async {
        rig.ask(Request::TestBuzz).await;
        rig.clock.sleep_ms(100).await;
        assert!(rig.motor.is_on());
    });
    assert!(!rig.motor.is_on());
}
