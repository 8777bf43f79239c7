//! An adapter from `display-interface`, so that existing bus code carries over.

use core::{any::TypeId, marker::PhantomData};

use display_interface::{
    AsyncWriteOnlyDataCommand, DataFormat, DisplayError, WriteOnlyDataCommand,
};
use embedded_hal::digital::PinState;
use panelkit_hal::bus::{Bus, Channel, Link, kind, spi_drain_time};

use crate::{Blocking, Error, i2c::standard_mode_time, lines::command_level};

/// `display-interface-i2c` panics on more command bytes than this at a time.
const COMMANDS_AT_ONCE: usize = 7;
/// `display-interface-i2c` sends data in writes of this many bytes.
const DATA_AT_ONCE: usize = 16;

/// A bus of kind `K` made from a `display-interface` implementation. Wrap a blocking one in
/// [`Blocking`].
///
/// The command line's polarity and the bit order follow the board; timing is up to the interface.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, spi, dc, delay) = spi_parts();
/// use display_interface_spi::SPIInterface;
/// use panelkit_transports::DisplayInterface;
///
/// let mut bus = DisplayInterface::new(SPIInterface::new(spi, dc));
/// bus.write(&Interface::DEFAULT, Channel::Command, &[0x81, 40]).await.unwrap();
/// assert_eq!(module.register("contrast").unwrap(), "40");
/// # });
/// ```
#[derive(Debug)]
pub struct DisplayInterface<Interface, K = kind::Spi> {
    interface: Interface,
    kind: PhantomData<K>,
}

/// The error of `display-interface`, which reports only the kind of failure.
///
/// ```
/// use display_interface::DisplayError;
///
/// let error = panelkit_transports::InterfaceError(DisplayError::BusWriteError);
/// assert!(format!("{error:?}").contains("BusWriteError"));
/// ```
#[derive(Clone, Debug)]
pub struct InterfaceError(pub DisplayError);

#[cfg(feature = "defmt")]
impl defmt::Format for InterfaceError {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::Debug2Format(&self.0).format(f);
    }
}

impl<Interface: AsyncWriteOnlyDataCommand> DisplayInterface<Interface> {
    /// Creates an adapter for a four-wire SPI interface.
    pub const fn new(interface: Interface) -> Self {
        Self {
            interface,
            kind: PhantomData,
        }
    }

    /// Declares that the interface is of another [`kind`] than SPI.
    pub fn of_kind<K>(self) -> DisplayInterface<Interface, K> {
        DisplayInterface {
            interface: self.interface,
            kind: PhantomData,
        }
    }
}

impl<Interface: AsyncWriteOnlyDataCommand, K> DisplayInterface<Interface, K> {
    /// Returns the interface.
    pub fn release(self) -> Interface {
        self.interface
    }

    async fn send(
        &mut self,
        dc: PinState,
        words: DataFormat<'_>,
    ) -> Result<(), Error<InterfaceError>> {
        let sent = match dc {
            PinState::Low => self.interface.send_commands(words).await,
            PinState::High => self.interface.send_data(words).await,
        };
        sent.map_err(|cause| Error::Bus(InterfaceError(cause)))
    }
}

impl<Interface: AsyncWriteOnlyDataCommand, K: 'static> Bus for DisplayInterface<Interface, K> {
    type Error = Error<InterfaceError>;
    type Kind = K;

    async fn write(
        &mut self,
        link: impl Link,
        channel: Channel,
        bytes: &[u8],
    ) -> Result<(), Self::Error> {
        let dc = command_level(link, channel);
        if link.interface().lsb_first {
            let mut reversed = bytes.iter().map(|byte| byte.reverse_bits());
            return self.send(dc, DataFormat::U8Iter(&mut reversed)).await;
        }
        let limit = if channel == Channel::Command {
            COMMANDS_AT_ONCE
        } else {
            usize::MAX
        };
        for chunk in bytes.chunks(limit) {
            self.send(dc, DataFormat::U8(chunk)).await?;
        }
        Ok(())
    }

    async fn write_pixels(&mut self, link: impl Link, bytes: &[u8]) -> Result<(), Self::Error> {
        if TypeId::of::<K>() != TypeId::of::<kind::Parallel16>() {
            return self.write(link, Channel::Data, bytes).await;
        }
        let mut pixels = bytes
            .as_chunks()
            .0
            .iter()
            .map(|pair| u16::from_be_bytes(*pair));
        self.send(
            command_level(link, Channel::Data),
            DataFormat::U16BEIter(&mut pixels),
        )
        .await
    }

    fn drain_time(&self, bytes: usize) -> u32 {
        if TypeId::of::<K>() == TypeId::of::<kind::I2c>() {
            standard_mode_time(bytes.min(DATA_AT_ONCE) + 1)
        } else {
            spi_drain_time(bytes)
        }
    }

    async fn recover(&mut self, link: impl Link) -> Result<(), Self::Error> {
        // On SPI this is an empty transaction, which releases a chip select that a drop left
        // active. On I2C it is a lone control byte, which ends a write that a drop left open.
        let is_i2c = TypeId::of::<K>() == TypeId::of::<kind::I2c>();
        let channel = if is_i2c {
            Channel::Command
        } else {
            Channel::Data
        };
        self.send(command_level(link, channel), DataFormat::U8(&[]))
            .await
    }
}

impl<T: WriteOnlyDataCommand> AsyncWriteOnlyDataCommand for Blocking<T> {
    async fn send_commands(&mut self, commands: DataFormat<'_>) -> Result<(), DisplayError> {
        self.0.send_commands(commands)
    }

    async fn send_data(&mut self, data: DataFormat<'_>) -> Result<(), DisplayError> {
        self.0.send_data(data)
    }
}
