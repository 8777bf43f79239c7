//! The bus on which chip select delimits each command.

use super::{Bus, Link, kind};

/// An optional pin beside a [`FramedBus`]. That trait has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum PanelPin {
    /// The pin that blanks the glass while it is low: DISP.
    Display,
    /// The pin whose rising edge reverses the polarity of the glass: EXTCOMIN.
    Vcom,
}

/// A [`Bus`] without a command line, on which a *frame* lasts for as long as chip select is active.
///
/// Between [`begin_frame`](Self::begin_frame) and [`end_frame`](Self::end_frame), all writes belong
/// to one frame. Any other [`write`](Bus::write) is a frame of its own. The channel of a write does
/// not reach the wire. [`recover`](Bus::recover) ends a frame that was left open, and does not
/// change a [`PanelPin`].
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, mut bus, _) = memory_lcd_parts();
/// use panelkit_hal::{board::Supports, bus::{Channel, FramedBus, PanelPin, kind}};
/// # use panelkit_hal::bus::Bus as _;
///
/// let link = Supports::<kind::Framed>::interface(Ls013b7dh03_128x128);
/// bus.begin_frame(link).unwrap();
/// bus.write(link, Channel::Command, &[0x40]).await.unwrap();
/// bus.write(link, Channel::Command, &[0x00]).await.unwrap();
/// bus.end_frame(link).await.unwrap();
/// assert_eq!(module.register("vcom").unwrap(), "true");
/// assert!(!bus.has_pin(PanelPin::Display));
/// # });
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot keep chip select active across several writes",
    label = "this needs a `FramedBus`",
    note = "use the transport `FramedSpi`, and implement `FramedBus` for any wrapper of your own"
)]
pub trait FramedBus: Bus<Kind = kind::Framed> {
    /// Activates chip select, and waits for its set-up time.
    ///
    /// # Errors
    ///
    /// [A bus failure](Bus#errors). Chip select may be active until `recover` is called.
    fn begin_frame(&mut self, link: impl Link) -> Result<(), Self::Error>;

    /// Releases chip select after its hold time, and waits until the next frame may begin.
    ///
    /// # Errors
    ///
    /// [A bus failure](Bus#errors). Chip select may be active until `recover` is called.
    async fn end_frame(&mut self, link: impl Link) -> Result<(), Self::Error>;

    /// Returns whether `pin` is wired to the MCU.
    fn has_pin(&self, pin: PanelPin) -> bool;

    /// Sets the level of `pin`, if the pin is wired.
    ///
    /// # Errors
    ///
    /// [A bus failure](Bus#errors). The level of the pin is then unknown.
    fn set_pin(&mut self, pin: PanelPin, high: bool) -> Result<(), Self::Error>;
}

impl<B: FramedBus> FramedBus for &mut B {
    fn begin_frame(&mut self, link: impl Link) -> Result<(), B::Error> {
        B::begin_frame(self, link)
    }

    fn end_frame(&mut self, link: impl Link) -> impl Future<Output = Result<(), B::Error>> {
        B::end_frame(self, link)
    }

    fn has_pin(&self, pin: PanelPin) -> bool {
        B::has_pin(self, pin)
    }

    fn set_pin(&mut self, pin: PanelPin, high: bool) -> Result<(), B::Error> {
        B::set_pin(self, pin, high)
    }
}
