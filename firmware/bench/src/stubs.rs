//! Stub hardware that makes one volatile store for each byte, pin level or wait. It implements both
//! the blocking and the async traits.

use core::convert::Infallible;

use embedded_hal::spi::Operation;
use embedded_hal::{delay, digital, spi};

use crate::probe::Register;

/// A write-only SPI device.
pub struct Spi;

impl spi::ErrorType for Spi {
    type Error = Infallible;
}

impl spi::SpiDevice for Spi {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        for operation in operations {
            if let Operation::Write(bytes) = operation {
                self.write(bytes)?;
            }
        }
        Ok(())
    }

    // This loop is out of line and in assembly, so that it takes eight cycles a byte for every
    // driver and with every compiler. A slower loop would hide the drivers' own costs.
    #[inline(never)]
    fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        if !bytes.is_empty() {
            let range = bytes.as_ptr_range();
            // SAFETY: the loop reads only `bytes`, which is not empty, and writes only to the
            // probe.
            unsafe {
                core::arch::asm!(
                    "2: ldrb {byte}, [{next}]",
                    "str {byte}, [{register}]",
                    "adds {next}, #1",
                    "cmp {next}, {end}",
                    "bne 2b",
                    byte = out(reg) _,
                    next = inout(reg) range.start => _,
                    end = in(reg) range.end,
                    register = in(reg) Register::Byte.address(),
                    options(nostack),
                );
            }
        }
        Ok(())
    }
}

impl embedded_hal_async::spi::SpiDevice for Spi {
    async fn transaction(
        &mut self,
        operations: &mut [Operation<'_, u8>],
    ) -> Result<(), Infallible> {
        spi::SpiDevice::transaction(self, operations)
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        spi::SpiDevice::write(self, bytes)
    }
}

macro_rules! pin {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        pub struct $name;

        impl digital::ErrorType for $name {
            type Error = Infallible;
        }

        impl digital::OutputPin for $name {
            fn set_low(&mut self) -> Result<(), Infallible> {
                Register::$name.store(0);
                Ok(())
            }

            fn set_high(&mut self) -> Result<(), Infallible> {
                Register::$name.store(1);
                Ok(())
            }
        }
    };
}

pin! {
    /// The pin that tells data from commands.
    DataCommand
}
pin! {
    /// The reset pin.
    Reset
}

/// A delay that takes emulated time but no cycles.
pub struct Delay;

impl delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        Register::Wait.store(ns);
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        Register::Wait.store(ns);
    }
}
