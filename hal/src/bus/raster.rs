//! The bus of a column driver that has no commands.

use super::{Bus, Link, kind};

/// A [`Bus`] that also makes the pulses of a raster scan.
///
/// [`write`](Bus::write) shifts pixels into the line that the next pulse stores, the high nibble of
/// each byte first. [`recover`](Bus::recover) leaves the panel's blanking line as it is.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*;
/// # let module = Emulator::of::<panelkit_boards::S1d15700_320x200>();
/// # let mut bus = raster_bus(&module);
/// use panelkit_hal::bus::RasterBus;
///
/// bus.set_blank(true).unwrap();
/// assert!(module.glass().is_blank());
/// assert_eq!(module.counters().pin_calls, 1);
/// ```
pub trait RasterBus: Bus<Kind = kind::Raster> {
    /// Sends one line pulse (LP), with the frame pulse (YD) if this is a frame's `first` line. As
    /// the line pulse ends, the drive polarity (FR) becomes `polarity`.
    ///
    /// # Errors
    ///
    /// [A bus failure](Bus#errors) if a pin fails. A pulse may stay active until `recover` is
    /// called.
    fn pulse_line(
        &mut self,
        link: impl Link,
        first: bool,
        polarity: bool,
    ) -> Result<(), Self::Error>;

    /// Blanks or unblanks the panel (DOFF). The method is synchronous, so that a destructor can
    /// call it.
    ///
    /// # Errors
    ///
    /// [A bus failure](Bus#errors) if the pin fails. The panel may be in either state.
    fn set_blank(&mut self, blank: bool) -> Result<(), Self::Error>;
}

impl<B: RasterBus> RasterBus for &mut B {
    fn pulse_line(&mut self, link: impl Link, first: bool, polarity: bool) -> Result<(), B::Error> {
        B::pulse_line(self, link, first, polarity)
    }

    fn set_blank(&mut self, blank: bool) -> Result<(), B::Error> {
        B::set_blank(self, blank)
    }
}
