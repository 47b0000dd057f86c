//! A time limit on every call to a radio, because a Bluetooth call can simply never return.

use std::time::Duration;

use super::error::LinkError;
use super::transport::{Connection, Found, Radio};

/// What a scan may take beyond its own duration.
const SCAN_EXTRA: Duration = Duration::from_secs(10);
/// Covers finding the patch, connecting, discovering its services and pairing.
const CONNECT: Duration = Duration::from_secs(45);
const UNPAIR: Duration = Duration::from_secs(10);
/// BlueZ takes up to 3 s to disconnect.
const CLOSE: Duration = Duration::from_secs(4);

pub(super) async fn within<T>(
    limit: Duration,
    doing: &'static str,
    call: impl Future<Output = Result<T, LinkError>>,
) -> Result<T, LinkError> {
    tokio::time::timeout(limit, call).await.unwrap_or(Err(LinkError::TimedOut(doing)))
}

/// Lists the patches heard in `duration`, strongest first.
pub async fn scan(radio: &mut dyn Radio, duration: Duration) -> Result<Vec<Found>, LinkError> {
    within(duration + SCAN_EXTRA, "looking for patches", radio.scan(duration)).await
}

/// Removes this computer's pairing with a patch, which need not be in reach.
pub async fn unpair(radio: &mut dyn Radio, address: &str) -> Result<(), LinkError> {
    within(UNPAIR, "removing the pairing", radio.unpair(address)).await
}

pub(super) async fn connect(radio: &mut dyn Radio, address: &str) -> Result<Box<dyn Connection>, LinkError> {
    within(CONNECT, "connecting", radio.connect(address)).await
}

pub(super) async fn close(connection: &mut dyn Connection) {
    if tokio::time::timeout(CLOSE, connection.close()).await.is_err() {
        tracing::warn!("Bluetooth did not answer while disconnecting");
    }
}
