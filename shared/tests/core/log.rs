//! The log in flash.

use futures::executor::block_on;
use plumbline_core::log::Content;
use plumbline_core::storage::{LOG, MemoryFlash, SECTOR_BYTES};

use crate::support::{Bench, Flash, blank_store, busy_minute, mount};

const WORN_MINUTES_A_DAY: u32 = 16 * 60;

fn flash_with(minutes: u32) -> Flash {
    let mut store = blank_store();
    for index in 0..minutes {
        block_on(store.append(index * 60, Content::Minute(busy_minute()))).unwrap();
    }
    store.into_flash()
}

fn numbers(flash: Flash, from: u32) -> Vec<u32> {
    let records = Bench::new(mount(flash)).log_from(from);
    assert!(records.iter().all(|(number, record)| record.uptime_s == number * 60));
    records.into_iter().map(|(number, _)| number).collect()
}

#[test]
fn a_full_log_keeps_the_newest_sixty_days_of_busy_minutes() {
    let written = 150 * WORN_MINUTES_A_DAY;
    let kept = numbers(flash_with(written), 0);
    assert!(kept.len() as u32 >= 60 * WORN_MINUTES_A_DAY, "{}", kept.len());
    assert!(kept.iter().copied().eq(written - kept.len() as u32..written));
}

#[test]
fn reading_starts_at_any_number() {
    let flash = flash_with(600);
    for from in [0, 1, 168, 169, 170, 202, 203, 204, 599, 600, 5000] {
        assert!(numbers(flash.clone(), from).into_iter().eq(from..600), "{from}");
    }
}

#[test]
fn numbers_and_boots_go_on_after_a_restart() {
    let mut store = mount(flash_with(3));
    block_on(store.append(0, Content::Minute(busy_minute()))).unwrap();
    let records = Bench::new(store).log_from(0);
    let stamps: Vec<_> = records.iter().map(|(number, record)| (*number, record.boot)).collect();
    assert_eq!(stamps, [(0, 0), (1, 0), (2, 0), (3, 1)]);
}

#[test]
fn damage_costs_only_the_rest_of_its_sector() {
    for offset in [5, 2000] {
        let mut flash = flash_with(1000);
        flash.0[(LOG.start + SECTOR_BYTES + offset) as usize] ^= 0x10;
        let kept = numbers(flash, 0);
        assert!((790..1000).contains(&kept.len()), "{}", kept.len());
        assert!(kept.is_sorted_by(|a, b| a < b) && kept.last() == Some(&999));
    }
}

#[test]
fn a_chip_full_of_something_else_becomes_an_empty_patch() {
    let junk = (0..plumbline_core::storage::FLASH_BYTES)
        .map(|index| (index.wrapping_mul(2_654_435_761) >> 13) as u8);
    let mut bench = Bench::new(mount(MemoryFlash(junk.collect())));
    assert_eq!(bench.log_from(0), []);
    let mut store = bench.device.into_store();
    block_on(store.save_calibration(&crate::support::calibration())).unwrap();
    block_on(store.append(0, Content::Minute(busy_minute()))).unwrap();
    let mut bench = Bench::new(mount(store.into_flash()));
    assert_eq!(bench.minutes(), [busy_minute()]);
    assert!(bench.device.patch().calibration().is_some());
}
