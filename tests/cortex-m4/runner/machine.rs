//! Measures instructions and stack on QEMU's mps2-an386.
#![expect(unsafe_code, reason = "the timer and the stack are reached by address")]

use plumbline_cortex_m4::Meter;

/// The first CMSDK timer, which counts down through 32 bits at 25 MHz.
const CONTROL: *mut u32 = 0x4000_0000 as _;
const VALUE: *mut u32 = 0x4000_0004 as _;
const RELOAD: *mut u32 = 0x4000_0008 as _;
const TICK_NS: u64 = 40;
/// As set by `-icount shift=8`.
const INSTRUCTION_NS: u64 = 256;

pub struct Timer {
    started: u32,
}

impl Timer {
    pub fn new() -> Self {
        // SAFETY: these are the timer's registers, and nothing else uses it.
        unsafe {
            RELOAD.write_volatile(u32::MAX);
            CONTROL.write_volatile(1);
        }
        Self { started: 0 }
    }

    /// What the timer makes of a loop that is known to take `instructions`.
    pub fn count_loop(&mut self, instructions: u32) -> u32 {
        self.start();
        // SAFETY: it changes one register and the flags.
        unsafe { core::arch::asm!("2: subs {0}, #1", "bne 2b", inout(reg) instructions / 2 => _) };
        self.stop()
    }
}

fn ticks_left() -> u32 {
    // SAFETY: reading the timer changes nothing. The barriers keep the work measured between two reads.
    unsafe {
        core::arch::asm!("");
        let ticks = VALUE.read_volatile();
        core::arch::asm!("");
        ticks
    }
}

impl Meter for Timer {
    fn start(&mut self) {
        self.started = ticks_left();
    }

    fn stop(&mut self) -> u32 {
        let ticks = self.started.wrapping_sub(ticks_left());
        ((u64::from(ticks) * TICK_NS + INSTRUCTION_NS / 2) / INSTRUCTION_NS) as u32
    }
}

/// The deepest that the stack has been since reset, when it was painted.
pub fn peak_stack_bytes() -> usize {
    unsafe extern "C" {
        static _stack_end: u32;
        static _stack_start: u32;
    }
    let (bottom, top) = (&raw const _stack_end as usize, &raw const _stack_start as usize);
    // SAFETY: every word from the bottom to the top is RAM.
    let is_used = |&address: &usize| unsafe { (address as *const u32).read_volatile() } != cortex_m_rt::STACK_PAINT_VALUE;
    top - (bottom..top).step_by(4).find(is_used).unwrap_or(top)
}
