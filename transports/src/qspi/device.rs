//! What a quad SPI peripheral has to do. `embedded-hal` has no trait for it.

use core::fmt::Debug;

/// How many data lines carry the data of a transaction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Lanes {
    /// One bit a clock, on IO0.
    One,
    /// Four bits a clock, the high nibble first, with its highest bit on IO3.
    Four,
}

/// A quad SPI peripheral with its chip select, in the board's SPI mode.
///
/// The future of a call may be dropped. The next call must then end that transaction before it
/// starts its own.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// use panelkit_transports::{Lanes, Qspi, QuadDevice};
///
/// /// Records the header of each transaction.
/// struct Recorder(Vec<(u8, u32)>);
///
/// impl QuadDevice for Recorder {
///     type Error = core::convert::Infallible;
///
///     async fn write(&mut self, instruction: u8, address: u32, _: Lanes, _: &[u8]) -> Result<(), Self::Error> {
///         self.0.push((instruction, address));
///         Ok(())
///     }
/// }
///
/// let mut bus = Qspi::new(Recorder(Vec::new()));
/// bus.write(&Interface::DEFAULT, Channel::Command, &[0x2C]).await.unwrap();
/// bus.write_pixels(&Interface::DEFAULT, &[0xF8, 0x00]).await.unwrap();
/// assert_eq!(bus.release().0, [(0x32, 0x00_2C_00)]);
/// # });
/// ```
pub trait QuadDevice {
    /// The peripheral's error.
    type Error: Debug;

    /// Selects the chip, sends the 8 bits of `instruction` and the low 24 bits of `address` on one
    /// line, sends `data` on `lanes`, and deselects the chip. `data` may be empty. It has at most
    /// 4,096 bytes, unless [`with_chunk_limit`](crate::BusExt::with_chunk_limit) allows more.
    ///
    /// # Errors
    ///
    /// Returns the peripheral's error. Any part of the transaction may have been sent.
    async fn write(
        &mut self,
        instruction: u8,
        address: u32,
        lanes: Lanes,
        data: &[u8],
    ) -> Result<(), Self::Error>;
}

/// A [`QuadDevice`] that can also read. [`Qspi::with_reads`](super::Qspi::with_reads) has an example.
pub trait QuadRead: QuadDevice {
    /// Sends `instruction` and `address` as a write does, and then fills `data` from one line in the
    /// same transaction, without dummy clocks.
    ///
    /// # Errors
    ///
    /// Returns the peripheral's error. `data` may be partly filled.
    async fn read(
        &mut self,
        instruction: u8,
        address: u32,
        data: &mut [u8],
    ) -> Result<(), Self::Error>;
}

impl<D: QuadDevice> QuadDevice for &mut D {
    type Error = D::Error;

    fn write(
        &mut self,
        instruction: u8,
        address: u32,
        lanes: Lanes,
        data: &[u8],
    ) -> impl Future<Output = Result<(), D::Error>> {
        D::write(self, instruction, address, lanes, data)
    }
}

impl<D: QuadRead> QuadRead for &mut D {
    fn read(
        &mut self,
        instruction: u8,
        address: u32,
        data: &mut [u8],
    ) -> impl Future<Output = Result<(), D::Error>> {
        D::read(self, instruction, address, data)
    }
}
