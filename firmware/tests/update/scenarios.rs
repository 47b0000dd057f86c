//! Whatever goes wrong with an update, a whole firmware runs afterwards, with its history.

use plumbline::update::Upload;
use plumbline_core::health::Fault;
use plumbline_core::image::UpdateFile;
use plumbline_firmware::update::FailedTrial;
use plumbline_image::SigningKey;

use crate::board::{Board, SLOT_BYTES, image, new_image, old_image, package_of};

/// A cut leaves its operation undone, half done or done, by its seed.
const KINDS_OF_CUT: u64 = 3;

async fn with_update_waiting() -> Board {
    let mut board = Board::new().await;
    board.upload(board.signed(&new_image())).await.unwrap();
    board
}

#[tokio::test(start_paused = true)]
async fn a_signed_update_runs_and_stays_at_any_mtu_and_when_answers_are_lost() {
    for (mtu, loses_every) in [(247, usize::MAX), (185, 7), (23, usize::MAX), (247, 2)] {
        let mut board = Board::new().await;
        (board.max_packet, board.loses_every) = (mtu - 3, loses_every);
        board.upload(board.signed(&new_image())).await.unwrap();
        assert!(board.running.shared.device.lock().await.wants_restart());
        board.loses_every = usize::MAX;
        for _ in 0..2 {
            board.restart_and_work().await;
            board.assert_runs_with_history(&new_image()).await;
        }
        assert_eq!(board.faults(Fault::UpdateRolledBack).await, 0);
    }
}

#[tokio::test(start_paused = true)]
async fn l7_an_update_that_is_cut_off_changes_nothing_and_can_be_sent_again() {
    let mut board = Board::new().await;
    let package = board.signed(&new_image());
    let total = new_image().len() as u32;
    let mut upload = Upload::new(package);
    for cut_at in [0, 1, total / 2, total] {
        let mut client = board.connect().await;
        while upload.step(&mut client).await.unwrap().sent < cut_at {}
        board.restart_and_work().await;
        assert!(upload.step(&mut client).await.is_err());
        board.assert_runs_with_history(&old_image()).await;
    }
    let mut client = board.connect().await;
    while !upload.step(&mut client).await.unwrap().finished {}
    board.restart_and_work().await;
    board.assert_runs_with_history(&new_image()).await;
}

#[tokio::test(start_paused = true)]
async fn l7_a_damaged_unsigned_or_foreign_update_is_refused() {
    let mut board = Board::new().await;
    let good = new_image();
    let mut damaged = good.clone();
    *damaged.last_mut().unwrap() ^= 1;
    let signature = board.key.sign(&good);
    let updates = [
        (&damaged[..], signature),
        (&good[..good.len() - 1], signature),
        (&good, [[0; 32]; 2]),
        (&good, [[0xFF; 32]; 2]),
        (&good, SigningKey::generate().unwrap().sign(&good)),
    ];
    for (count, (image, signature)) in (1..).zip(updates) {
        let file: Vec<u8> = UpdateFile { version: "new", signature, image }.to_bytes().unwrap().collect();
        let error = board.upload(package_of(&file).unwrap()).await.unwrap_err();
        assert!(error.to_string().contains("not signed with this patch's key"), "{error}");
        assert!(!board.running.shared.device.lock().await.wants_restart());
        board.restart_and_work().await;
        board.assert_runs_with_history(&old_image()).await;
        assert_eq!(board.faults(Fault::UpdateRefused).await, count);
    }
}

#[tokio::test(start_paused = true)]
async fn l7_an_update_too_large_for_the_slot_is_refused_before_any_erase() {
    let mut board = Board::new().await;
    let error = board.upload(board.signed(&image(3, SLOT_BYTES + 1))).await.unwrap_err();
    assert!(error.to_string().contains("too large"), "{error}");
    assert_eq!(board.power.erases.get(), 0);
    board.restart_and_work().await;
    board.assert_runs_with_history(&old_image()).await;

    board.upload(board.signed(&image(3, SLOT_BYTES))).await.unwrap();
    board.restart_and_work().await;
    assert!(board.runs(&image(3, SLOT_BYTES)));
}

#[tokio::test(start_paused = true)]
async fn l7_a_firmware_that_never_proves_itself_is_rolled_back_and_counted_once() {
    let mut board = with_update_waiting().await;
    assert!(board.reset().await && board.runs(&new_image()));
    // Another update now would overwrite the only firmware that is known to work.
    let error = board.upload(board.signed(&image(3, 100))).await.unwrap_err();
    assert!(error.to_string().contains("still trying out"), "{error}");
    assert_eq!(board.settle(false).await, Err(FailedTrial));
    for _ in 0..3 {
        board.restart_and_work().await;
        board.assert_runs_with_history(&old_image()).await;
        assert_eq!(board.faults(Fault::UpdateRolledBack).await, 1);
    }
    board.upload(board.signed(&new_image())).await.unwrap();
    board.restart_and_work().await;
    assert!(board.runs(&new_image()));
}

/// Cuts the power at each write and erase of `work` in turn, then restarts and calls `check`.
async fn cut_everywhere(
    board: &mut Board,
    work: impl AsyncFn(&mut Board),
    check: impl AsyncFn(&mut Board),
) -> u32 {
    let before = board.snapshot().await;
    let mut operations = 0;
    loop {
        for kind in 0..KINDS_OF_CUT {
            board.restore(&before).await;
            board.power.seed.set(u64::from(operations) * KINDS_OF_CUT + kind);
            board.power.lasts.set(Some(operations));
            work(board).await;
            if board.power.lasts.take().is_some() {
                return operations;
            }
            board.restart_and_work().await;
            check(board).await;
        }
        operations += 1;
    }
}

async fn runs_either(board: &mut Board) {
    let image = if board.runs(&new_image()) { new_image() } else { old_image() };
    board.assert_runs_with_history(&image).await;
}

#[tokio::test(start_paused = true)]
async fn l7_power_cut_anywhere_in_the_upload_leaves_a_whole_firmware() {
    let mut board = Board::new().await;
    let small = image(3, 700);
    let package = board.signed(&small);
    let send = async |board: &mut Board| drop(board.upload(package.clone()).await);
    let check = async |board: &mut Board| {
        let image = if board.runs(&small) { small.clone() } else { old_image() };
        board.assert_runs_with_history(&image).await;
    };
    assert_eq!(cut_everywhere(&mut board, send, check).await, 8);
}

#[tokio::test(start_paused = true)]
async fn l7_power_cut_anywhere_in_the_swap_leaves_a_whole_firmware() {
    let swap_and_confirm = async |board: &mut Board| {
        if board.reset().await {
            board.settle(true).await.ok();
        }
    };
    assert_eq!(cut_everywhere(&mut with_update_waiting().await, swap_and_confirm, runs_either).await, 27);
}

#[tokio::test(start_paused = true)]
async fn l7_power_cut_anywhere_in_the_rollback_leaves_the_old_firmware() {
    let mut board = with_update_waiting().await;
    assert!(board.reset().await);
    let roll_back = async |board: &mut Board| _ = board.reset().await;
    let check = async |board: &mut Board| board.assert_runs_with_history(&old_image()).await;
    assert_eq!(cut_everywhere(&mut board, roll_back, check).await, 27);
}
