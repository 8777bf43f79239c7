//! The error type of every transport.

use core::{
    convert::Infallible,
    fmt::{self, Debug},
    pin::Pin,
    task::{Context, Poll},
};

/// Why a transport failed, with the HAL's own error.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, spi, dc, delay) = spi_parts();
/// use panelkit_emulator::Fault;
/// use panelkit_transports::Error;
///
/// // The first call of a write sets the command line.
/// module.inject(Fault::FailCall { after_calls: 0, after_bytes: 0 });
/// let result = Spi::new(spi, dc).write(&Interface::DEFAULT, Channel::Command, &[0xAF]).await;
/// assert!(matches!(result, Err(Error::Pin(_))));
/// # });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Error<B, P = Infallible> {
    /// The part that carries the bytes failed: the peripheral, the data lines, or the transport to
    /// which a reset pin or backlight was added.
    Bus(B),
    /// A control pin failed.
    Pin(P),
}

impl<B: Debug, P: Debug> fmt::Display for Error<B, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(cause) => write!(f, "the bus failed: {cause:?}"),
            Self::Pin(cause) => write!(f, "a control pin failed: {cause:?}"),
        }
    }
}

impl<B: Debug, P: Debug> core::error::Error for Error<B, P> {}

pin_project_lite::pin_project! {
    /// A future whose error becomes [`Error::Bus`]. An `async` block would do the same, but would
    /// add a state machine in flash and a second copy of the arguments in RAM.
    pub(crate) struct OnBus<F, P> {
        #[pin]
        future: F,
        pin_error: core::marker::PhantomData<fn() -> P>,
    }
}

#[inline(always)]
pub(crate) fn on_bus<F, P>(future: F) -> OnBus<F, P> {
    OnBus {
        future,
        pin_error: core::marker::PhantomData,
    }
}

impl<F: Future<Output = Result<(), B>>, B, P> Future for OnBus<F, P> {
    type Output = Result<(), Error<B, P>>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        self.project().future.poll(context).map_err(Error::Bus)
    }
}
