//! How the outputs of each expander chip are written and read back.

use core::fmt::Debug;

use embedded_hal_async::{i2c::I2c, spi::SpiDevice};
use panelkit_hal::bus::backpack::{Hc595, Mcp23008, Pcf8574, Pins};

/// An expander that can be driven through `Device`. [`Expander`](crate::Expander) has an example.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` backpack cannot be reached through `{Device}`",
    note = "the PCF8574 and MCP23008 need an async `I2c`, and the 74HC595 an async `SpiDevice`"
)]
pub trait ReachedBy<Device>: sealed::Outputs<Device> {}

impl<E: sealed::Outputs<Device>, Device> ReachedBy<Device> for E {}

mod sealed {
    use super::{Debug, Pins};

    pub trait Outputs<Device> {
        type Error: Debug;
        /// The bus clock that is assumed by default.
        const CLOCK_HZ: u32;
        /// The number of clock cycles in one byte.
        const CLOCKS: u32;
        /// The register address that precedes the levels in a write.
        const REGISTER: u8 = 0;

        /// Prepares the expander, and returns the levels of its outputs if they can be read.
        async fn prepare(device: &mut Device, pins: &Pins) -> Result<Option<u8>, Self::Error>;

        /// Outputs each byte of `frame` after the first, which is the register address. Each level
        /// is held for at least `bytes` byte times of the bus.
        async fn show(
            device: &mut Device,
            pins: &Pins,
            frame: &[u8],
            bytes: usize,
            attempted: &mut u8,
        ) -> Result<(), Self::Error>;

        /// Makes the pins outputs, so that the levels written so far reach them.
        async fn drive(_: &mut Device, _: &Pins) -> Result<(), Self::Error> {
            Ok(())
        }
    }
}

impl<Device: I2c> sealed::Outputs<Device> for Pcf8574 {
    type Error = Device::Error;
    const CLOCK_HZ: u32 = 100_000;
    const CLOCKS: u32 = 9;

    async fn prepare(device: &mut Device, pins: &Pins) -> Result<Option<u8>, Device::Error> {
        let mut levels = [0];
        device.read(pins.address, &mut levels).await?;
        Ok(Some(levels[0]))
    }

    async fn show(
        device: &mut Device,
        pins: &Pins,
        frame: &[u8],
        _: usize,
        _: &mut u8,
    ) -> Result<(), Device::Error> {
        device
            .write(pins.address, frame.get(1..).unwrap_or_default())
            .await
    }
}

/// Registers of the MCP23008, and the bit that keeps its register pointer still.
const IODIR: u8 = 0x00;
const IOCON: u8 = 0x05;
const OLAT: u8 = 0x0A;
const SEQOP: u8 = 0x20;

impl<Device: I2c> sealed::Outputs<Device> for Mcp23008 {
    type Error = Device::Error;
    const CLOCK_HZ: u32 = 400_000;
    const CLOCKS: u32 = 9;
    const REGISTER: u8 = OLAT;

    async fn prepare(device: &mut Device, pins: &Pins) -> Result<Option<u8>, Device::Error> {
        // A dropped write may still be open, and the expander would treat the next write as output
        // levels. A read ends it, because a read begins with a START of its own.
        device.read(pins.address, &mut [0]).await?;
        // The bytes are in a variable, so that they are in RAM for DMA.
        let mut bytes = [IOCON, SEQOP];
        device.write(pins.address, &bytes).await?;
        bytes[0] = OLAT;
        let (register, levels) = bytes.split_at_mut(1);
        device.write_read(pins.address, register, levels).await?;
        Ok(Some(bytes[1]))
    }

    async fn show(
        device: &mut Device,
        pins: &Pins,
        frame: &[u8],
        _: usize,
        _: &mut u8,
    ) -> Result<(), Device::Error> {
        device.write(pins.address, frame).await
    }

    async fn drive(device: &mut Device, pins: &Pins) -> Result<(), Device::Error> {
        let all_outputs = [IODIR, 0];
        device.write(pins.address, &all_outputs).await
    }
}

impl<Device: SpiDevice> sealed::Outputs<Device> for Hc595 {
    type Error = Device::Error;
    const CLOCK_HZ: u32 = 8_000_000;
    const CLOCKS: u32 = 8;

    async fn prepare(_: &mut Device, _: &Pins) -> Result<Option<u8>, Device::Error> {
        Ok(None)
    }

    async fn show(
        device: &mut Device,
        _: &Pins,
        frame: &[u8],
        bytes: usize,
        attempted: &mut u8,
    ) -> Result<(), Device::Error> {
        for levels in frame.iter().skip(1) {
            // The end of a transaction latches its last byte, so the copies before it only add
            // time.
            *attempted = *levels;
            let copies = [*levels; 8];
            device.write(copies.get(..bytes).unwrap_or(&copies)).await?;
        }
        Ok(())
    }
}
