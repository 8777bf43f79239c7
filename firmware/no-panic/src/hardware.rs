//! Hardware whose behaviour the compiler cannot know.

use core::hint::black_box;

use embedded_hal::{delay, digital, i2c, pwm, spi};
use panelkit::transports::{DmaPort, DmaPort16, Lanes, QuadDevice, QuadRead, port::IoPin};

use crate::any;

/// A stand-in for any pin, bus or delay. As far as the compiler knows, each call may fail, may
/// return `Pending`, or may read any value.
#[derive(Clone, Copy, Debug)]
pub struct Unknown;

fn outcome<E>(input: impl Sized, error: E) -> Result<(), E> {
    black_box(input);
    if any() { Ok(()) } else { Err(error) }
}

async fn pause() {
    if any() {
        embassy_futures::yield_now().await;
    }
}

async fn transfer(input: impl Sized) -> Result<(), ()> {
    pause().await;
    outcome(input, ())
}

impl digital::ErrorType for Unknown {
    type Error = digital::ErrorKind;
}

impl digital::OutputPin for Unknown {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        outcome(false, digital::ErrorKind::Other)
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        outcome(true, digital::ErrorKind::Other)
    }
}

impl digital::InputPin for Unknown {
    fn is_high(&mut self) -> Result<bool, Self::Error> {
        outcome((), digital::ErrorKind::Other).map(|()| any())
    }

    fn is_low(&mut self) -> Result<bool, Self::Error> {
        self.is_high()
    }
}

impl IoPin for Unknown {
    fn set_as_input(&mut self) -> Result<(), Self::Error> {
        outcome(false, digital::ErrorKind::Other)
    }

    fn set_as_output(&mut self) -> Result<(), Self::Error> {
        outcome(true, digital::ErrorKind::Other)
    }
}

impl pwm::ErrorType for Unknown {
    type Error = pwm::ErrorKind;
}

impl pwm::SetDutyCycle for Unknown {
    fn max_duty_cycle(&self) -> u16 {
        any()
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Self::Error> {
        outcome(duty, pwm::ErrorKind::Other)
    }
}

impl spi::ErrorType for Unknown {
    type Error = spi::ErrorKind;
}

impl<Word: Copy + 'static> embedded_hal_async::spi::SpiDevice<Word> for Unknown {
    async fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, Word>],
    ) -> Result<(), Self::Error> {
        pause().await;
        outcome(operations, spi::ErrorKind::Other)
    }
}

impl embedded_hal_async::spi::SpiBus for Unknown {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), Self::Error> {
        pause().await;
        outcome(words, spi::ErrorKind::Other)
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), Self::Error> {
        pause().await;
        outcome(words, spi::ErrorKind::Other)
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Self::Error> {
        pause().await;
        outcome((read, write), spi::ErrorKind::Other)
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Self::Error> {
        pause().await;
        outcome(words, spi::ErrorKind::Other)
    }

    async fn flush(&mut self) -> Result<(), Self::Error> {
        pause().await;
        outcome((), spi::ErrorKind::Other)
    }
}

impl i2c::ErrorType for Unknown {
    type Error = i2c::ErrorKind;
}

impl embedded_hal_async::i2c::I2c for Unknown {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        pause().await;
        outcome((address, operations), i2c::ErrorKind::Other)
    }
}

impl delay::DelayNs for Unknown {
    fn delay_ns(&mut self, ns: u32) {
        black_box(ns);
    }
}

impl embedded_hal_async::delay::DelayNs for Unknown {
    async fn delay_ns(&mut self, ns: u32) {
        black_box(ns);
        pause().await;
    }
}

macro_rules! waits {
    ($($method:ident)*) => {
        impl embedded_hal_async::digital::Wait for Unknown {
            $(async fn $method(&mut self) -> Result<(), Self::Error> {
                transfer(()).await.or(Err(digital::ErrorKind::Other))
            })*
        }
    };
}

waits!(wait_for_high wait_for_low wait_for_rising_edge wait_for_falling_edge wait_for_any_edge);

impl QuadDevice for Unknown {
    type Error = ();

    async fn write(
        &mut self,
        instruction: u8,
        address: u32,
        lanes: Lanes,
        data: &[u8],
    ) -> Result<(), ()> {
        transfer((instruction, address, lanes, data)).await
    }
}

impl QuadRead for Unknown {
    async fn read(&mut self, instruction: u8, address: u32, data: &mut [u8]) -> Result<(), ()> {
        transfer((instruction, address, data)).await
    }
}

impl DmaPort for Unknown {
    type Error = ();

    async fn write(&mut self, bytes: &[u8]) -> Result<(), ()> {
        transfer(bytes).await
    }

    async fn flush(&mut self) -> Result<(), ()> {
        transfer(()).await
    }
}

impl DmaPort16 for Unknown {
    async fn write_words(&mut self, bytes: &[u8]) -> Result<(), ()> {
        transfer(bytes).await
    }
}
