//! Pairing on Linux. btleplug cannot pair, so this asks bluetoothd directly.

use btleplug::api::Peripheral as _;
use btleplug::platform::Peripheral;
use zbus::zvariant::{ObjectPath, OwnedObjectPath};
use zbus::{Connection, Proxy};

use super::diagnose::diagnose;
use crate::link::error::LinkError;

const AGENT_PATH: &str = "/org/plumbline/agent";

impl From<zbus::Error> for LinkError {
    fn from(error: zbus::Error) -> Self {
        diagnose(&error)
    }
}

/// btleplug's identifier is the end of the device's path: `hci0/dev_...`.
fn path_of(patch: &Peripheral) -> zbus::Result<OwnedObjectPath> {
    Ok(format!("/org/bluez/{}", patch.id()).try_into()?)
}

async fn device(bus: &Connection, patch: &Peripheral) -> zbus::Result<Proxy<'static>> {
    Proxy::new(bus, "org.bluez", path_of(patch)?, "org.bluez.Device1").await
}

pub(super) async fn is_paired(patch: &Peripheral) -> Result<Option<bool>, LinkError> {
    Ok(Some(device(&Connection::system().await?, patch).await?.get_property("Paired").await?))
}

/// The agent lives as long as this call: bluetoothd drops it when its connection to the bus closes.
pub(super) async fn pair(patch: &Peripheral) -> Result<(), LinkError> {
    let agent = Agent { chosen: path_of(patch)? };
    let bus = zbus::connection::Builder::system()?.serve_at(AGENT_PATH, agent)?.build().await?;
    let agents = Proxy::new(&bus, "org.bluez", "/org/bluez", "org.bluez.AgentManager1").await?;
    let agent_path = ObjectPath::from_static_str_unchecked(AGENT_PATH);
    agents.call_method("RegisterAgent", &(&agent_path, "NoInputNoOutput")).await?;
    device(&bus, patch).await?.call_method("Pair", &()).await?;
    Ok(())
}

pub(super) async fn unpair(patch: &Peripheral) -> Result<(), LinkError> {
    let bus = Connection::system().await?;
    let adapter: OwnedObjectPath = device(&bus, patch).await?.get_property("Adapter").await?;
    let adapter = Proxy::new(&bus, "org.bluez", adapter, "org.bluez.Adapter1").await?;
    adapter.call_method("RemoveDevice", &path_of(patch)?).await?;
    Ok(())
}

/// On a system with no agent of its own, this one is asked about every device. It answers only for the patch.
struct Agent {
    chosen: OwnedObjectPath,
}

#[derive(Debug, zbus::DBusError)]
#[zbus(prefix = "org.bluez.Error")]
enum Denial {
    Rejected,
}

#[zbus::interface(name = "org.bluez.Agent1")]
impl Agent {
    fn request_authorization(&self, device: OwnedObjectPath) -> Result<(), Denial> {
        if device == self.chosen { Ok(()) } else { Err(Denial::Rejected) }
    }

    fn request_confirmation(&self, device: OwnedObjectPath, _passkey: u32) -> Result<(), Denial> {
        self.request_authorization(device)
    }

    fn cancel(&self) {}

    fn release(&self) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_agent_answers_only_for_the_chosen_patch() {
        let path = |device: &str| OwnedObjectPath::try_from(format!("/org/bluez/hci0/{device}")).unwrap();
        let agent = Agent { chosen: path("dev_C0_00_00_00_1A_2B") };
        assert!(agent.request_confirmation(path("dev_C0_00_00_00_1A_2B"), 0).is_ok());
        assert!(agent.request_confirmation(path("dev_C0_00_00_00_1A_2C"), 0).is_err());
        assert!(agent.request_authorization(path("dev_C0_00_00_00_1A_2C")).is_err());
    }
}
