//! Bidirectional pins and parallel ports, which `embedded-hal` has no traits for.
//!
//! An array of pins is a port, with its first pin as bit 0. Implement [`OutputPort`] yourself to
//! set all the lines in one register write.

use core::fmt::Debug;

use embedded_hal::digital::{InputPin, OutputPin};

/// A pin that can change direction.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*;
/// # let module = oled();
/// # let mut pin = module.pin(Line::Data(0));
/// use embedded_hal::digital::OutputPin;
/// use panelkit_transports::port::IoPin;
///
/// pin.set_as_output().unwrap();
/// pin.set_high().unwrap();
/// pin.set_as_input().unwrap();
/// assert_eq!(module.counters().pin_calls, 3);
/// ```
pub trait IoPin: OutputPin + InputPin {
    /// Stops driving the line.
    ///
    /// # Errors
    ///
    /// Returns the pin's error if it fails. The pin may still be driving the line.
    fn set_as_input(&mut self) -> Result<(), Self::Error>;

    /// Starts driving the line. The level is unspecified until the pin is next set.
    ///
    /// # Errors
    ///
    /// Returns the pin's error if it fails. The pin may still be an input.
    fn set_as_output(&mut self) -> Result<(), Self::Error>;
}

/// Up to sixteen data lines that are set together.
///
/// ```
/// use panelkit_transports::port::OutputPort;
///
/// /// The high byte of a GPIO output register.
/// struct HighByte<'a>(&'a mut u16);
///
/// impl OutputPort for HighByte<'_> {
///     type Error = core::convert::Infallible;
///     const WIDTH: usize = 8;
///
///     fn write(&mut self, levels: u16) -> Result<(), Self::Error> {
///         *self.0 = *self.0 & 0x00FF | levels << 8;
///         Ok(())
///     }
/// }
///
/// let mut register = 0x0012;
/// HighByte(&mut register).write(0xAF).unwrap();
/// assert_eq!(register, 0xAF12);
/// ```
pub trait OutputPort {
    /// The error of the port's pins.
    type Error: Debug;
    /// The number of lines. A transport for another width does not build.
    const WIDTH: usize;

    /// Sets line n to bit n of `levels`. The lines have changed when it returns.
    ///
    /// # Errors
    ///
    /// Returns the port's error if it fails. Some lines may have changed.
    fn write(&mut self, levels: u16) -> Result<(), Self::Error>;
}

/// An [`OutputPort`] that can change direction and read.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*;
/// # use embedded_hal::digital::OutputPin;
/// # let module = oled();
/// # module.set_bus(emulator::BusKind::Parallel8080).unwrap();
/// # let lines = [Line::Command, Line::Write, Line::Read, Line::Select(0)];
/// # let [mut dc, mut wr, mut rd, mut cs] = lines.map(|line| module.pin(line));
/// # for pin in [&mut cs, &mut wr, &mut rd] { pin.set_high().unwrap(); }
/// use panelkit_transports::port::IoPort;
///
/// let mut port = module.port::<8>();
/// port.set_as_input().unwrap();
/// for pin in [&mut dc, &mut cs, &mut rd] {
///     pin.set_low().unwrap();
/// }
/// # module.advance(core::time::Duration::from_micros(1));
/// // Bit 6 of the SSD1306's status is set while the display is off.
/// assert_eq!(port.read().unwrap() & 0x40, 0x40);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot read",
    label = "reads need bidirectional data lines",
    note = "implement `IoPin` for the pins, or `IoPort` for the port"
)]
pub trait IoPort: OutputPort {
    /// Stops driving the lines.
    ///
    /// # Errors
    ///
    /// Returns the port's error if it fails. Some lines may still be driven.
    fn set_as_input(&mut self) -> Result<(), Self::Error>;

    /// Starts driving the lines. The levels are unspecified until the next write.
    ///
    /// # Errors
    ///
    /// Returns the port's error if it fails. Some lines may still be inputs.
    fn set_as_output(&mut self) -> Result<(), Self::Error>;

    /// Returns the level of line n as bit n.
    ///
    /// # Errors
    ///
    /// Returns the port's error if a line cannot be read. The port stays an input.
    fn read(&mut self) -> Result<u16, Self::Error>;
}

impl<P: OutputPin, const N: usize> OutputPort for [P; N] {
    type Error = P::Error;
    const WIDTH: usize = N;

    #[inline]
    fn write(&mut self, mut levels: u16) -> Result<(), P::Error> {
        for pin in self {
            pin.set_state((levels & 1 != 0).into())?;
            levels >>= 1;
        }
        Ok(())
    }
}

impl<P: IoPin, const N: usize> IoPort for [P; N] {
    fn set_as_input(&mut self) -> Result<(), P::Error> {
        self.iter_mut().try_for_each(P::set_as_input)
    }

    fn set_as_output(&mut self) -> Result<(), P::Error> {
        self.iter_mut().try_for_each(P::set_as_output)
    }

    fn read(&mut self) -> Result<u16, P::Error> {
        let mut pins = self.iter_mut().rev();
        pins.try_fold(0, |levels, pin| Ok(levels << 1 | u16::from(pin.is_high()?)))
    }
}

impl<P: IoPin> IoPin for &mut P {
    fn set_as_input(&mut self) -> Result<(), P::Error> {
        P::set_as_input(self)
    }

    fn set_as_output(&mut self) -> Result<(), P::Error> {
        P::set_as_output(self)
    }
}

/// Marks a transport whose read line is not wired.
#[derive(Debug)]
pub enum WriteOnly {}

/// Marks a transport that can read.
#[derive(Debug)]
pub enum ReadWrite {}

/// Whether a transport reads its port `P`: [`WriteOnly`] for any port, or [`ReadWrite`] for an
/// [`IoPort`]. [`Parallel::with_read`](crate::Parallel::with_read) has an example.
pub trait Access<P: OutputPort>: sealed::Access<P> {}

impl<A: sealed::Access<P>, P: OutputPort> Access<P> for A {}

pub(crate) mod sealed {
    use super::{IoPort, OutputPort, ReadWrite, WriteOnly};

    /// Lets one implementation of a transport serve both kinds of port.
    pub trait Access<P: OutputPort> {
        const READS: bool;

        /// Makes the port an input or an output.
        fn listen(port: &mut P, input: bool) -> Result<(), P::Error>;

        fn sample(port: &mut P) -> Result<u16, P::Error>;
    }

    impl<P: OutputPort> Access<P> for WriteOnly {
        const READS: bool = false;

        fn listen(_: &mut P, _: bool) -> Result<(), P::Error> {
            Ok(())
        }

        fn sample(_: &mut P) -> Result<u16, P::Error> {
            Ok(0)
        }
    }

    impl<P: IoPort> Access<P> for ReadWrite {
        const READS: bool = true;

        fn listen(port: &mut P, input: bool) -> Result<(), P::Error> {
            if input {
                port.set_as_input()
            } else {
                port.set_as_output()
            }
        }

        fn sample(port: &mut P) -> Result<u16, P::Error> {
            port.read()
        }
    }
}
