//! Serial frames without a command line: clock, data and a select that delimits each command.

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use embedded_hal_async::spi::SpiBus;
use panelkit_hal::bus::{Bus, Channel, FramedBus, Link, PanelPin, kind};

use crate::Error;

/// Serial frames on an [`SpiBus`], with a pin for chip select and a blocking delay for its timing.
///
/// The transport drives chip select itself, at the level that the board states. An `SpiDevice`
/// cannot serve: its select is active low, ends with each transaction, and may have no delay for
/// the microseconds of set-up and hold time. Create the select pin at its idle level, which is low
/// for a memory LCD.
///
/// Set the peripheral to the board's SPI mode, to at most its highest clock, and to send the most
/// significant bit first.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # let module = Emulator::of::<Ls013b7dh03_128x128>();
/// # let [select, disp, extcomin] =
/// #     [Line::Select(0), Line::DisplayOn, Line::Polarity].map(|line| module.pin(line));
/// use panelkit_boards::Ls013b7dh03_128x128;
/// use panelkit_transports::FramedSpi;
///
/// let bus = FramedSpi::new(module.spi_bus(), select, module.delay())
///     .with_display_pin(disp)
///     .with_vcom_pin(extcomin);
/// let lcd = Ls013b7dh03_128x128::new(bus, module.delay()).init().await.unwrap();
/// assert!(lcd.capabilities().blanking);
/// assert_eq!(module.findings(), []);
/// # });
/// ```
#[derive(Debug)]
pub struct FramedSpi<Spi, Pin, Delay> {
    spi: Spi,
    select: Pin,
    delay: Delay,
    display: Option<Pin>,
    vcom: Option<Pin>,
    /// Whether a frame has begun and has not ended.
    is_open: bool,
}

impl<Spi: SpiBus, Pin: OutputPin, Delay: DelayNs> FramedSpi<Spi, Pin, Delay> {
    /// Creates a transport on `spi`, with `select` as chip select.
    pub const fn new(spi: Spi, select: Pin, delay: Delay) -> Self {
        Self {
            spi,
            select,
            delay,
            display: None,
            vcom: None,
            is_open: false,
        }
    }

    /// Adds the pin on DISP, with which the driver blanks the glass.
    #[must_use]
    pub fn with_display_pin(mut self, pin: Pin) -> Self {
        self.display = Some(pin);
        self
    }

    /// Adds the pin on EXTCOMIN, for a module whose EXTMODE is high.
    #[must_use]
    pub fn with_vcom_pin(mut self, pin: Pin) -> Self {
        self.vcom = Some(pin);
        self
    }

    /// Returns the bus, the select pin, the delay, and the pins on DISP and EXTCOMIN.
    pub fn release(self) -> (Spi, Pin, Delay, Option<Pin>, Option<Pin>) {
        (self.spi, self.select, self.delay, self.display, self.vcom)
    }

    fn set_select(&mut self, link: impl Link, active: bool) -> Result<(), Pin::Error> {
        let idles_high = link.interface().select_idle & 1 == 1;
        self.select.set_state((active != idles_high).into())
    }
}

impl<Spi: SpiBus, Pin: OutputPin, Delay: DelayNs> Bus for FramedSpi<Spi, Pin, Delay> {
    type Error = Error<Spi::Error, Pin::Error>;
    type Kind = kind::Framed;

    async fn write(
        &mut self,
        link: impl Link,
        _: Channel,
        bytes: &[u8],
    ) -> Result<(), Self::Error> {
        let is_whole_frame = !self.is_open;
        if is_whole_frame {
            self.begin_frame(link)?;
        }
        if link.interface().lsb_first {
            for byte in bytes {
                self.spi
                    .write(&[byte.reverse_bits()])
                    .await
                    .map_err(Error::Bus)?;
            }
        } else {
            self.spi.write(bytes).await.map_err(Error::Bus)?;
        }
        if is_whole_frame {
            self.end_frame(link).await
        } else {
            self.spi.flush().await.map_err(Error::Bus)
        }
    }

    fn recover(&mut self, link: impl Link) -> impl Future<Output = Result<(), Self::Error>> {
        self.end_frame(link)
    }
}

impl<Spi: SpiBus, Pin: OutputPin, Delay: DelayNs> FramedBus for FramedSpi<Spi, Pin, Delay> {
    fn begin_frame(&mut self, link: impl Link) -> Result<(), Self::Error> {
        self.is_open = true;
        self.set_select(link, true).map_err(Error::Pin)?;
        self.delay.delay_ns(link.interface().timing.select_setup);
        Ok(())
    }

    async fn end_frame(&mut self, link: impl Link) -> Result<(), Self::Error> {
        // An `SpiBus` may return from a write while its FIFO is still being sent.
        self.spi.flush().await.map_err(Error::Bus)?;
        self.delay.delay_ns(link.interface().timing.select_hold);
        self.set_select(link, false).map_err(Error::Pin)?;
        self.delay.delay_ns(link.interface().timing.select_gap);
        self.is_open = false;
        Ok(())
    }

    fn has_pin(&self, pin: PanelPin) -> bool {
        match pin {
            PanelPin::Display => self.display.is_some(),
            PanelPin::Vcom => self.vcom.is_some(),
            _ => false,
        }
    }

    fn set_pin(&mut self, pin: PanelPin, high: bool) -> Result<(), Self::Error> {
        let wired = match pin {
            PanelPin::Display => self.display.as_mut(),
            PanelPin::Vcom => self.vcom.as_mut(),
            _ => None,
        };
        wired.map_or(Ok(()), |pin| pin.set_state(high.into()).map_err(Error::Pin))
    }
}
