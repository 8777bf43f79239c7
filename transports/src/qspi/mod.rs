//! Quad SPI, with the framing of AMOLED controllers.
//!
//! There is no command line. Each command is one transaction, whose address holds the opcode:
//!
//! | Transaction | Instruction | Address | Data |
//! |---|---|---|---|
//! | A command | 02h | 00h, opcode, 00h | The parameters, on one line |
//! | Pixels | 32h | 00h, 2Ch or 3Ch, 00h | Whole pixels, on four lines |
//! | A read | 03h | 00h, opcode, 00h | The answer, on one line |

mod device;

pub use device::{Lanes, QuadDevice, QuadRead};

use core::{fmt, marker::PhantomData};

use panelkit_hal::bus::{Bus, Channel, Link, MAX_HELD, NOP, ReadBus, kind, spi_drain_time};

use crate::port::{ReadWrite, WriteOnly};

const COMMAND: u8 = 0x02;
const READ: u8 = 0x03;
const PIXELS: u8 = 0x32;
const WRITE_MEMORY: u8 = 0x2C;
const CONTINUE_MEMORY: u8 = 0x3C;
/// The bytes of two or three whole pixels.
const HELD_PIECE: usize = 6;

/// Quad SPI on a [`QuadDevice`].
///
/// A command and its parameters must share a transaction, so this transport holds them until the
/// next opcode or the first pixels arrive. Drivers and the register API end their last command with
/// the opcode 00h, which is not sent unless it has parameters. Do the same if you call
/// [`Bus::write`] yourself.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// use panelkit_boards::Rm67162_240x536 as Amoled;
/// use panelkit_transports::Qspi;
/// # let module = Emulator::of::<Amoled>();
/// # let (device, reset, delay) = (module.qspi(), module.pin(Line::Reset), module.delay());
///
/// let mut display = Amoled::new(Qspi::new(device).with_reset(reset), delay).init().await.unwrap();
/// display.set_brightness(40).await.unwrap();
/// assert_eq!(module.register("brightness").unwrap(), "40");
/// # });
/// ```
#[derive(Debug)]
pub struct Qspi<Device, A = WriteOnly> {
    device: Device,
    /// The opcode of the next transaction.
    opcode: u8,
    /// Whether the data since the last opcode has turned out to be pixels.
    has_pixels: bool,
    /// The number of bytes in `held`.
    length: usize,
    /// The parameters so far, or the pixels that have not been sent. The two spare bytes complete a
    /// pixel.
    held: [u8; MAX_HELD + 2],
    access: PhantomData<A>,
}

/// The error of [`Qspi`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum QspiError<E> {
    /// The peripheral failed.
    Device(E),
    /// A command had more than 64 bytes of parameters, and was not sent. A board's own sequences
    /// are checked for this when they are generated.
    TooLong,
}

