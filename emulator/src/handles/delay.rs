//! Waiting on the virtual clock.

use embassy_futures::yield_now;

use crate::Emulator;

/// A blocking and async `DelayNs` that advances the virtual clock and returns at once.
/// [`Emulator::delay`] creates it.
///
/// ```
/// # use panelkit_emulator::*;
/// # use embedded_hal::delay::DelayNs;
/// # let module = Emulator::of::<panelkit_boards::Ssd1306_128x64>();
/// module.delay().delay_ms(5_000);
/// assert_eq!(module.now().as_secs(), 5);
/// ```
#[derive(Clone, Debug)]
pub struct Delay(Emulator);

impl Delay {
    pub(super) fn new(emulator: Emulator) -> Self {
        Self(emulator)
    }

    fn wait(&self, nanos: u64) {
        let wires = &mut *self.0.lock();
        wires.module.bench.counters.delay_calls += 1;
        wires.pass(nanos);
    }

    /// Waits. If the future is dropped, no time has passed, which is the worst case for a driver.
    async fn wait_async(&self, nanos: u64) {
        let pends = self.0.lock().module.bench.faults.pends();
        if pends {
            yield_now().await;
        }
        self.wait(nanos);
    }
}

macro_rules! in_units {
    ($($method:ident $nanos:literal),*) => {
        impl embedded_hal::delay::DelayNs for Delay {
            $(fn $method(&mut self, time: u32) {
                self.wait(u64::from(time).saturating_mul($nanos));
            })*
        }

        impl embedded_hal_async::delay::DelayNs for Delay {
            $(async fn $method(&mut self, time: u32) {
                self.wait_async(u64::from(time).saturating_mul($nanos)).await;
            })*
        }
    };
}

in_units!(delay_ns 1, delay_us 1_000, delay_ms 1_000_000);
