use embassy_futures::select::select;
use plumbline_firmware::clock::Clock;
use plumbline_firmware::watchdog::{self, FEED_MS, STALL_MS, Task};

use crate::rig::Rig;

fn hunger_ms(rig: &Rig) -> u64 {
    rig.clock.now_ms() - rig.watchdog_fed_ms.get()
}

#[test]
fn it_is_fed_through_an_update_that_holds_the_device_for_20_s() {
    let rig = Rig::new();
    rig.run(async {
        let mut device = None;
        for second in 0..120 {
            match second {
                40 => device = Some(rig.shared.device.lock().await),
                60 => drop(device.take()),
                _ => {}
            }
            rig.wait_s(1).await;
            assert!(hunger_ms(&rig) <= FEED_MS);
        }
    });
}

#[test]
fn it_starves_when_a_task_never_lets_go_of_the_device() {
    let rig = Rig::new();
    rig.run(async {
        rig.wait_s(10).await;
        let _device = rig.shared.device.lock().await;
        rig.wait_s(100).await;
    });
    assert!(rig.watchdog_fed_ms.get() <= 10_000 + STALL_MS);
}

#[test]
fn one_task_alone_does_not_keep_it_fed() {
    for task in [Task::Sampler, Task::Motor] {
        let rig = Rig::new();
        let feed = || rig.watchdog_fed_ms.set(rig.clock.now_ms());
        rig.clock.run(select(watchdog::run(feed, &rig.heartbeats, rig.clock.clone()), async {
            for _ in 0..100 {
                rig.heartbeats.beat(task);
                rig.wait_s(1).await;
            }
        }));
        assert!(rig.watchdog_fed_ms.get() <= STALL_MS);
    }
}
