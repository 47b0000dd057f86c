//! Starting, out of sight, when the wearer logs in.

use std::path::Path;

use anyhow::Context;
use auto_launch::{AutoLaunch, AutoLaunchBuilder, WindowsEnableMode};

/// macOS takes each argument apart. The others take one line, and the crate quotes nothing.
fn argument(path: &Path) -> anyhow::Result<String> {
    let text =
        std::path::absolute(path)?.into_os_string().into_string().ok().context("its path is not text")?;
    let special: &[char] =
        if cfg!(windows) { &['"', '%'] } else { &['"', '%', '$', '`', '\\', '&', '<', '\n'] };
    anyhow::ensure!(!text.contains(special), "the path {text} holds a character that a login entry cannot");
    Ok(if cfg!(target_os = "macos") { text } else { format!("\"{text}\"") })
}

fn entry(data_dir: Option<&Path>) -> anyhow::Result<AutoLaunch> {
    let mut args = vec!["--background".to_owned()];
    if let Some(folder) = data_dir {
        args.extend(["--data-dir".to_owned(), argument(folder)?]);
    }
    Ok(AutoLaunchBuilder::new()
        .set_app_name("Plumbline")
        .set_app_path(&argument(&std::env::current_exe()?)?)
        .set_args(&args)
        .set_windows_enable_mode(WindowsEnableMode::CurrentUser)
        .build()?)
}

pub fn is_on() -> bool {
    entry(None).is_ok_and(|entry| entry.is_enabled().unwrap_or(false))
}

pub fn set(on: bool, data_dir: Option<&Path>) -> anyhow::Result<()> {
    let changed = entry(data_dir).and_then(|entry| Ok(if on { entry.enable() } else { entry.disable() }?));
    changed.context("starting at login could not be changed")
}
