//! How much history the flash holds, and how evenly it wears.

use plumbline_core::health::ResetReason;
use plumbline_core::log::{ClockReading, Content, Minute};
use plumbline_core::reading::Activity;
use plumbline_core::storage::{LOG, SECTOR_BYTES, STATE};

use crate::rig::Rig;
use crate::rig::clock::VirtualClock;
use crate::rig::flash::Flash;

const RECORDS_A_DAY: u32 = 16 * 60 + 8;

/// Sixteen hours in which every minute is busy, of which eight are connected and so have a clock record.
fn day() -> impl Iterator<Item = (u32, Content)> {
    let mut minute = Minute::default();
    for activity in [Activity::Sitting, Activity::Standing, Activity::Walking] {
        minute.activity_s[activity as usize] = 20;
    }
    (minute.good_s, minute.poor_s, minute.steps) = (25, 15, 37);
    (minute.slouches, minute.buzzes, minute.answered) = (1, 1, 1);
    let zone = "America/Los_Angeles".try_into().unwrap();
    let clock = ClockReading { utc_s: 1_800_000_000, utc_offset_s: -28_800, zone };
    let clocks = (0..8).map(move |hour| (hour * 3600, Content::Clock(clock.clone())));
    clocks.chain((0..16 * 60).map(move |index| (index * 60, Content::Minute(minute))))
}

fn erases(flash: &Flash, region: std::ops::Range<u32>) -> (u32, u32) {
    let counts =
        &flash.cells().erases[(region.start / SECTOR_BYTES) as usize..(region.end / SECTOR_BYTES) as usize];
    (*counts.iter().min().unwrap(), *counts.iter().max().unwrap())
}

#[test]
fn the_last_60_days_of_16_busy_hours_are_kept_and_wear_is_even() {
    let (clock, flash) = (VirtualClock::default(), Flash::new(0));
    let log = clock.run(async {
        let mut rig = Rig::boot(&clock, &flash, 1, ResetReason::PowerOn).await;
        // The battery runs flat every 30 days, so uptimes grow to their full length.
        for _ in 0..5 {
            let store = rig.shared.device.get_mut().store_mut();
            for date in 0..30 {
                for (time_s, content) in day() {
                    store.append(date * 86_400 + time_s, content).await.unwrap();
                }
            }
            rig = Rig::boot(&clock, &flash, 1, ResetReason::PowerOn).await;
        }
        rig.log_from(0).await
    });
    let kept: Vec<u32> = log.iter().flat_map(|chunk| chunk.records()).map(|(number, _)| number).collect();
    println!("{} days kept", kept.len() as u32 / RECORDS_A_DAY);
    assert!(kept.len() as u32 >= 60 * RECORDS_A_DAY);
    assert!(kept.iter().rev().copied().eq((0..150 * RECORDS_A_DAY).rev().take(kept.len())));
    assert_eq!(erases(&flash, LOG), (2, 3));
}

#[test]
fn a_value_that_keeps_changing_wears_its_sectors_evenly() {
    let mut rig = Rig::new();
    let store = rig.shared.device.get_mut().store_mut();
    rig.clock.run(async {
        for change in 0..2000 {
            store.save_bonds(&[[change as u8; 32]; 7]).await.unwrap();
        }
    });
    let (least, most) = erases(&rig.flash, STATE);
    assert!(least >= 2 && most - least <= 1, "{least} to {most}");
}
