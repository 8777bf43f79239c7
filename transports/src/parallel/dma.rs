//! The 8080 buses on a peripheral that makes the strobes itself.

use core::marker::PhantomData;

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use panelkit_hal::bus::{Bus, Channel, Link, kind};

use super::{DmaPort, DmaPort16};
use crate::{Error, lines::Lines};

/// A write-only 8080 bus of kind `K` on a [`DmaPort`]. Name it as [`Dma8080`] or [`Dma16`].
///
/// The peripheral drives the data lines and WR, and other tasks run during a transfer. The command
/// line and the select lines are plain pins of one type, which change only after the peripheral has
/// been flushed. `Delay` blocks for their set-up and hold times, which are tens of nanoseconds.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # let module = oled();
/// # let lines = [Line::Command, Line::Select(0), Line::Reset];
/// # let [dc, cs, reset] = lines.map(|line| module.pin(line));
/// use panelkit_transports::Dma8080;
///
/// let bus = Dma8080::new(module.dma::<8>(), dc, [cs], module.delay()).with_reset(reset);
/// let mut display = Ssd1306_128x64::new(bus, module.delay()).init().await.unwrap();
/// display.set_inverted(true).await.unwrap();
/// assert!(module.glass().is_on(0, 0));
/// assert_eq!(module.findings(), []);
/// # });
/// ```
#[derive(Debug)]
pub struct ParallelDma<K, Port, Pin, Delay, const SELECTS: usize> {
    port: Port,
    lines: Lines<Pin, Delay, SELECTS>,
    kind: PhantomData<K>,
}

/// Eight data lines on a [`DmaPort`]. [`ParallelDma`] has an example.
pub type Dma8080<Port, Pin, Delay, const SELECTS: usize = 1> =
    ParallelDma<kind::Parallel8080, Port, Pin, Delay, SELECTS>;

/// Sixteen data lines on a [`DmaPort16`]. A pixel takes one strobe, and so does each byte of a
/// command and of its parameters. See [`ParallelDma`].
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # use {panelkit_chips::St7735, panelkit_transports::Dma16};
/// # let module = Emulator::of::<St7735>();
/// # let [dc, cs] = [Line::Command, Line::Select(0)].map(|line| module.pin(line));
/// let bus = Dma16::new(module.dma::<16>(), dc, [cs], module.delay());
/// St7735::new(bus, module.delay()).init().await.unwrap();
/// assert_eq!(module.findings(), []);
/// # });
/// ```
pub type Dma16<Port, Pin, Delay, const SELECTS: usize = 1> =
    ParallelDma<kind::Parallel16, Port, Pin, Delay, SELECTS>;

mod sealed {
    use super::{DmaPort, DmaPort16, kind};

    /// A kind of bus that the port `P` can drive.
    pub trait DrivenBy<P: DmaPort> {
        /// Sends pixels with as few strobes as the width of the bus allows.
        async fn write_pixels(port: &mut P, bytes: &[u8]) -> Result<(), P::Error>;
    }

    impl<P: DmaPort> DrivenBy<P> for kind::Parallel8080 {
        fn write_pixels(port: &mut P, bytes: &[u8]) -> impl Future<Output = Result<(), P::Error>> {
            port.write(bytes)
        }
    }

    impl<P: DmaPort16> DrivenBy<P> for kind::Parallel16 {
        fn write_pixels(port: &mut P, bytes: &[u8]) -> impl Future<Output = Result<(), P::Error>> {
            port.write_words(bytes)
        }
    }
}

impl<K, Port, Pin, Delay, const SELECTS: usize> ParallelDma<K, Port, Pin, Delay, SELECTS>
where
    K: sealed::DrivenBy<Port>,
    Port: DmaPort,
    Pin: OutputPin,
    Delay: DelayNs,
{
    /// Creates a transport on `port`, with `dc` as the command line. RD must be tied high.
    ///
    /// `selects` are the board's select lines in order, or `[]` if there is one controller and its
    /// select line is tied active. [`ParallelDma`] has an example.
    pub const fn new(port: Port, dc: Pin, selects: [Pin; SELECTS], delay: Delay) -> Self {
        Self {
            port,
            lines: Lines::new(dc, selects, delay),
            kind: PhantomData,
        }
    }

    /// Returns the port, the command pin, the select pins and the delay. If the last call was
    /// dropped or failed, the port may still be sending.
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*;
    /// # let module = oled();
    /// # let (port, dc, delay) = (module.dma::<8>(), module.pin(Line::Command), module.delay());
    /// let bus = panelkit_transports::Dma8080::new(port, dc, [], delay);
    /// let (port, dc, selects, delay) = bus.release();
    /// assert!(selects.is_empty());
    /// ```
    pub fn release(self) -> (Port, Pin, [Pin; SELECTS], Delay) {
        let lines = self.lines;
        (self.port, lines.dc, lines.selects, lines.delay)
    }

    /// Runs one transfer on `channel`. If it is dropped or fails, the lines keep their levels for
    /// the words that are still in the FIFO.
    async fn send(
        &mut self,
        link: impl Link,
        channel: Channel,
        bytes: &[u8],
        are_pixels: bool,
    ) -> Result<(), Error<Port::Error, Pin::Error>> {
        // A DMA engine may never finish a transfer of no bytes.
        if bytes.is_empty() {
            return Ok(());
        }
        self.lines.open(link, channel).map_err(Error::Pin)?;
        let written = if are_pixels {
            K::write_pixels(&mut self.port, bytes).await
        } else {
            self.port.write(bytes).await
        };
        written.map_err(Error::Bus)?;
        self.recover(link).await
    }
}

impl<K, Port, Pin, Delay, const SELECTS: usize> Bus for ParallelDma<K, Port, Pin, Delay, SELECTS>
where
    K: sealed::DrivenBy<Port>,
    Port: DmaPort,
    Pin: OutputPin,
    Delay: DelayNs,
{
    type Error = Error<Port::Error, Pin::Error>;
    type Kind = K;

    fn write(
        &mut self,
        link: impl Link,
        channel: Channel,
        bytes: &[u8],
    ) -> impl Future<Output = Result<(), Self::Error>> {
        self.send(link, channel, bytes, false)
    }

    fn write_pixels(
        &mut self,
        link: impl Link,
        bytes: &[u8],
    ) -> impl Future<Output = Result<(), Self::Error>> {
        self.send(link, Channel::Data, bytes, true)
    }

    /// Returns 0, because the port reports when it has drained and `recover` waits for that. On a
    /// bus without a drain time, the driver calls `recover` before it starts any wait that the chip
    /// needs, so the wait counts from the last strobe however slow the peripheral is.
    fn drain_time(&self, _bytes: usize) -> u32 {
        0
    }

    /// Waits for the last strobe, and deselects the controller. Every transfer ends in this way.
    async fn recover(&mut self, link: impl Link) -> Result<(), Self::Error> {
        self.port.flush().await.map_err(Error::Bus)?;
        self.lines.close(link, 0).map_err(Error::Pin)
    }

    fn can_select(&self, link: impl Link) -> bool {
        Lines::<Pin, Delay, SELECTS>::can_select(link)
    }

    fn select(&mut self, controller: u8) {
        self.lines.selected = controller;
    }
}
