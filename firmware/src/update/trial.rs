//! What a firmware does about the update that came before its start.

use embassy_boot::State;
use embedded_storage_async::nor_flash::NorFlash;
use plumbline_core::health::Fault;

use super::Updates;
use crate::shared::Shared;

/// A new firmware has not shown that it works. Reset, and the old one is put back.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FailedTrial;

/// Run once a start. A new firmware is kept if `works` comes true, and a rollback is counted.
/// `works` is awaited only by a firmware that is on trial.
pub async fn settle<F: NorFlash>(
    updates: &Updates<impl NorFlash, impl NorFlash>,
    shared: &Shared<F>,
    works: impl Future<Output = bool>,
) -> Result<(), FailedTrial> {
    let settled = match updates.origin().await {
        Ok(State::Swap) if works.await => return updates.confirm().await.map_err(|_| FailedTrial),
        Ok(State::Swap) => return Err(FailedTrial),
        Ok(State::Revert) => {
            shared.device.lock().await.handle_fault(Fault::UpdateRolledBack).await;
            updates.confirm().await
        }
        origin => origin.map(drop),
    };
    if settled.is_err() {
        shared.device.lock().await.handle_fault(Fault::Storage).await;
    }
    Ok(())
}
