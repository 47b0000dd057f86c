//! The patch's firmware on a Seeed XIAO nRF52840 Sense: drivers under the tasks of `plumbline-firmware`.
#![cfg_attr(target_os = "none", no_std, no_main)]
#![cfg_attr(clippy, deny(warnings))]

#[cfg(target_os = "none")]
mod patch;

#[cfg(not(target_os = "none"))]
fn main() -> Result<(), &'static str> {
    Err("this runs on the patch: build it with firmware/build.sh")
}
