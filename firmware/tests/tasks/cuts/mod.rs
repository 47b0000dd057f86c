//! H3: power fails in a write or an erase, again and again on the same flash.

mod ledger;
mod life;

use std::collections::BTreeMap;

use plumbline_core::health::ResetReason;

use self::life::{Cut, Job, Life};
use crate::rig::Rig;
use crate::rig::clock::VirtualClock;
use crate::rig::flash::Flash;

/// Lives until the power has been cut `count` times. Each kind of cut in `expected` must be among them.
fn endure(mut life: Life, count: u32, jobs: &[Job], expected: &[Cut]) {
    let mut cuts = BTreeMap::<Cut, u32>::new();
    for _ in 0..count {
        *cuts.entry(life.until_cut(jobs)).or_default() += 1;
    }
    life.check_everything();
    println!("{cuts:?}");
    for kind in expected {
        assert!(cuts.get(kind).is_some_and(|&count| count >= 20), "too few of {kind:?} in {cuts:?}");
    }
}

#[test]
fn h3_no_confirmed_record_is_lost_in_4500_cuts() {
    let expected = [Cut::Minute, Cut::ClockRecord, Cut::SectorOpening, Cut::RingWrap];
    endure(Life::new(1), 4500, &[Job::Wear, Job::SetClock, Job::SetClock], &expected);
}

#[test]
fn h3_each_value_is_the_old_or_the_new_in_4000_cuts() {
    let jobs = [Job::Settings, Job::Calibration, Job::Bonds, Job::Fault, Job::SetClock];
    let expected = [Cut::Settings, Cut::Calibration, Cut::Bonds, Cut::FaultCounts, Cut::Collection];
    endure(Life::new(2), 4000, &jobs, &expected);
}

#[test]
fn h3_values_that_never_change_survive_500_cuts_in_garbage_collection() {
    let mut life = Life::new(3);
    life.fill_the_map();
    endure(life, 500, &[Job::Collect], &[Cut::Collection, Cut::Recovery]);
}

#[test]
fn h3_a_factory_reset_is_all_or_nothing_in_1000_cuts() {
    let jobs = [Job::Settings, Job::Bonds, Job::Fault, Job::Wear, Job::SetClock, Job::FactoryReset];
    endure(Life::new(4), 1000, &jobs, &[Cut::ResetOrder, Cut::Wipe]);
}

#[test]
fn an_erase_noted_by_version_1_is_finished_at_the_next_start() {
    let (clock, flash) = (VirtualClock::default(), Flash::new(0));
    let note = [b'P', b'L', b'E', 1, 0x00, 0x10, 0x00, 0x00, 0x6C, 0x7C, 0x62, 0x3D];
    flash.cells().bytes[120 * 1024..][..note.len()].copy_from_slice(&note);
    flash.cells().bytes[0x1800] = 0;
    clock.run(Rig::boot(&clock, &flash, 1, ResetReason::PowerOn));
    assert!(flash.cells().bytes.iter().all(|&byte| byte == 0xFF));
}
