//! Ways to wait, and to reach the patch without the app's manners.

use std::time::Duration;

use anyhow::{Context, Result, bail};
use btleplug::api::{Central, CentralState, Characteristic, Manager as _, Peripheral as _, ScanFilter};
use btleplug::platform::{Manager, Peripheral};
use tokio::time::{Instant, sleep};
use uuid::Uuid;

/// On the guest's clock. No check passes by waiting this out.
pub const PATIENCE: Duration = Duration::from_secs(60);

pub async fn eventually(what: &str, mut holds: impl AsyncFnMut() -> bool) -> Result<()> {
    let deadline = Instant::now() + PATIENCE;
    while !holds().await {
        if Instant::now() > deadline {
            bail!("gave up waiting for {what}");
        }
        sleep(Duration::from_millis(100)).await;
    }
    Ok(())
}

/// A link such as any other program on the computer could make.
pub struct Gatt(pub Peripheral);

impl Gatt {
    pub async fn connect(address: &str) -> Result<Self> {
        let mut powered = None;
        for adapter in Manager::new().await?.adapters().await? {
            if adapter.adapter_state().await? == CentralState::PoweredOn {
                powered = Some(adapter);
            }
        }
        let adapter = powered.context("no adapter is on")?;
        adapter.start_scan(ScanFilter::default()).await?;
        let mut found = None;
        eventually("the patch to be listed", async || {
            let listed = adapter.peripherals().await.unwrap_or_default();
            found = listed.into_iter().find(|device| device.address().to_string() == address);
            found.is_some()
        })
        .await?;
        adapter.stop_scan().await?;
        let peripheral = found.context("the patch")?;
        peripheral.connect().await?;
        peripheral.discover_services().await?;
        Ok(Self(peripheral))
    }

    pub fn characteristic(&self, uuid: Uuid) -> Result<Characteristic> {
        self.0
            .characteristics()
            .into_iter()
            .find(|found| found.uuid == uuid)
            .with_context(|| format!("no {uuid}"))
    }

    pub async fn read(&self, uuid: Uuid) -> Result<Vec<u8>> {
        Ok(self.0.read(&self.characteristic(uuid)?).await?)
    }
}
