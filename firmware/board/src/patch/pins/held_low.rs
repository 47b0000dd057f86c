//! The two pins that do harm unless they are low. The bootloader includes this file too.

use nrf_pac::P0;
use nrf_pac::gpio::vals::{Dir, Input};

/// D0. High switches the motor's transistor on.
const MOTOR: usize = 2;
/// The foot of the battery's divider. Unless it is low, the ADC pin sees the whole cell.
const DIVIDER_FOOT: usize = 14;

/// Safe at any time, also in a fault handler.
pub fn hold() {
    // While it is enabled, the PWM overrides the pin.
    nrf_pac::PWM0.enable().write(|enable| enable.set_enable(false));
    for pin in [MOTOR, DIVIDER_FOOT] {
        P0.outclr().write(|pins| pins.set_pin(pin, true));
        P0.pin_cnf(pin).write(|config| {
            config.set_dir(Dir::Output);
            config.set_input(Input::Disconnect);
        });
    }
}
