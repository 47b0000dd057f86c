//! The statistical model's tables: their bytes, and how a patch keeps them.

use plumbline_core::protocol::{Refusal, Report, Request, TABLES_PART};
use plumbline_core::statistics::{CLUSTERS, Cluster, Point, STATES, Tables, TablesError};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{Bench, IDENTITY, blank_store, seeded};

fn tables(share: f32) -> Tables {
    let cluster = Cluster { mean_g: [0.5, -0.25], spread_g: [0.1, 0.05], prior: 0.25 };
    let mut histograms = [[0.0; CLUSTERS]; STATES.len()];
    histograms[1] = [share; CLUSTERS];
    Tables::new(&[cluster; CLUSTERS], &histograms)
}

fn write(bench: &mut Bench, tables: &Tables, parts: usize) {
    for (part, bytes) in (0..).zip(tables.as_bytes().chunks(TABLES_PART)).take(parts) {
        let bytes = bytes.iter().copied().collect();
        assert_eq!(bench.ask(Request::WriteTables { part, bytes }), [Report::Done]);
    }
}

fn send(bench: &mut Bench, tables: &Tables) {
    write(bench, tables, 2);
    for _ in 0..2 {
        assert_eq!(bench.ask(Request::UseTables { checksum: tables.checksum() }), [Report::Done]);
    }
}

#[test]
fn the_bytes_of_version_1() {
    let row = [32, 0xf0, 10, 20, 31, 255, 15, 255, 255, 255, 255, 255, 255];
    let golden = [b"PLTB\x01", &row.repeat(CLUSTERS)[..], &[0x68, 0x19, 0xba, 0x68]].concat();
    assert_eq!(tables(0.5).as_bytes()[..], golden);
    assert_eq!(Tables::from_bytes(b"PLTB\x02"), Err(TablesError::UnknownVersion(2)));
}

#[test]
fn the_shipped_tables_are_whole_and_know_every_state() {
    let histograms = Tables::from_bytes(Tables::SHIPPED.as_bytes()).unwrap().histograms();
    for (state, histogram) in STATES.iter().zip(histograms) {
        assert!((histogram.iter().sum::<f32>() - 1.0).abs() < 0.03, "{state:?}");
    }
}

#[test]
fn a_likelier_cluster_wins_a_point_half_way() {
    let cluster = |at: usize| Cluster {
        mean_g: [if at == 5 { 0.25 } else { -0.25 }, 0.0],
        spread_g: [0.1; 2],
        prior: if at == 5 { 0.5 } else { 0.01 },
    };
    let tables = Tables::new(&std::array::from_fn(cluster), &[[0.0; CLUSTERS]; STATES.len()]);
    assert_eq!([0.0, -0.2].map(|across_g| tables.cluster_of(Point { across_g, change_g: 0.0 })), [5, 0]);
}

#[test]
fn sent_tables_outlive_a_restart_and_a_half_sent_replacement() {
    let mut bench = Bench::new(blank_store());
    for sent in [tables(0.5), tables(0.1), Tables::SHIPPED, tables(0.2)] {
        send(&mut bench, &sent);
        write(&mut bench, &tables(0.9), 1);
        let refused = bench.ask(Request::UseTables { checksum: tables(0.9).checksum() });
        assert_eq!(refused, [Report::Refused { reason: Refusal::Malformed }]);
        assert_eq!(bench.device.patch().tables(), &sent);
        bench = bench.restarted();
        assert_eq!(bench.device.patch().tables(), &sent);
    }
    bench.ask(Request::FactoryReset { serial: IDENTITY.serial });
    assert_eq!(bench.restarted().device.patch().tables(), &Tables::SHIPPED);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_damage_is_refused(at in 0..Tables::BYTES, flipped in 1..=255u8, tail in vec(any::<u8>(), 1..500)) {
        let mut bytes = *tables(0.5).as_bytes();
        prop_assert!(Tables::from_bytes(&bytes[..at]).is_err());
        prop_assert!(Tables::from_bytes(&[&bytes[..], &tail].concat()).is_err());
        prop_assert!(Tables::from_bytes(&[&bytes[..5], &tail].concat()).is_err());
        bytes[at] ^= flipped;
        prop_assert!(Tables::from_bytes(&bytes).is_err());
    }

    #[test]
    fn any_numbers_make_tables_that_read_back(numbers in any::<[u32; 8]>()) {
        let [a, b, c, d, prior, share, across_g, change_g] = numbers.map(f32::from_bits);
        let cluster = Cluster { mean_g: [a, b], spread_g: [c, d], prior };
        let tables = Tables::new(&[cluster; CLUSTERS], &[[share; CLUSTERS]; STATES.len()]);
        prop_assert_eq!(tables.cluster_of(Point { across_g, change_g }), 0);
        prop_assert_eq!(Tables::from_bytes(tables.as_bytes()), Ok(tables));
    }
}
