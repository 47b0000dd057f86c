//! Runs the real `plumbline` command, as someone who is not root.

use std::os::unix::process::CommandExt;
use std::process::Command;

use anyhow::{Result, bail, ensure};
use serde_json::Value;

const WEARER_UID: u32 = 1000;

/// Each computer has a history and a remembered patch of its own.
pub struct User {
    pub data_dir: &'static str,
}

pub const OWNER: User = User { data_dir: "/tmp/owner" };
pub const OTHER: User = User { data_dir: "/tmp/other" };

impl User {
    /// Gives what the command printed, or else its error.
    pub async fn runs(&self, arguments: &str) -> Result<String> {
        let mut command = Command::new("plumbline");
        command
            .args(arguments.split(' '))
            .args(["--data-dir", self.data_dir])
            .uid(WEARER_UID)
            .gid(WEARER_UID);
        let output = tokio::task::spawn_blocking(move || command.output()).await??;
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "`plumbline {arguments}`: {}", complaint.trim_end());
        Ok(String::from_utf8(output.stdout)?)
    }

    pub async fn reads_json(&self, arguments: &str) -> Result<Value> {
        Ok(serde_json::from_str(&self.runs(&format!("{arguments} --json")).await?)?)
    }

    pub async fn is_refused(&self, arguments: &str, saying: &str) -> Result<()> {
        match self.runs(arguments).await {
            Ok(output) => bail!("`plumbline {arguments}` should have failed, but said: {output}"),
            Err(error) if error.to_string().contains(saying) => Ok(()),
            Err(error) => Err(error.context(format!("expected \"{saying}\""))),
        }
    }
}
