//! The scan of a column driver without commands, over GPIO.

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use panelkit_hal::bus::{Bus, Channel, Link, RasterBus, kind};

use crate::{
    Error,
    lines::{Cycle, wait},
    port::OutputPort,
};

/// The control pins of a [`Raster`] bus. They share one type, as most HALs' erased pins do.
#[derive(Debug)]
pub struct RasterPins<Pin> {
    /// The shift clock: XSCL or CP.
    pub clock: Pin,
    /// The line pulse: LP or LOAD.
    pub line: Pin,
    /// The frame pulse: YD or FLM.
    pub frame: Pin,
    /// The drive polarity: FR or M.
    pub polarity: Pin,
    /// Low to blank the panel: DOFF. Pull it down, for the times when the MCU is in reset.
    pub display_on: Pin,
}

/// Four data lines and the pulses of a raster scan, over GPIO.
///
/// `Delay` blocks, since the pulses are far shorter than a timer's tick; sending a line never
/// yields. The polarity is set straight after the line pulse falls, and chips allow only a few
/// hundred nanoseconds for that, so the pins have to be the MCU's own.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # use Line::*;
/// # let module = Emulator::of::<Panel>();
/// # let lines = [ShiftClock, LinePulse, FramePulse, Polarity, DisplayOn];
/// # let [clock, line, frame, polarity, display_on] = lines.map(|line| module.pin(line));
/// use panelkit_boards::S1d15700_320x200 as Panel;
/// use panelkit_transports::{Raster, RasterPins};
///
/// let pins = RasterPins { clock, line, frame, polarity, display_on };
/// let bus = Raster::new(module.port::<4>(), pins, module.delay());
/// Panel::new(bus, module.delay()).init().await.unwrap();
/// assert_eq!(module.findings(), []);
/// # });
/// ```
#[derive(Debug)]
pub struct Raster<Port, Pin, Delay> {
    port: Port,
    pins: RasterPins<Pin>,
    delay: Delay,
}

impl<Port: OutputPort, Pin: OutputPin, Delay: DelayNs> Raster<Port, Pin, Delay> {
    /// Creates a transport with `port` on D0 to D3.
    pub const fn new(port: Port, pins: RasterPins<Pin>, delay: Delay) -> Self {
        const { assert!(Port::WIDTH == 4, "a raster bus has four data lines") };
        Self { port, pins, delay }
    }

    /// Returns the port, the pins and the delay.
    pub fn release(self) -> (Port, RasterPins<Pin>, Delay) {
        (self.port, self.pins, self.delay)
    }

    fn idle(&mut self, link: impl Link) -> Result<(), Pin::Error> {
        let timing = &link.interface().timing;
        // Any pulse may have just begun, or just ended.
        let longest = (timing.cycle.max(timing.latch_gap).max(timing.latch_pulse))
            .max(timing.pulse.max(timing.setup).max(timing.clock_to_latch))
            .max(timing.frame_setup.max(timing.frame_hold))
            .max(timing.gap.max(timing.hold).max(timing.latch_to_clock));
        let pins = &mut self.pins;
        for pin in [&mut pins.clock, &mut pins.line, &mut pins.frame] {
            wait(&mut self.delay, longest);
            pin.set_low()?;
        }
        wait(&mut self.delay, longest);
        Ok(())
    }

    fn pulse(&mut self, link: impl Link, first: bool, polarity: bool) -> Result<(), Pin::Error> {
        let (timing, pins) = (&link.interface().timing, &mut self.pins);
        if first {
            pins.frame.set_high()?;
        }
        wait(&mut self.delay, timing.clock_to_latch);
        pins.line.set_high()?;
        wait(&mut self.delay, timing.latch_pulse.max(timing.frame_setup));
        pins.line.set_low()?;
        pins.polarity.set_state(polarity.into())?;
        let rest = timing.latch_gap.max(timing.latch_to_clock);
        wait(&mut self.delay, rest.max(timing.frame_hold));
        if first {
            pins.frame.set_low()?;
        }
        Ok(())
    }
}

impl<Port: OutputPort, Pin: OutputPin, Delay: DelayNs> Bus for Raster<Port, Pin, Delay> {
    type Error = Error<Port::Error, Pin::Error>;
    type Kind = kind::Raster;

    async fn write(
        &mut self,
        link: impl Link,
        _: Channel,
        bytes: &[u8],
    ) -> Result<(), Self::Error> {
        let timing = &link.interface().timing;
        let (high, low) = (timing.pulse.max(timing.setup), timing.gap.max(timing.hold));
        let cycle = Cycle::new(high, low, timing.cycle);
        for nibble in bytes.iter().flat_map(|byte| [byte >> 4, byte & 0x0F]) {
            self.port.write(nibble.into()).map_err(Error::Bus)?;
            self.pins.clock.set_high().map_err(Error::Pin)?;
            wait(&mut self.delay, cycle.before);
            self.pins.clock.set_low().map_err(Error::Pin)?;
            wait(&mut self.delay, cycle.after);
        }
        Ok(())
    }

    async fn recover(&mut self, link: impl Link) -> Result<(), Self::Error> {
        self.idle(link).map_err(Error::Pin)
    }

    /// Returns `true`: chained chips enable each other in turn, and need no select lines.
    fn can_select(&self, _: impl Link) -> bool {
        true
    }
}

impl<Port: OutputPort, Pin: OutputPin, Delay: DelayNs> RasterBus for Raster<Port, Pin, Delay> {
    fn pulse_line(
        &mut self,
        link: impl Link,
        first: bool,
        polarity: bool,
    ) -> Result<(), Self::Error> {
        self.pulse(link, first, polarity).map_err(Error::Pin)
    }

    fn set_blank(&mut self, blank: bool) -> Result<(), Self::Error> {
        let set = self.pins.display_on.set_state((!blank).into());
        set.map_err(Error::Pin)
    }
}
