//! How the SPI and I2C drivers of real HALs behave beyond what `embedded-hal` specifies.

use crate::{Emulator, FindingKind, wires::Wires};

/// A HAL whose SPI and I2C drivers the emulator's handles imitate. See [`Emulator::imitate`].
///
/// Each variant is modelled on the source of the HAL version that the example firmware uses. With
/// all of them, flushing an SPI bus returns at once, and a dropped `SpiDevice` transaction leaves
/// the chip selected, as with `embedded-hal-bus`.
///
/// ```
/// # use panelkit_emulator::*;
/// # let module = Emulator::of::<panelkit_boards::Ssd1306_128x64>();
/// # use embedded_hal::spi::SpiDevice as _;
/// # module.advance(std::time::Duration::from_millis(100));
/// module.imitate(Hal::Linux); // Its spidev accepts 4,096 bytes at a time.
/// module.spi().write(&[0; 4_096]).unwrap();
/// assert_eq!(module.findings(), []);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hal {
    /// After a drop, the FIFOs still send 9 bytes on SPI and 17 on I2C. An I2C write whose last
    /// byte was not among them gets no STOP, so the next write continues it.
    #[default]
    EmbassyRp,
    /// After a drop, DMA sends the rest of the write. An I2C write that starts before DMA has
    /// finished continues the dropped write.
    EmbassyNrf,
    /// After a drop, the FIFOs still send up to 17 bytes on SPI and one on I2C, which never gets
    /// its STOP. An SPI write has at most 65,535 bytes.
    EmbassyStm32,
    /// A drop aborts an SPI write in the middle of a byte, and ends an I2C write with a STOP.
    EspHal,
    /// Calls block, so they are never dropped halfway. An SPI write has at most 4,096 bytes.
    Linux,
}

/// Whether an I2C write whose future is dropped still gets its STOP.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    Always,
    /// The STOP is queued along with the last byte.
    AfterLastByte,
    Never,
}

impl Hal {
    /// Returns how many more words an SPI peripheral sends after a drop.
    pub(crate) fn spi_overrun(self) -> usize {
        match self {
            Self::EmbassyRp => 9,
            Self::EmbassyStm32 => 17,
            Self::EspHal => 0,
            Self::EmbassyNrf | Self::Linux => usize::MAX,
        }
    }

    /// Returns how many more bytes an I2C peripheral sends after a drop, and whether a STOP
    /// follows.
    pub(crate) fn i2c_overrun(self) -> (usize, Stop) {
        match self {
            Self::EmbassyRp => (17, Stop::AfterLastByte),
            Self::EmbassyStm32 => (1, Stop::Never),
            Self::EspHal => (0, Stop::Always),
            Self::EmbassyNrf | Self::Linux => (usize::MAX, Stop::AfterLastByte),
        }
    }

    fn longest_spi_write(self) -> usize {
        match self {
            Self::EmbassyStm32 => 65_535,
            Self::Linux => 4_096,
            Self::EmbassyRp | Self::EmbassyNrf | Self::EspHal => usize::MAX,
        }
    }
}

/// # Real HALs
impl Emulator {
    /// Makes the SPI and I2C handles behave as those of `hal` do. The default is
    /// [`Hal::EmbassyRp`]. Inject [`Fault::Pend`](crate::Fault::Pend) to drop a call halfway.
    ///
    /// ```
    /// # use panelkit_emulator::*;
    /// # use embedded_hal::spi::SpiDevice as _;
    /// # let module = Emulator::of::<panelkit_boards::Ssd1306_128x64>();
    /// # module.advance(std::time::Duration::from_millis(100));
    /// module.imitate(Hal::Linux);
    /// module.spi().write(&[0; 5_000]).unwrap();
    /// assert_eq!(module.findings()[0].kind, FindingKind::Protocol("write length"));
    /// ```
    pub fn imitate(&self, hal: Hal) {
        self.lock().mcu.hal = hal;
    }

    /// Sets whether a dropped `SpiDevice` transaction deselects the chip at once, in the middle of
    /// a byte, as the shared bus of `embassy-embedded-hal` does. By default the chip stays
    /// selected.
    pub fn deselect_on_drop(&self, deselect: bool) {
        self.lock().mcu.deselects_on_drop = deselect;
    }
}

impl Wires {
    /// Reports an SPI write that the HAL would refuse.
    pub(crate) fn check_write_length(&mut self, length: usize) {
        let (hal, bench) = (self.mcu.hal, &mut self.module.bench);
        let limit = hal.longest_spi_write();
        if length > limit {
            bench.report(FindingKind::Protocol("write length"), None, || {
                format!(
                    "an SPI write had {length} bytes, and {hal:?} accepts at most {limit}. Split the write"
                )
            });
        }
    }
}
