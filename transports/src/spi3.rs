//! Three-wire SPI: the command line travels as the first of nine bits.

use embedded_hal::digital::PinState;
use embedded_hal_async::spi::SpiDevice;
use panelkit_hal::bus::{Bus, Channel, Link, kind, spi_drain_time};

use crate::{Error, error::on_bus, lines::command_level, spi::end_transaction};

/// The number of nine-bit words in one transaction. Eight words fill nine bytes.
const WORDS: usize = 64;

/// Three-wire SPI on an ordinary 8-bit [`SpiDevice`].
///
/// Nine-bit words are packed into bytes. A transaction may end with up to seven bits of padding,
/// which the chip drops when it is deselected, so the select line must not be tied.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # let module = oled();
/// # module.set_bus(emulator::BusKind::Spi3).unwrap();
/// use panelkit_transports::Spi3;
///
/// Ssd1306_128x64::new(Spi3::new(module.spi()), module.delay()).init().await.unwrap();
/// assert_eq!(module.register("display").unwrap(), "true");
/// # });
/// ```
#[derive(Debug)]
pub struct Spi3<Device> {
    device: Device,
}

impl<Device: SpiDevice> Spi3<Device> {
    /// Creates a transport on `device`.
    pub const fn new(device: Device) -> Self {
        Self { device }
    }

    /// Returns the device.
    pub fn release(self) -> Device {
        self.device
    }
}

impl<Device: SpiDevice> Bus for Spi3<Device> {
    type Error = Error<Device::Error>;
    type Kind = kind::Spi3;

    async fn write(
        &mut self,
        link: impl Link,
        channel: Channel,
        bytes: &[u8],
    ) -> Result<(), Self::Error> {
        let mut buffer = [0; WORDS / 8 * 9];
        for chunk in bytes.chunks(WORDS) {
            let flag = u16::from(command_level(link, channel) == PinState::High) << 8;
            let lsb_first = link.interface().lsb_first;
            let ordered = chunk.iter().map(|byte| {
                if lsb_first {
                    byte.reverse_bits()
                } else {
                    *byte
                }
            });
            let packed = pack(&mut buffer, ordered.map(|byte| flag | u16::from(byte)));
            self.device.write(packed).await.map_err(Error::Bus)?;
        }
        Ok(())
    }

    fn drain_time(&self, bytes: usize) -> u32 {
        spi_drain_time(bytes.min(WORDS))
    }

    fn recover(&mut self, _link: impl Link) -> impl Future<Output = Result<(), Self::Error>> {
        on_bus(end_transaction(&mut self.device))
    }
}

/// Packs nine-bit words into `buffer`, high bit first, and pads the last byte with zeros.
fn pack(buffer: &mut [u8], mut words: impl Iterator<Item = u16>) -> &[u8] {
    // The top `count` bits of `pending` are yet to be stored.
    let (mut pending, mut count, mut length) = (0_u16, 0_u8, 0);
    for slot in &mut *buffer {
        if count < 8
            && let Some(word) = words.next()
        {
            pending |= word << (7 - count);
            count += 9;
        }
        if count == 0 {
            break;
        }
        *slot = (pending >> 8) as u8;
        (pending, count, length) = (pending << 8, count.saturating_sub(8), length + 1);
    }
    buffer.get(..length).unwrap_or_default()
}
