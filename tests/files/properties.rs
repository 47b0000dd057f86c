//! Whatever a file holds, the reader gives sound samples or an error.

use plumbline::wearer::Action;
use plumbline_core::sample::Sample;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::support::{HEADER, csv, gzip, hold, read, table};

fn is_sound_or_refused(bytes: impl AsRef<[u8]>) -> bool {
    let Ok((samples, _)) = read(bytes) else { return true };
    samples.first().is_some_and(|first| first.time_ms == 0)
        && samples.is_sorted_by(|a, b| a.time_ms < b.time_ms)
        && samples.iter().flat_map(|sample| sample.accel_g).all(|g| g.abs() <= 32.0)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes(start in select(vec![&b""[..], b"\xff\xfe", b"\x1f\x8b\x08"]), rest in vec(any::<u8>(), 0..300)) {
        prop_assert!(is_sound_or_refused([start, &rest].concat()));
    }

    #[test]
    fn any_cells(rows in vec("([-0-9.,e:/ TZ+\"é]{0,24}|[-0-9]{1,5}/1?[0-9]/[0-9]{1,5} 1:2:3|-?1e30[0-9]),0,[01],1", 0..8)) {
        let text = format!("{HEADER}\n{}", rows.join("\n"));
        prop_assert!(is_sound_or_refused(text));
    }

    #[test]
    fn any_damage(
        dated: bool,
        edits in vec((any::<Index>(), select(&b"09.,;:-e\"\r\n\0\xe9 "[..])), 1..30),
    ) {
        let date = if dated { "2024-03-01T10:00:" } else { "" };
        let row = |t, [x, y, z]: [f32; 3]| format!("{date}{t},{x},{y},{z}");
        let mut bytes = table(HEADER, &hold(Action::SitTall, 2), row).into_bytes();
        for (place, byte) in edits {
            *place.get_mut(&mut bytes) = byte;
        }
        prop_assert!(is_sound_or_refused(bytes));
    }

    #[test]
    fn a_cut_gzip_never_passes_for_a_whole_one(cut: Index) {
        let packed = gzip(csv(&hold(Action::SitTall, 2)));
        prop_assert!(read(&packed[..cut.index(packed.len())]).is_err());
    }

    #[test]
    fn unevenly_timed_samples_come_back_as_written(
        steps in vec((2..60u64, [-0.2..0.2f32, -0.2..0.2, 0.9..1.1]), 1..200),
        separator in select(vec![",", ";", "\t"]),
        ending in select(vec!["\n", "\r\n", "\r"]),
    ) {
        let mut next_ms = 0;
        let samples: Vec<Sample> = steps.into_iter().map(|(step_ms, accel_g)| {
            next_ms += step_ms;
            Sample::new(next_ms - step_ms, accel_g)
        }).collect();
        let text = csv(&samples).replace(',', separator).replace('\n', ending);
        prop_assert_eq!(read(text).unwrap(), (samples, vec![]));
    }
}
