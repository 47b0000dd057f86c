//! The update file, and what the app says about a bad one.

use std::path::Path;

use plumbline::update::Package;
use plumbline_core::image::{FileError, MAX_FILE_BYTES, UpdateFile};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::board::package_of;

const SAMPLE: UpdateFile =
    UpdateFile { version: "0.1.0", signature: [[1; 32], [2; 32]], image: b"123456789" };

fn golden_version_1() -> Vec<u8> {
    let checksums = [0x26, 0x39, 0xF4, 0xCB, 0xB8, 0x16, 0x9F, 0x8A];
    [&b"PLfw\x010.1.0"[..], &[0; 19], &[9, 0, 0, 0], &[1; 32], &[2; 32], &checksums, b"123456789"].concat()
}

#[test]
fn version_1_keeps_its_bytes() {
    assert_eq!(SAMPLE.to_bytes().unwrap().collect::<Vec<_>>(), golden_version_1());
    assert_eq!(UpdateFile::from_bytes(&golden_version_1()), Ok(SAMPLE));
    assert_eq!(package_of(&golden_version_1()).unwrap().version(), "0.1.0");
}

#[test]
fn l7_a_bad_file_is_refused_with_its_cause_before_anything_is_sent() {
    let good = golden_version_1();
    let changed = |index: usize, byte: u8| [&good[..index], &[byte], &good[index + 1..]].concat();
    let cases = [
        (Vec::new(), "not a Plumbline update"),
        (b"\x7FELF\x01\x01".to_vec(), "not a Plumbline update"),
        (b"UF2\nWQ]\x9E".to_vec(), "UF2 file, which is for flashing over USB. Choose the plumbline.update"),
        (changed(4, 2), "newer than this app. Update the Plumbline app."),
        (good[..50].to_vec(), "cut short"),
        (good[..good.len() - 1].to_vec(), "cut short"),
        (changed(30, 1), "damaged"),
        (changed(good.len() - 1, 0), "damaged"),
        ([&good[..], &[0]].concat(), "damaged"),
        ([good.clone(), vec![0; MAX_FILE_BYTES]].concat(), "over 1 MB"),
    ];
    for (bytes, cause) in cases {
        let message = package_of(&bytes).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
    let missing = Package::open(Path::new("no-such.update")).unwrap_err().to_string();
    assert!(missing.starts_with("Cannot read no-such.update: "), "{missing}");
}

#[test]
fn a_version_that_a_patch_could_not_report_is_not_written() {
    for version in ["", "two words", "\u{1b}[2J", &"1".repeat(25)] {
        assert_eq!(UpdateFile { version, ..SAMPLE }.to_bytes().err(), Some(FileError::BadVersion));
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_file_reads_back_and_any_change_to_it_is_caught(
        version in "[!-~]{1,24}",
        signature: [[u8; 32]; 2],
        image in prop::collection::vec(any::<u8>(), 1..200),
        place: prop::sample::Index,
        flipped in 1..=u8::MAX,
    ) {
        let update = UpdateFile { version: &version, signature, image: &image };
        let mut bytes: Vec<u8> = update.to_bytes().unwrap().collect();
        prop_assert_eq!(UpdateFile::from_bytes(&bytes), Ok(update));
        let place = place.index(bytes.len());
        prop_assert!(UpdateFile::from_bytes(&bytes[..place]).is_err());
        bytes[place] ^= flipped;
        prop_assert!(UpdateFile::from_bytes(&bytes).is_err());
    }

    #[test]
    fn noise_after_the_magic_is_refused(noise in prop::collection::vec(any::<u8>(), 0..300)) {
        prop_assert!(UpdateFile::from_bytes(&[b"PLfw\x01", &noise[..]].concat()).is_err());
    }
}
