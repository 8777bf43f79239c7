//! Waiting for the pause between two scans of the glass.

use super::Display;
use crate::Error;

/// A [`Display`] that can wait for its chip's vertical blank: a colour driver whose transport has a
/// TE pin.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, spi, delay) = tft_parts();
/// use panelkit_hal::VerticalBlank;
///
/// let bus = spi.with_tearing_pin(module.pin(Line::Tearing));
/// let mut display = St7789_135x240::new(bus, delay).init().await.unwrap();
/// display.vertical_blank().await.unwrap();
/// let first = module.now();
/// display.vertical_blank().await.unwrap();
/// assert_eq!((module.now() - first).as_millis(), 16);
/// # });
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot wait for a vertical blank",
    label = "this needs a colour display with a TE pin",
    note = "add the pin to the transport with `.with_tearing_pin(pin)`"
)]
pub trait VerticalBlank: Display {
    /// Switches the chip's TE output on, and returns when the next vertical blank begins.
    ///
    /// # Errors
    ///
    /// - [`Error::Timeout`] after 200 ms without a pulse: the pin is not wired, or the chip is
    ///   asleep. The display is unaffected.
    /// - [`Error::Unsupported`] if the chip has no TE output.
    /// - [`Error::Bus`] if the bus or the pin fails. The next call repairs the chip.
    async fn vertical_blank(&mut self) -> Result<(), Error<Self::BusError>>;
}

impl<D: VerticalBlank> VerticalBlank for &mut D {
    fn vertical_blank(&mut self) -> impl Future<Output = Result<(), Error<D::BusError>>> {
        D::vertical_blank(self)
    }
}
