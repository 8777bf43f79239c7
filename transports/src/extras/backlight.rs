//! A backlight for any transport, on a pin or a PWM channel.

use core::fmt::Debug;

use embedded_hal::{digital::OutputPin, pwm::SetDutyCycle};
use panelkit_hal::bus::{Bus, Channel, FramedBus, Link, RasterBus, ReadBus};

use super::forward;
use crate::Error;

/// The transport `B` with a backlight, from [`with_backlight`](crate::BusExt::with_backlight) or
/// [`with_pwm_backlight`](crate::BusExt::with_pwm_backlight).
#[derive(Debug)]
pub struct WithBacklight<B, L> {
    pub(super) bus: B,
    pub(super) light: L,
}

impl<B, L> WithBacklight<B, L> {
    /// Returns the transport, and the PWM channel or the [`Switch`].
    pub fn release(self) -> (B, L) {
        (self.bus, self.light)
    }
}

impl<B: Bus, L: Light> Bus for WithBacklight<B, L> {
    type Error = Error<B::Error, L::Error>;
    type Kind = B::Kind;

    forward!(wrapped: writes, longest_write, drain_time, control, reset);

    fn has_backlight(&self) -> bool {
        true
    }

    async fn set_backlight(&mut self, link: impl Link, level: u8) -> Result<(), Self::Error> {
        self.light
            .set(level, link.interface().backlight_high)
            .map_err(Error::Pin)
    }
}

impl<B: ReadBus, L: Light> ReadBus for WithBacklight<B, L> {}

impl<B: RasterBus, L: Light> RasterBus for WithBacklight<B, L> {
    fn pulse_line(
        &mut self,
        link: impl Link,
        first: bool,
        polarity: bool,
    ) -> Result<(), Self::Error> {
        self.bus
            .pulse_line(link, first, polarity)
            .map_err(Error::Bus)
    }

    fn set_blank(&mut self, blank: bool) -> Result<(), Self::Error> {
        self.bus.set_blank(blank).map_err(Error::Bus)
    }
}

/// The output that drives a backlight: any PWM channel, or a [`Switch`].
/// [`BusExt::with_pwm_backlight`](crate::BusExt::with_pwm_backlight) has an example.
pub trait Light {
    /// The error of the channel or the pin.
    type Error: Debug;

    #[doc(hidden)]
    fn set(&mut self, level: u8, active_high: bool) -> Result<(), Self::Error>;
}

impl<P: SetDutyCycle> Light for P {
    type Error = P::Error;

    fn set(&mut self, level: u8, active_high: bool) -> Result<(), P::Error> {
        let full = self.max_duty_cycle();
        // Rounded up, so that only 0 is dark however coarse the channel is.
        let lit = (u32::from(full) * u32::from(level)).div_ceil(u8::MAX.into()) as u16;
        self.set_duty_cycle(if active_high { lit } else { full - lit })
    }
}

/// A pin that switches a backlight, from [`with_backlight`](crate::BusExt::with_backlight).
#[derive(Debug)]
pub struct Switch<P>(pub P);

impl<P: OutputPin> Light for Switch<P> {
    type Error = P::Error;

    fn set(&mut self, level: u8, active_high: bool) -> Result<(), P::Error> {
        self.0.set_state(((level != 0) == active_high).into())
    }
}

impl<B: FramedBus, L: Light> FramedBus for WithBacklight<B, L> {
    forward!(wrapped: frames);
}
