//! The traits for a peripheral that makes the write strobes of an 8080 bus itself.

use core::fmt::Debug;

/// A peripheral that drives the data lines and WR of an 8080 bus from a buffer, usually by DMA.
/// Examples are the RP2040's PIO, the ESP32-S3's LCD_CAM and the STM32's FMC.
///
/// # For implementers
///
/// - Configure the peripheral for the board's write timing. The minimum times also apply between
///   the last strobe of one call and the first strobe of the next. WR rests high.
/// - Leave the command line and the select lines to the transport, [`ParallelDma`].
/// - Any future may be dropped. The peripheral must then stop reading the caller's buffer. It may
///   still send words that it has already fetched, in order and each with a whole strobe.
/// - The transport passes only buffers that are in RAM and are not empty.
///
/// # Examples
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # use embedded_hal::digital::OutputPin;
/// # let module = oled();
/// # let (mut port, mut dc) = (module.dma::<8>(), module.pin(Line::Command));
/// use panelkit_transports::DmaPort;
///
/// dc.set_low().unwrap();
/// port.write(&[0x81, 40]).await.unwrap();
/// assert_eq!(module.counters().instructions, 0); // Both bytes are still in the FIFO.
/// port.flush().await.unwrap();
/// assert_eq!(module.register("contrast").unwrap(), "40");
/// # });
/// ```
///
/// [`ParallelDma`]: crate::ParallelDma
pub trait DmaPort {
    /// The error of the peripheral.
    type Error: Debug;

    /// Sends each of `bytes` on D0 to D7 with a strobe of its own. D8 to D15, if the bus has them,
    /// are low. The method may return while the last bytes are still in a FIFO.
    ///
    /// # Errors
    ///
    /// Returns the peripheral's error if it fails. Some of the leading bytes may have been sent, or
    /// may still be in the FIFO.
    async fn write(&mut self, bytes: &[u8]) -> Result<(), Self::Error>;

    /// Waits until the FIFO is empty and the last strobe has ended.
    ///
    /// The transport also calls this before the first write, and after a call that was dropped or
    /// failed. The peripheral may then discard the words that it still holds.
    ///
    /// # Errors
    ///
    /// Returns the peripheral's error if it fails. The peripheral may still be sending.
    async fn flush(&mut self) -> Result<(), Self::Error>;
}

/// A [`DmaPort`] with sixteen data lines.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # let module = Emulator::of::<panelkit_chips::St7735>();
/// # let mut port = module.dma::<16>();
/// # module.record_waveform();
/// use panelkit_transports::{DmaPort, DmaPort16};
///
/// port.write_words(&[0xF8, 0x00, 0x07, 0xE0]).await.unwrap();
/// port.flush().await.unwrap();
/// let changes = module.take_waveform().into_iter();
/// assert_eq!(changes.filter(|change| change.line == Line::Write && !change.high).count(), 2);
/// # });
/// ```
pub trait DmaPort16: DmaPort {
    /// Sends each pair of `bytes` with one strobe: the first byte on D8 to D15, and the second on
    /// D0 to D7. The method may return while the last words are still in a FIFO.
    ///
    /// The length of `bytes` is even, but its address may be odd.
    ///
    /// # Errors
    ///
    /// Returns the peripheral's error if it fails. Some of the leading words may have been sent, or
    /// may still be in the FIFO.
    async fn write_words(&mut self, bytes: &[u8]) -> Result<(), Self::Error>;
}

impl<P: DmaPort> DmaPort for &mut P {
    type Error = P::Error;

    fn write(&mut self, bytes: &[u8]) -> impl Future<Output = Result<(), P::Error>> {
        P::write(self, bytes)
    }

    fn flush(&mut self) -> impl Future<Output = Result<(), P::Error>> {
        P::flush(self)
    }
}

impl<P: DmaPort16> DmaPort16 for &mut P {
    fn write_words(&mut self, bytes: &[u8]) -> impl Future<Output = Result<(), P::Error>> {
        P::write_words(self, bytes)
    }
}
