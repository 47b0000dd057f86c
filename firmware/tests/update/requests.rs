//! The updater's answers to requests that repeat, come out of order or make no sense.

use embassy_boot::{FirmwareUpdater, FirmwareUpdaterConfig};
use futures::executor::block_on;
use plumbline_core::device::Updater;
use plumbline_core::protocol::Refusal::{BadSignature, Malformed, OutOfOrder, OutOfRange, Storage};
use plumbline_firmware::update::Updates;
use plumbline_image::SigningKey;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::board::{Board, image, new_image};
use crate::flash::Partition;

#[tokio::test]
async fn every_call_can_be_repeated_and_none_erases_more_than_a_page() {
    let mut board = Board::new().await;
    let (mut updater, image) = (&board.running.updates, new_image());
    let erased = || board.power.erases.take();
    for _ in 0..2 {
        assert_eq!((updater.begin(image.len() as u32).await, erased()), (Ok(()), 0));
    }
    for (offset, piece) in (0..).step_by(232).zip(image.chunks(232)) {
        updater.write(offset, piece).await.unwrap();
        assert!(erased() <= 1);
        assert_eq!((updater.write(offset, piece).await, erased()), (Ok(()), 0));
    }
    for erases in [1, 0] {
        assert_eq!((updater.finish(&board.key.sign(&image)).await, erased()), (Ok(()), erases));
    }
    // A verified image can no longer be changed.
    assert_eq!(updater.begin(8).await, Err(OutOfOrder));
    assert_eq!(updater.write(0, &[0; 8]).await, Ok(()));
    board.settle(true).await.unwrap();
    board.restart_and_work().await;
    assert!(board.runs(&image));
}

#[tokio::test]
async fn a_request_out_of_turn_is_refused() {
    let board = Board::new().await;
    let (mut updater, signature) = (&board.running.updates, board.key.sign(&[0; 8]));
    assert_eq!(updater.write(0, &[0; 8]).await, Err(OutOfOrder));
    assert_eq!(updater.finish(&signature).await, Err(OutOfOrder));
    assert_eq!(updater.begin(0).await, Err(OutOfRange));
    assert_eq!(updater.begin(u32::MAX).await, Err(OutOfRange));
    updater.begin(16).await.unwrap();
    assert_eq!(updater.write(4, &[0; 4]).await, Err(OutOfOrder));
    assert_eq!(updater.write(0, &[0; 3]).await, Err(Malformed));
    assert_eq!(updater.write(0, &[0; 20]).await, Err(OutOfRange));
    assert_eq!(updater.write(u32::MAX, &[0; 4]).await, Err(OutOfRange));
    updater.write(0, &[0; 8]).await.unwrap();
    assert_eq!(updater.finish(&signature).await, Err(OutOfOrder));
    board.power.lasts.set(Some(0));
    assert_eq!(updater.write(8, &[0; 8]).await, Err(Storage));
    board.power.failed.set(false);
    assert_eq!(updater.write(8, &[0; 8]).await, Err(OutOfOrder));
}

#[tokio::test]
async fn l7_what_is_verified_is_what_the_flash_holds() {
    let (key, power) = (SigningKey::generate().unwrap(), Default::default());
    let dfu = Partition::new(2, &power);
    let mut updater = &Updates::new(dfu.clone(), Partition::new(1, &power), key.public());
    updater.begin(8).await.unwrap();
    updater.write(0, &[1; 4]).await.unwrap();
    // A cell that did not erase.
    dfu.bytes.borrow_mut()[5] = 0;
    updater.write(4, &[1; 4]).await.unwrap();
    assert_eq!(updater.finish(&key.sign(&[1; 8])).await, Err(BadSignature));
}

#[tokio::test]
async fn embassy_boot_accepts_the_same_signature() {
    let (key, power, image) = (SigningKey::generate().unwrap(), Default::default(), image(4, 1000));
    let config = FirmwareUpdaterConfig { dfu: Partition::new(2, &power), state: Partition::new(1, &power) };
    let mut word = [0; 4];
    let mut peer = FirmwareUpdater::new(config, &mut word);
    peer.write_firmware(0, &image).await.unwrap();
    let signature = key.sign(&image).as_flattened().try_into().unwrap();
    peer.verify_and_mark_updated(&key.public(), &signature, 1000).await.unwrap();
}

proptest! {
    #![proptest_config(Config {
        cases: 64, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn no_run_of_requests_marks_an_unsigned_image(
        size in 0..600_u32,
        pieces in prop::collection::vec((prop::option::weighted(0.2, any::<u32>()), 0..70_usize), 0..40),
        signature: [[u8; 32]; 2],
    ) {
        let power = Default::default();
        let state = Partition::new(1, &power);
        let key = salty::Keypair::from(&[7; 32]).public.to_bytes();
        let mut updater = &Updates::new(Partition::new(2, &power), state.clone(), key);
        block_on(updater.begin(size)).ok();
        let mut next = 0;
        for (offset, words) in pieces {
            let length = (words * 4).min(size.saturating_sub(next) as usize);
            if block_on(updater.write(offset.unwrap_or(next), &vec![0; length])).is_ok() {
                next += length as u32;
            }
        }
        prop_assert!(block_on(updater.finish(&signature)).is_err());
        prop_assert!(state.bytes.borrow().iter().all(|&byte| byte == 0xFF));
    }
}
