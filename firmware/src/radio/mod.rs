//! The patch's side of Bluetooth: it advertises, pairs, and carries packets to and from the device.

mod advertising;
mod bonds;
mod controller;
mod gatt;
mod link;
mod pacing;
mod policy;
#[cfg(test)]
mod tests;
pub mod timing;

use embassy_futures::select::{Either, select};
use embassy_time::{Duration, Instant, Timer};
use embedded_storage_async::nor_flash::NorFlash;
use plumbline_core::device::{Identity, Updater};
use plumbline_core::health::Fault;
use trouble_host::prelude::{Address, DefaultPacketPool as Pool, HostResources, Stack};

use self::bonds::{Bond, Bonds, MAX_BONDS};
pub use self::controller::Controller;
use self::controller::Lent;
use self::gatt::Labels;
use self::link::Patch;
use self::timing::FAST_ADVERTISING_FOR_MS;
use crate::shared::Shared;

/// A pairing needs room for its key, under both of a computer's addresses, before an old one makes way.
const HOST_KEYS: usize = MAX_BONDS + 2;
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(2);

/// Serves one computer after another. Returns when the caller is to reset the chip.
///
/// `address` is the static Bluetooth address, lowest byte first; its top two bits are set here. Keys come from
/// the controller's own random numbers. `on_air` is called whenever advertising starts, which shows that this
/// firmware can be reached for another update.
pub async fn run<C: Controller, F: NorFlash, U: Updater>(
    controller: C,
    shared: &Shared<F>,
    updater: &mut U,
    identity: Identity,
    mut address: [u8; 6],
    mut on_air: impl FnMut(),
) {
    address[5] |= 0xC0;
    let bonds = load_bonds(shared).await;
    let mut patch = Patch { shared, updater, labels: Labels::new(&identity), bonds };
    let mut fast_until = fast_from_now();
    loop {
        let mut resources = HostResources::<Pool, 1, 1, 1, HOST_KEYS>::new();
        let stack = trouble_host::new(Lent(&controller), &mut resources)
            .set_random_address(Address::random(address))
            .build();
        let host = async {
            stack.runner().run().await.ok();
            // Once the lock is ours, the other half can be dropped without cutting short a write to flash.
            drop(shared.device.lock().await);
        };
        if let Either::Second(Some(())) =
            select(host, serve(&stack, &mut patch, &mut fast_until, &mut on_air)).await
        {
            return;
        }
        shared.device.lock().await.handle_fault(Fault::Radio).await;
        if end_session(shared).await {
            return;
        }
        Timer::after(PAUSE_AFTER_FAILURE).await;
    }
}

/// Gives `Some` for a restart, and `None` if the controller fails.
async fn serve<C: Controller, F: NorFlash, U: Updater>(
    stack: &Stack<'_, C, Pool>,
    patch: &mut Patch<'_, F, U>,
    fast_until: &mut Instant,
    on_air: &mut impl FnMut(),
) -> Option<()> {
    while !end_session(patch.shared).await {
        restore_keys(stack, &patch.bonds)?;
        let connection = advertising::accept(stack, &patch.labels.name, *fast_until, on_air).await?;
        if link::serve(stack, connection, patch).await {
            *fast_until = fast_from_now();
        }
    }
    Some(())
}

fn fast_from_now() -> Instant {
    Instant::now() + Duration::from_millis(FAST_ADVERTISING_FOR_MS)
}

/// Leaves nothing of one link for the next. Returns whether the device wants a restart.
async fn end_session<F: NorFlash>(shared: &Shared<F>) -> bool {
    let mut device = shared.device.lock().await;
    device.handle_disconnect();
    shared.asked.signal(());
    device.wants_restart()
}

/// Going on without them would lose them all at the next pairing, so a failed read is tried again.
async fn load_bonds<F: NorFlash>(shared: &Shared<F>) -> Bonds {
    loop {
        let mut device = shared.device.lock().await;
        match device.store_mut().bonds().await {
            Ok(bonds) => return bonds,
            Err(_) => device.handle_fault(Fault::Storage).await,
        }
        drop(device);
        Timer::after(PAUSE_AFTER_FAILURE).await;
    }
}

/// Makes the host's keys the stored ones again, whatever the last link did to them.
fn restore_keys<C: Controller>(stack: &Stack<'_, C, Pool>, stored: &Bonds) -> Option<()> {
    while let Some(stray) = stack.with_bond_information(|keys| {
        keys.iter().find(|key| !stored.iter().any(|bond| *bond == Bond::from(*key))).map(|key| key.identity)
    }) {
        stack.remove_bond_information(stray).ok()?;
    }
    for key in stored.iter().map(Bond::for_host) {
        if !stack.with_bond_information(|keys| keys.iter().any(|held| held.ltk == key.ltk)) {
            stack.add_bond_information(key).ok()?;
        }
    }
    Some(())
}
