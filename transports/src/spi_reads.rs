//! Four-wire SPI with a data line back from a colour chip.

use embedded_hal::digital::OutputPin;
use embedded_hal_async::spi::{Operation, SpiDevice};
use panelkit_hal::bus::{Bus, Channel, Link, ReadBus, kind};

use crate::{Error, Spi, lines::command_level};

/// [`Spi`] that also reads a colour chip's ID, status and RAM. [`Spi::with_reads`] creates it.
///
/// Chips answer far more slowly than they listen, so set the peripheral's clock to at most the
/// board's `MAX_READ_SPI_HZ` while you read.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// use panelkit_boards::St7789_135x240 as Tft;
/// # let module = Emulator::of::<Tft>();
/// # let (dc, delay) = (module.pin(Line::Command), module.delay());
///
/// let spi = module.spi_bus().with_clock_hz(Tft::MAX_READ_SPI_HZ).device(0);
/// let mut driver = Tft::new(Spi::new(spi, dc).with_reads(), delay);
/// assert_eq!(driver.read_id().await.unwrap(), [0x85, 0x85, 0x52]);
/// # assert_eq!(module.findings(), []);
/// # });
/// ```
#[derive(Debug)]
pub struct SpiWithReads<Device, Dc>(Spi<Device, Dc>);

impl<Device: SpiDevice, Dc: OutputPin> Spi<Device, Dc> {
    /// States that MISO is wired to the chip's data output. [`SpiWithReads`] has an example.
    pub const fn with_reads(self) -> SpiWithReads<Device, Dc> {
        SpiWithReads(self)
    }
}

impl<Device: SpiDevice, Dc: OutputPin> SpiWithReads<Device, Dc> {
    /// Returns the device and the pin.
    pub fn release(self) -> (Device, Dc) {
        self.0.release()
    }
}

impl<Device: SpiDevice, Dc: OutputPin> Bus for SpiWithReads<Device, Dc> {
    type Error = Error<Device::Error, Dc::Error>;
    type Kind = kind::Spi;

    fn write(
        &mut self,
        link: impl Link,
        channel: Channel,
        bytes: &[u8],
    ) -> impl Future<Output = Result<(), Self::Error>> {
        self.0.write(link, channel, bytes)
    }

    fn recover(&mut self, link: impl Link) -> impl Future<Output = Result<(), Self::Error>> {
        self.0.recover(link)
    }

    fn can_query(&self) -> bool {
        true
    }

    async fn query(
        &mut self,
        link: impl Link,
        opcode: u8,
        dummy_clocks: u8,
        bytes: &mut [u8],
    ) -> Result<(), Self::Error> {
        let (opcode, mut dummies) = ([opcode], [0; 2]);
        let dummies = dummies
            .get_mut(..dummy_clocks.div_ceil(8).into())
            .unwrap_or_default();
        // Some HALs reject an empty read, so each is left out.
        let mut operations = [
            Operation::Write(&opcode),
            Operation::Read(dummies),
            Operation::Read(bytes),
        ];
        let is_empty = |operation: &Operation<'_, u8>| matches!(operation, Operation::Read([]));
        if is_empty(&operations[1]) {
            operations.swap(1, 2);
        }
        let count = operations
            .iter()
            .filter(|operation| !is_empty(operation))
            .count();
        let operations = operations.get_mut(..count).unwrap_or_default();
        let Spi { device, dc } = &mut self.0;
        dc.set_state(command_level(link, Channel::Command))
            .map_err(Error::Pin)?;
        device.transaction(operations).await.map_err(Error::Bus)?;
        if let Some(first) = dummies.last().filter(|_| !dummy_clocks.is_multiple_of(8)) {
            realign(*first, bytes, dummy_clocks % 8);
        }
        Ok(())
    }
}

impl<Device: SpiDevice, Dc: OutputPin> ReadBus for SpiWithReads<Device, Dc> {}

/// Replaces `bytes` by the answer that begins after `skipped` bits of the byte `first` before them.
fn realign(mut first: u8, bytes: &mut [u8], skipped: u8) {
    for byte in bytes {
        let both = u16::from_be_bytes([core::mem::replace(&mut first, *byte), *byte]);
        *byte = (both.unbounded_shl(skipped.into()) >> 8) as u8;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn one_dummy_clock_shifts_the_answer_by_a_bit() {
        // A dummy 1, then 85h 85h 52h, then seven more ones.
        let mut bytes = [0xC2, 0xA9, 0x7F];
        super::realign(0xC2, &mut bytes, 1);
        assert_eq!(bytes, [0x85, 0x85, 0x52]);
    }
}
