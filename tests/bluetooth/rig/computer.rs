//! The guest as the wearer's computer: bluetoothd and its adapters.

use std::process::{Child, Command};

use anyhow::{Result, ensure};
use zbus::Proxy;
use zbus::zvariant::ObjectPath;

use super::support::eventually;

const BONDS: &str = "/var/lib/bluetooth";

/// The app uses whichever is switched on, so the second stands for another computer.
#[derive(Clone, Copy, PartialEq)]
pub enum Adapter {
    Owner,
    Other,
}

pub struct Computer {
    bus: zbus::Connection,
    daemon: Option<Child>,
}

impl Computer {
    pub async fn start() -> Result<Self> {
        let mut computer = Self { bus: zbus::Connection::system().await?, daemon: None };
        computer.restart("true").await?;
        Ok(computer)
    }

    /// Restarts bluetoothd, and runs a shell command while it is stopped.
    async fn restart(&mut self, meanwhile: &str) -> Result<()> {
        if let Some(mut daemon) = self.daemon.take() {
            self.switch_on(None).await?;
            shell(&format!("kill {}", daemon.id()))?;
            daemon.wait()?;
        }
        shell(meanwhile)?;
        std::fs::write("/etc/bluetoothd.conf", "[Policy]\nAutoEnable=false\n")?;
        self.daemon = Some(Command::new("bluetoothd").args(["-n", "-f", "/etc/bluetoothd.conf"]).spawn()?);
        eventually("bluetoothd", async || self.switch_on(Some(Adapter::Owner)).await.is_ok()).await
    }

    pub fn back_up_bonds(&self) -> Result<()> {
        shell(&format!("cp -a {BONDS} /tmp/bonds"))
    }

    pub async fn restore_bonds(&mut self) -> Result<()> {
        self.restart(&format!("rm -r {BONDS} && mv /tmp/bonds {BONDS}")).await
    }

    /// Switches the others off.
    pub async fn switch_on(&self, wanted: Option<Adapter>) -> Result<()> {
        for adapter in [Adapter::Owner, Adapter::Other] {
            self.proxy(adapter, "", "Adapter1")
                .await?
                .set_property("Powered", Some(adapter) == wanted)
                .await?;
        }
        Ok(())
    }

    /// Pairs as the system's own settings would, without asking whether the patch is willing.
    pub async fn pair_regardless(&self, adapter: Adapter, address: &str, bonding: bool) -> Result<()> {
        // bluetoothd gives up without an agent, though it asks this kind nothing. It goes again afterwards, so
        // that the app cannot lean on it.
        let agents = Proxy::new(&self.bus, "org.bluez", "/org/bluez", "org.bluez.AgentManager1").await?;
        let agent = ObjectPath::try_from("/rig/agent")?;
        agents.call_method("RegisterAgent", &(&agent, "NoInputNoOutput")).await?;
        self.proxy(adapter, "", "Adapter1").await?.set_property("Pairable", bonding).await?;
        let paired = self.device(adapter, address).await?.call_method("Pair", &()).await;
        agents.call_method("UnregisterAgent", &agent).await?;
        if let Err(error) = paired {
            let was_cut_short = format!("{error:?}").contains("org.bluez.Error.Authentication");
            ensure!(was_cut_short, "the pairing never began: {error}");
        }
        Ok(())
    }

    pub async fn is_paired(&self, adapter: Adapter, address: &str) -> Result<bool> {
        Ok(self.device(adapter, address).await?.get_property("Paired").await?)
    }

    async fn device(&self, adapter: Adapter, address: &str) -> Result<Proxy<'static>> {
        self.proxy(adapter, &format!("/dev_{}", address.replace(':', "_")), "Device1").await
    }

    async fn proxy(&self, adapter: Adapter, below: &str, interface: &str) -> Result<Proxy<'static>> {
        let path = format!("/org/bluez/hci{}{below}", adapter as u8);
        Ok(Proxy::new(&self.bus, "org.bluez", path, format!("org.bluez.{interface}")).await?)
    }
}

fn shell(script: &str) -> Result<()> {
    ensure!(Command::new("sh").args(["-c", script]).status()?.success(), "`{script}` failed");
    Ok(())
}
