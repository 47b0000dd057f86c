//! The app against the firmware's GATT server, through BlueZ. `run.sh` runs this inside its guest.

use std::process::ExitCode;

#[cfg(target_os = "linux")]
mod rig;

fn main() -> ExitCode {
    #[cfg(target_os = "linux")]
    if std::env::var_os("PLUMBLINE_RIG").is_some_and(|place| place == "guest") {
        return rig::run();
    }
    eprintln!("Not run: tests/bluetooth/run.sh runs these checks.");
    ExitCode::SUCCESS
}
