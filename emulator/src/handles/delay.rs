//! Waiting on the virtual clock.

use embassy_futures::yield_now;

use crate::Emulator;

/// A blocking and async `DelayNs` that moves the virtual clock on, and returns at once.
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

    /// If it is dropped, no time has passed: the worst case.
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
