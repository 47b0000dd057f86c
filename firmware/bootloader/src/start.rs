//! From reset to the application.
#![expect(unsafe_code, reason = "it hands the processor to another program")]

use core::cell::RefCell;

use cortex_m::peripheral::SCB;
use embassy_boot::{AlignedBuffer, BootLoader, BootLoaderConfig};
use embassy_sync::blocking_mutex::Mutex;

use crate::nvmc::{Nvmc, PAGE_BYTES};
use crate::{held_low, watchdog};

#[cortex_m_rt::entry]
fn main() -> ! {
    held_low::hold();
    // Started here, it also catches a new application that hangs on its first instruction.
    watchdog::start();

    let flash = Mutex::new(RefCell::new(Nvmc));
    let partitions = BootLoaderConfig::from_linkerfile_blocking(&flash, &flash, &flash);
    let application = partitions.active.offset();
    if BootLoader::new(partitions).prepare_boot(&mut AlignedBuffer([0; PAGE_BYTES]).0).is_err() {
        wait_for_watchdog();
    }
    watchdog::feed();

    // SAFETY: no interrupt is enabled, and the slot starts with the application's vector table.
    // Until now exceptions went through Nordic's boot record and its SoftDevice, which would pass them to
    // this program's table. Moving the table takes both out of the way.
    unsafe {
        (*SCB::PTR).vtor.write(application);
        cortex_m::asm::dsb();
        cortex_m::asm::isb();
        cortex_m::asm::bootload(application as *const u32)
    }
}

/// The swap goes on from where it stopped after the reset.
fn wait_for_watchdog() -> ! {
    loop {
        cortex_m::asm::wfe();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    wait_for_watchdog()
}