impl<E: fmt::Debug> fmt::Display for QspiError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Device(cause) => write!(f, "the bus failed: {cause:?}"),
            Self::TooLong => write!(f, "a command has more than {MAX_HELD} parameters"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for QspiError<E> {}

impl<Device: QuadDevice> Qspi<Device> {
    /// Creates a transport on `device`.
    pub const fn new(device: Device) -> Self {
        Self::on(device)
    }

    /// Lets the driver read the chip's ID and status.
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*;
    /// # let module = Emulator::of::<panelkit_boards::Rm67162_240x536>();
    /// assert!(panelkit_transports::Qspi::new(module.qspi()).with_reads().can_query());
    /// ```
    pub fn with_reads(self) -> Qspi<Device, ReadWrite>
    where
        Device: QuadRead,
    {
        Qspi::on(self.device)
    }
}

impl<Device: QuadDevice, A> Qspi<Device, A> {
    const fn on(device: Device) -> Self {
        Self {
            device,
            opcode: NOP,
            has_pixels: false,
            length: 0,
            held: [0; MAX_HELD + 2],
            access: PhantomData,
        }
    }

    /// Returns the device.
    pub fn release(self) -> Device {
        self.device
    }

    /// Forgets the command that is held, and starts to hold `opcode`.
    fn hold(&mut self, opcode: u8) {
        (self.opcode, self.has_pixels, self.length) = (opcode, false, 0);
    }

    fn append(&mut self, bytes: &[u8]) {
        for (slot, byte) in self.held.iter_mut().skip(self.length).zip(bytes) {
            *slot = *byte;
        }
        self.length = self.length.saturating_add(bytes.len());
    }

    /// Sends the command that is held, and starts to hold `opcode`.
    async fn begin(&mut self, opcode: u8) -> Result<(), QspiError<Device::Error>> {
        if !self.has_pixels && (self.opcode != NOP || self.length != 0) {
            let parameters = self.held.get(..self.length).unwrap_or_default();
            let sent = self
                .device
                .write(COMMAND, address(self.opcode), Lanes::One, parameters);
            sent.await.map_err(QspiError::Device)?;
        }
        self.hold(opcode);
        Ok(())
    }

    fn writes_memory(&self) -> bool {
        matches!(self.opcode, WRITE_MEMORY | CONTINUE_MEMORY)
    }

    /// Sends the held bytes and `bytes` as pixels. A chip discards a pixel that the end of a
    /// transaction cuts, so the bytes of such a pixel stay held.
    async fn stream(
        &mut self,
        link: impl Link,
        bytes: &[u8],
    ) -> Result<(), QspiError<Device::Error>> {
        self.has_pixels = true;
        let size = usize::from(link.interface().pixel_bytes);
        let beyond = |length: usize| if size == 3 { length % 3 } else { length & 1 };
        let missing = beyond(size.wrapping_sub(beyond(self.length)));
        let (first, bytes) = bytes.split_at_checked(missing).unwrap_or((bytes, &[]));
        self.append(first);
        if beyond(self.length) != 0 {
            return Ok(());
        }
        let whole = bytes.len() - beyond(bytes.len());
        let (whole, rest) = bytes.split_at_checked(whole).unwrap_or_default();
        // Held bytes come from several writes, and together may exceed the peripheral's limit.
        let held = self
            .held
            .get(..self.length)
            .unwrap_or_default()
            .chunks(HELD_PIECE);
        for pixels in held.chain([whole]).filter(|pixels| !pixels.is_empty()) {
            let opcode = core::mem::replace(&mut self.opcode, CONTINUE_MEMORY);
            let sent = self
                .device
                .write(PIXELS, address(opcode), Lanes::Four, pixels);
            sent.await.map_err(QspiError::Device)?;
        }
        self.length = 0;
        self.append(rest);
        Ok(())
    }
}

fn address(opcode: u8) -> u32 {
    u32::from(opcode) << 8
}

impl<Device: QuadDevice, A: sealed::Access<Device>> Bus for Qspi<Device, A> {
    type Error = QspiError<Device::Error>;
    type Kind = kind::Qspi;

    async fn write(
        &mut self,
        link: impl Link,
        channel: Channel,
        bytes: &[u8],
    ) -> Result<(), Self::Error> {
        if channel == Channel::Command {
            for opcode in bytes {
                self.begin(*opcode).await?;
            }
        } else if !self.has_pixels && self.length.saturating_add(bytes.len()) <= MAX_HELD {
            // On a maker's register page, 2Ch and 3Ch are ordinary commands, so only their length
            // shows that these bytes are pixels.
            self.append(bytes);
        } else if self.writes_memory() {
            self.stream(link, bytes).await?;
        } else {
            self.hold(NOP);
            return Err(QspiError::TooLong);
        }
        Ok(())
    }

    async fn write_pixels(&mut self, link: impl Link, bytes: &[u8]) -> Result<(), Self::Error> {
        if !self.writes_memory() {
            self.begin(CONTINUE_MEMORY).await?;
        }
        self.stream(link, bytes).await
    }

    fn drain_time(&self, bytes: usize) -> u32 {
        // Any write may also send the held command, with its header.
        spi_drain_time(bytes.saturating_add(self.held.len() + 4))
    }

    async fn recover(&mut self, _link: impl Link) -> Result<(), Self::Error> {
        self.hold(NOP);
        Ok(())
    }

    fn can_query(&self) -> bool {
        A::READS
    }

    async fn query(
        &mut self,
        _link: impl Link,
        opcode: u8,
        _dummy_clocks: u8,
        bytes: &mut [u8],
    ) -> Result<(), Self::Error> {
        self.begin(NOP).await?;
        let read = A::read(&mut self.device, address(opcode), bytes);
        read.await.map_err(QspiError::Device)
    }
}

impl<Device: QuadRead> ReadBus for Qspi<Device, ReadWrite> {}

mod sealed {
    use super::{QuadDevice, QuadRead, READ, ReadWrite, WriteOnly};

    /// Lets one implementation of the transport serve devices with and without reads.
    pub trait Access<D: QuadDevice> {
        const READS: bool;

        async fn read(device: &mut D, address: u32, bytes: &mut [u8]) -> Result<(), D::Error>;
    }

    impl<D: QuadDevice> Access<D> for WriteOnly {
        const READS: bool = false;

        async fn read(_: &mut D, _: u32, _: &mut [u8]) -> Result<(), D::Error> {
            Ok(())
        }
    }

    impl<D: QuadRead> Access<D> for ReadWrite {
        const READS: bool = true;

        async fn read(device: &mut D, address: u32, bytes: &mut [u8]) -> Result<(), D::Error> {
            device.read(READ, address, bytes).await
        }
    }
}
