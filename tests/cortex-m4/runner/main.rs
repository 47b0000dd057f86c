//! Replays the file `input` into the file `output` on a Cortex-M4, and prints what that cost.
#![no_std]
#![no_main]

mod machine;

use core::fmt;

use plumbline_core::device::Device;
use plumbline_core::storage::FLASH_BYTES;
use plumbline_cortex_m4::{Flash, Input, KNOWN_LOOP, MAX_INPUT_BYTES, baseline, replay_device, replay_patch};
use semihosting::fs::File;
use semihosting::io::{Read, Write};
use semihosting::println;

use self::machine::{Timer, peak_stack_bytes};

/// Each call to the PC is slow, so text leaves in large pieces.
struct Output<'a> {
    file: File,
    pending: &'a mut heapless::String<8192>,
}

impl Output<'_> {
    fn flush(&mut self) {
        self.file.write_all(self.pending.as_bytes()).expect("the output can be written");
        self.pending.clear();
    }
}

impl fmt::Write for Output<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.pending.len() + text.len() > self.pending.capacity() {
            self.flush();
        }
        self.pending.push_str(text).map_err(|_| fmt::Error)
    }
}

fn read_input(buffer: &mut [u8]) -> Input<'_> {
    let mut file = File::open(c"input").expect("there is an input");
    let mut length = 0;
    while let count @ 1.. = file.read(&mut buffer[length..]).expect("the input can be read") {
        length += count;
    }
    Input::new(&buffer[..length]).expect("the input is whole")
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut INPUT: [u8; MAX_INPUT_BYTES + 1] = [0; _];
    static mut FLASH: [u8; FLASH_BYTES as usize] = [0; _];
    static mut PENDING: heapless::String<8192> = heapless::String::new();

    let mut timer = Timer::new();
    let input = read_input(INPUT);
    let mut output = Output { file: File::create(c"output").expect("there is a folder"), pending: PENDING };

    println!("known_loop {}", timer.count_loop(KNOWN_LOOP));
    let cost = baseline(&input, &mut timer);
    println!("baseline_mean {}\nbaseline_worst {}", cost.mean_per_s(), cost.worst_per_s());
    println!("baseline_stack {}", peak_stack_bytes());

    let (cost, calibration) = replay_device(&input, FLASH, &mut timer, &mut output);
    println!("mean {}\nworst {}", cost.mean_per_s(), cost.worst_per_s());
    println!("stack {}\nstate {}", peak_stack_bytes(), size_of::<Device<Flash>>());

    replay_patch(&input, calibration, &mut output);
    output.flush();
    semihosting::process::exit(0)
}
