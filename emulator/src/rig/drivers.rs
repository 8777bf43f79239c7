//! What code that runs on any board's driver can rely on.

use std::pin::Pin;

use panelkit_codegen::lower::Loaded;
use panelkit_hal::{
    Block, Error, Readable,
    board::Supports,
    driver::{Controller, Driver, Uninit},
    frame::Buffers,
};

use super::{AnyBus, Packed, Rig, Shade, TransportError};
use crate::{Delay, models};

/// Code that runs on whichever driver a board needs. See [`Rig::visit`].
pub trait Visitor {
    /// What it gives.
    type Output;

    /// Runs on a display with dots. [`Graphic::build`] makes the driver.
    fn graphic<D: Graphic>(self, rig: &Rig) -> Self::Output;

    /// Runs on a character module. [`Rig::text`] makes the driver.
    fn text(self, rig: &Rig) -> Self::Output;
}

impl Rig {
    /// Calls the method of `visitor` for the board's memory model, with its driver as the type.
    pub fn visit<V: Visitor>(&self, visitor: V) -> V::Output {
        models::visit(self, visitor)
    }
}

/// A driver of a display with dots, fed at run time.
pub trait Graphic:
    Buffers<Color: Shade, Format: Packed, BusError = TransportError> + Readable + 'static
{
    /// A new driver on a new transport, as after a restart of the MCU.
    fn build(rig: &Rig) -> Unstarted<Self>;

    /// The port of the register API, where the driver has one.
    fn port(&mut self) -> Option<&mut Controller<impl Supports<()>, AnyBus, Delay>> {
        None::<&mut Controller<Loaded, _, _>>
    }

    /// Inverts `block` by the chip's read-modify-write mode, where the driver has one.
    async fn toggle(&mut self, _block: Block) -> Result<(), Error<TransportError>> {
        Err(Error::Unsupported)
    }
}

type Starting<D> = Pin<Box<dyn Future<Output = Result<D, Error<TransportError>>>>>;

/// Like [`Uninit`], for any [`Graphic`]: a raster display is more than its driver.
pub struct Unstarted<D>(Box<dyn FnOnce(bool) -> Starting<D>>);

impl<D> Unstarted<D> {
    /// `start` is told whether the module has just been powered up.
    pub(crate) fn new(
        start: impl AsyncFnOnce(bool) -> Result<D, Error<TransportError>> + 'static,
    ) -> Self {
        Self(Box::new(|cold| Box::pin(async move { start(cold).await })))
    }

    /// See [`Uninit::init`].
    ///
    /// # Errors
    ///
    /// The driver's.
    pub async fn init(self) -> Result<D, Error<TransportError>> {
        self.0(true).await
    }

    /// See [`Uninit::attach`].
    ///
    /// # Errors
    ///
    /// The driver's.
    pub async fn attach(self) -> Result<D, Error<TransportError>> {
        self.0(false).await
    }
}

impl<D: Driver<Cause = TransportError> + 'static> From<Uninit<D>> for Unstarted<D> {
    fn from(driver: Uninit<D>) -> Self {
        Self::new(async |cold| {
            if cold {
                driver.init().await
            } else {
                driver.attach().await
            }
        })
    }
}
