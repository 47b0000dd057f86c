//! Runs between the stock UF2 bootloader and the application. It swaps an update in, and out again if the
//! application is reset before it has confirmed itself.
#![cfg_attr(target_os = "none", no_std, no_main)]
#![cfg_attr(clippy, deny(warnings))]

#[cfg(target_os = "none")]
#[path = "../../board/src/patch/pins/held_low.rs"]
mod held_low;
#[cfg(target_os = "none")]
mod nvmc;
#[cfg(target_os = "none")]
mod start;
#[cfg(target_os = "none")]
mod watchdog;

#[cfg(not(target_os = "none"))]
fn main() -> Result<(), &'static str> {
    Err("this runs on the patch: build it with firmware/build.sh")
}
