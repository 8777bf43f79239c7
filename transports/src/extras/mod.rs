//! What can be added to any transport: a reset pin, a backlight, and what its HAL needs.

mod backlight;
mod chunked;
mod clocked;
mod reset;
mod staged;

pub use backlight::{Light, Switch, WithBacklight};
pub use chunked::Chunked;
pub use clocked::Clocked;
pub use reset::WithReset;
pub use staged::Staged;

use embedded_hal::{digital::OutputPin, pwm::SetDutyCycle};
use panelkit_hal::bus::Bus;

/// The additions that every [`Bus`] takes, yours included.
pub trait BusExt: Bus + Sized {
    /// Adds the pin on the chip's reset line. Its polarity and timing are the chip's.
    fn with_reset<P: OutputPin>(self, pin: P) -> WithReset<Self, P> {
        WithReset { bus: self, pin }
    }

    /// Adds a pin that switches the backlight: on at any brightness but 0.
    fn with_backlight<P: OutputPin>(self, pin: P) -> WithBacklight<Self, Switch<P>> {
        WithBacklight {
            bus: self,
            light: Switch(pin),
        }
    }

    /// Adds a PWM channel that dims the backlight.
    fn with_pwm_backlight<P: SetDutyCycle>(self, pwm: P) -> WithBacklight<Self, P> {
        WithBacklight {
            bus: self,
            light: pwm,
        }
    }

    /// Hands the transport at most `bytes` at a time, as for a DMA engine that counts to 255.
    ///
    /// This replaces the default limit of 4,096 bytes, so a greater number lifts that. A limit
    /// under 2 counts as 2, so that a colour pixel fits.
    fn with_chunk_limit(self, bytes: usize) -> Chunked<Self> {
        Chunked {
            bus: self,
            limit: bytes,
        }
    }

    /// Tells the clock of the SPI or I2C bus, which decides how long the driver waits for a dropped
    /// write to leave the hardware. See [`Bus::drain_time`].
    ///
    /// It is needed for SPI under 1 MHz and I2C under 100 kHz. For a faster bus it only shortens
    /// the wait. It does not set the clock.
    fn with_bus_clock(self, hz: u32) -> Clocked<Self> {
        Clocked::new(self, hz)
    }

    /// Sends commands from a buffer in the transport, and not from the future of the call.
    ///
    /// [`Spi`](crate::Spi) needs this if futures may be dropped on a HAL whose DMA then goes on
    /// reading their memory, as embassy-nrf's does. Other bytes could reach the chip as commands.
    fn with_command_buffer(self) -> Staged<Self> {
        Staged::new(self)
    }
}

impl<B: Bus> BusExt for B {}

/// Hands the named parts of [`Bus`] on to the field `bus`, with errors as `Error::Bus` if `wrapped`.
macro_rules! forward {
    ($how:ident: $($part:ident),+) => {
        $($crate::extras::forward!(@$part $how);)+
    };
    (@future wrapped $future:expr) => { $crate::error::on_bus($future) };
    (@future plain $future:expr) => { $future };
    (@result wrapped $result:expr) => { $result.map_err($crate::Error::Bus) };
    (@result plain $result:expr) => { $result };
    (@async $how:ident $name:ident($($argument:ident: $type:ty),*)) => {
        #[inline(always)]
        fn $name(&mut self, link: impl Link $(, $argument: $type)*) -> impl Future<Output = Result<(), Self::Error>> {
            $crate::extras::forward!(@future $how self.bus.$name(link $(, $argument)*))
        }
    };
    (@pixels $how:ident) => {
        $crate::extras::forward!(@async $how write_pixels(bytes: &[u8]));
    };
    (@writes $how:ident) => {
        $crate::extras::forward!(@async $how write(channel: Channel, bytes: &[u8]));
        $crate::extras::forward!(@pixels $how);
        $crate::extras::forward!(@async $how write_paced(channel: Channel, bytes: &[u8], busy: u32, delay: &mut impl embedded_hal_async::delay::DelayNs));
    };
    (@control $how:ident) => {
        $crate::extras::forward!(@async $how recover());
        $crate::extras::forward!(@async $how read(channel: Channel, bytes: &mut [u8]));
        $crate::extras::forward!(@async $how write_nibble(nibble: u8));

        #[inline(always)]
        fn sends_nibbles(&self) -> bool {
            self.bus.sends_nibbles()
        }

        #[inline(always)]
        fn can_read(&self) -> bool {
            self.bus.can_read()
        }

        #[inline(always)]
        fn can_select(&self, link: impl Link) -> bool {
            self.bus.can_select(link)
        }

        #[inline(always)]
        fn select(&mut self, controller: u8) {
            self.bus.select(controller);
        }
    };
    (@longest_write $how:ident) => {
        #[inline(always)]
        fn longest_write(&self) -> usize {
            self.bus.longest_write()
        }
    };
    (@drain_time $how:ident) => {
        #[inline(always)]
        fn drain_time(&self, bytes: usize) -> u32 {
            self.bus.drain_time(bytes)
        }
    };
    (@reset $how:ident) => {
        #[inline(always)]
        fn set_reset(&mut self, link: impl Link, active: bool) -> Result<(), Self::Error> {
            $crate::extras::forward!(@result $how self.bus.set_reset(link, active))
        }
    };
    (@backlight $how:ident) => {
        $crate::extras::forward!(@async $how set_backlight(level: u8));

        #[inline(always)]
        fn has_backlight(&self) -> bool {
            self.bus.has_backlight()
        }
    };
}
use forward;
