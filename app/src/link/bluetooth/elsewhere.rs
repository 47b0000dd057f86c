//! Pairing on macOS and Windows, which keep it to themselves.

use btleplug::platform::Peripheral;

use crate::link::error::LinkError;

pub(super) async fn is_paired(_patch: &Peripheral) -> Result<Option<bool>, LinkError> {
    Ok(None)
}

pub(super) async fn pair(_patch: &Peripheral) -> Result<(), LinkError> {
    Err(LinkError::PairingNeeded)
}

pub(super) async fn unpair(_patch: &Peripheral) -> Result<(), LinkError> {
    Err(LinkError::CannotUnpair)
}
