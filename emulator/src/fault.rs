//! Failures on demand, for testing how a driver copes.

use std::ops::Range;

use embassy_futures::yield_now;
use embedded_hal::{digital, i2c, pwm, spi};
use scopeguard::ScopeGuard;

use crate::BusKind;

/// Something to go wrong, for [`Emulator::inject`](crate::Emulator::inject).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// One call to a bus or a pin fails with [`BusError::Injected`].
    FailCall {
        /// How many such calls succeed first.
        after_calls: u64,
        /// How many of its bytes go out all the same. With any but 0, a pin does change.
        after_bytes: usize,
    },
    /// Every async call is pending once before it starts, and a transfer again on its way and at
    /// its end, so that a test can drop the future there. What a dropped transfer goes on to do
    /// depends on the [`Hal`](crate::Hal).
    Pend {
        /// How many bytes go out between one poll and the next.
        every_bytes: usize,
    },
    /// The busy flag never clears.
    StuckBusy,
    /// Nothing answers at the module's I2C address.
    Absent,
}

/// The error of every emulated pin and bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BusError {
    /// The call was made to fail by [`Fault::FailCall`].
    #[error("an injected failure")]
    Injected,
    /// Nothing answered at this I2C address.
    #[error("no acknowledge at the I2C address {0:02X}h")]
    NoAcknowledge(u8),
    /// The module lacks this line or controller, or is wired for a bus without it.
    #[error("the module is not wired for this line")]
    NotWired,
    /// The module does not bring out this bus.
    #[error("the module has no {0} bus")]
    NoSuchBus(BusKind),
}

impl digital::Error for BusError {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl pwm::Error for BusError {
    fn kind(&self) -> pwm::ErrorKind {
        pwm::ErrorKind::Other
    }
}

impl spi::Error for BusError {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl i2c::Error for BusError {
    fn kind(&self) -> i2c::ErrorKind {
        match self {
            Self::NoAcknowledge(_) => {
                i2c::ErrorKind::NoAcknowledge(i2c::NoAcknowledgeSource::Address)
            }
            _ => i2c::ErrorKind::Other,
        }
    }
}

/// The faults in force.
#[derive(Default)]
pub(crate) struct Faults {
    /// The calls until a failure, and the bytes that get out before it.
    failure: Option<(u64, usize)>,
    pend_every: Option<usize>,
    pub(crate) stuck_busy: bool,
    pub(crate) absent: bool,
}

impl Faults {
    pub(crate) fn add(&mut self, fault: Fault) {
        match fault {
            Fault::FailCall {
                after_calls,
                after_bytes,
            } => self.failure = Some((after_calls, after_bytes)),
            Fault::Pend { every_bytes } => self.pend_every = Some(every_bytes.max(1)),
            Fault::StuckBusy => self.stuck_busy = true,
            Fault::Absent => self.absent = true,
        }
    }

    pub(crate) fn pends(&self) -> bool {
        self.pend_every.is_some()
    }

    /// The fate of the next call that can fail.
    pub(crate) fn next_call(&mut self, is_async: bool) -> Call {
        let due = self.failure.take_if(|(calls, _)| *calls == 0);
        if let Some((calls, _)) = &mut self.failure {
            *calls -= 1;
        }
        Call {
            fails_after: due.map(|(_, bytes)| bytes),
            pend_every: self.pend_every.filter(|_| is_async),
        }
    }
}

/// One call to a pin or a bus, and what is to go wrong with it.
pub(crate) struct Call {
    fails_after: Option<usize>,
    pend_every: Option<usize>,
}

impl Call {
    /// Gives the test its chance to drop the future.
    pub(crate) async fn pause(&self) {
        if self.pend_every.is_some() {
            yield_now().await;
        }
    }

    /// Has `send` move the bytes `0..length`, or those that get through. If the future is dropped,
    /// `abandon` gets the position of the first byte that is not out yet.
    pub(crate) async fn transfer(
        &mut self,
        length: usize,
        mut send: impl FnMut(Range<usize>),
        abandon: impl FnOnce(usize),
    ) -> Result<(), BusError> {
        let through = self.fails_after.map_or(length, |bytes| bytes.min(length));
        let step = self.pend_every.unwrap_or(usize::MAX);
        let mut sent = scopeguard::guard(0, abandon);
        while *sent < through {
            let start = *sent;
            *sent = through.min(start.saturating_add(step));
            send(start..*sent);
            self.pause().await;
        }
        ScopeGuard::into_inner(sent);
        if let Some(bytes) = &mut self.fails_after {
            *bytes -= through;
        }
        if through < length {
            Err(BusError::Injected)
        } else {
            Ok(())
        }
    }

    /// Whether the call does anything at all.
    pub(crate) fn starts(&self) -> Result<(), BusError> {
        if self.fails_after == Some(0) {
            Err(BusError::Injected)
        } else {
            Ok(())
        }
    }

    /// The result of a call that has done all its work.
    pub(crate) fn ends(&self) -> Result<(), BusError> {
        self.fails_after.map_or(Ok(()), |_| Err(BusError::Injected))
    }
}
