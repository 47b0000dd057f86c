//! The guest as the wearer's computer: bluetoothd, its adapters, and the `plumbline` command.

use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

use anyhow::{Result, bail, ensure};
use serde_json::Value;
use zbus::Proxy;

use super::support::eventually;

const WEARER_UID: u32 = 1000;
const BONDS: &str = "/var/lib/bluetooth";
pub const DATA_DIR: &str = "/tmp/wearer";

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
        self.proxy(adapter, "", "Adapter1").await?.set_property("Pairable", bonding).await?;
        if let Err(error) = self.device(adapter, address).await?.call_method("Pair", &()).await {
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

/// Runs the real command as a user who is not root. Gives what it printed, or else its error.
pub async fn plumbline(arguments: &str) -> Result<String> {
    let mut command = Command::new("plumbline");
    command.args(arguments.split(' ')).args(["--data-dir", DATA_DIR]).uid(WEARER_UID).gid(WEARER_UID);
    let output = tokio::task::spawn_blocking(move || command.output()).await??;
    ensure!(output.status.success(), "`plumbline {arguments}`: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

pub async fn plumbline_json(arguments: &str) -> Result<Value> {
    Ok(serde_json::from_str(&plumbline(&format!("{arguments} --json")).await?)?)
}

pub async fn plumbline_fails(arguments: &str, saying: &str) -> Result<()> {
    match plumbline(arguments).await {
        Ok(output) => bail!("`plumbline {arguments}` should have failed, but said: {output}"),
        Err(error) if error.to_string().contains(saying) => Ok(()),
        Err(error) => Err(error.context(format!("expected \"{saying}\""))),
    }
}
