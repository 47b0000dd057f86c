use plumbline_core::live::Battery;
use plumbline_core::protocol::Request;
use plumbline_firmware::clock::Clock;

use crate::rig::Rig;

async fn battery(rig: &Rig) -> Battery {
    rig.shared.device.lock().await.battery().unwrap()
}

#[test]
fn the_level_is_known_from_the_start_at_any_voltage() {
    for (millivolts, percent) in
        [(0, 0), (3300, 0), (3645, 7), (3840, 50), (4095, 90), (4200, 100), (u16::MAX, 100)]
    {
        let rig = Rig::new();
        rig.cell.millivolts.set(millivolts);
        rig.run(async {
            rig.clock.sleep_ms(10).await;
            assert_eq!(battery(&rig).await, Battery { percent, charging: false });
        });
    }
}

#[test]
fn a_noisy_discharge_only_ever_goes_down() {
    let rig = Rig::new();
    let mut random = fastrand::Rng::with_seed(2);
    let mut levels = Vec::new();
    rig.run(async {
        for millivolts in (3800..3860).rev() {
            rig.cell.millivolts.set(millivolts - 15 + random.u16(..=30));
            rig.wait_s(30).await;
            levels.push(battery(&rig).await.percent);
        }
    });
    assert!(levels.windows(2).all(|pair| (0..=3).contains(&(i16::from(pair[0]) - i16::from(pair[1])))));
    assert!((38..=43).contains(levels.last().unwrap()), "{levels:?}");
}

#[test]
fn the_charger_is_noticed_within_two_seconds_and_the_level_does_not_leap() {
    let rig = Rig::new();
    rig.run(async {
        rig.clock.sleep_ms(10_100).await;
        for (charging, millivolts) in [(true, 3920), (false, 3840)] {
            rig.cell.charging.set(charging);
            rig.cell.millivolts.set(millivolts);
            rig.wait_s(2).await;
            assert_eq!(battery(&rig).await, Battery { percent: 50, charging });
        }
    });
}

#[test]
fn a_buzz_does_not_lower_the_level() {
    let rig = Rig::new();
    rig.run(async {
        rig.clock.sleep_ms(29_900).await;
        rig.ask(Request::TestBuzz).await;
        rig.wait_s(5).await;
        assert_eq!(battery(&rig).await.percent, 50);
    });
    assert_eq!(rig.cell.measurements.get(), 2, "the measurement is put off, not dropped");
}
