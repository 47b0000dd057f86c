//! The motor's PWM, which is disabled whenever the motor is off, as it keeps the fast clock running.

use core::convert::Infallible;

use embassy_nrf::Peri;
use embassy_nrf::gpio::AnyPin;
use embassy_nrf::peripherals::PWM0;
use embassy_nrf::pwm::{DutyCycle, Prescaler, SimpleConfig, SimplePwm};
use embedded_hal::pwm::{ErrorType, SetDutyCycle};

/// 25 kHz from the 16 MHz clock, which nobody hears.
const PERIOD_TICKS: u16 = 640;

pub struct MotorPwm(SimplePwm<'static>);

impl MotorPwm {
    pub fn new(pwm: Peri<'static, PWM0>, pin: Peri<'static, AnyPin>) -> Self {
        let mut config = SimpleConfig::default();
        (config.prescaler, config.max_duty) = (Prescaler::Div1, PERIOD_TICKS);
        let pwm = SimplePwm::new_1ch(pwm, pin, &config);
        pwm.disable();
        Self(pwm)
    }
}

impl ErrorType for MotorPwm {
    type Error = Infallible;
}

impl SetDutyCycle for MotorPwm {
    fn max_duty_cycle(&self) -> u16 {
        PERIOD_TICKS
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        if duty == 0 {
            // The pin goes back to its idle level, which is low.
            self.0.disable();
        } else {
            self.0.enable();
            // "Inverted" is the polarity that is high for `duty` ticks.
            self.0.set_duty(0, DutyCycle::inverted(duty));
        }
        Ok(())
    }
}
