//! The driver of each memory model, as the rig builds it.

use std::{fmt::Debug, pin::Pin};

use embedded_graphics_core::pixelcolor::{
    BinaryColor, Gray4, PixelColor, Rgb565, Rgb888, raw::RawU16,
};
use panelkit_codegen::{
    lower::{Loaded, Spec},
    model::PixelFormat,
};
use panelkit_hal::{
    Block, Error, Readable,
    board::Supports,
    driver::{Controller, Driver, Paged, Segment, Uninit, Windowed},
    format::{Format, Gray4Rows, Rgb565Rows},
    frame::Buffers,
};

use super::{AnyBus, Rig, TransportError};
use crate::Delay;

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
        match self.loaded().spec {
            Spec::Segment(_) => visitor.graphic::<Segment<Loaded, AnyBus, Delay>>(self),
            Spec::Raster(_) => visitor.graphic::<super::raster::Scanned>(self),
            Spec::Paged(_) => visitor.graphic::<Paged<Loaded, AnyBus, Delay>>(self),
            Spec::Windowed(_) => match self
                .emulator()
                .board()
                .chip
                .ram
                .pixels
                .map(|pixels| pixels.format)
            {
                Some(PixelFormat::Gray4) => {
                    visitor.graphic::<Windowed<Loaded<Gray4Rows>, AnyBus, Delay>>(self)
                }
                Some(PixelFormat::Rgb565) | None => {
                    visitor.graphic::<Windowed<Loaded<Rgb565Rows>, AnyBus, Delay>>(self)
                }
            },
            Spec::Character(_) => visitor.text(self),
        }
    }
}

/// A driver of a display with dots, fed at run time.
pub trait Graphic: Buffers<Color: Shade, BusError = TransportError> + Readable {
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

impl Graphic for Paged<Loaded, AnyBus, Delay> {
    fn build(rig: &Rig) -> Unstarted<Self> {
        Self::new(rig.loaded(), rig.bus(), rig.delay()).into()
    }

    fn port(&mut self) -> Option<&mut Controller<impl Supports<()>, AnyBus, Delay>> {
        Some(self.registers())
    }

    async fn toggle(&mut self, block: Block) -> Result<(), Error<TransportError>> {
        self.modify(block, |byte| !byte).await
    }
}

impl<F: Format<Color: Shade> + 'static> Graphic for Windowed<Loaded<F>, AnyBus, Delay> {
    fn build(rig: &Rig) -> Unstarted<Self> {
        Self::new(rig.loaded().with_format(), rig.bus(), rig.delay()).into()
    }

    fn port(&mut self) -> Option<&mut Controller<impl Supports<()>, AnyBus, Delay>> {
        Some(self.registers())
    }
}

impl Graphic for Segment<Loaded, AnyBus, Delay> {
    fn build(rig: &Rig) -> Unstarted<Self> {
        Self::new(rig.loaded(), rig.bus(), rig.delay()).into()
    }

    fn port(&mut self) -> Option<&mut Controller<impl Supports<()>, AnyBus, Delay>> {
        Some(self.registers())
    }
}

type Starting<D> = Pin<Box<dyn Future<Output = Result<D, Error<TransportError>>>>>;

/// Like [`Uninit`], for any [`Graphic`]: a raster display is more than its driver.
pub struct Unstarted<D>(Box<dyn FnOnce(bool) -> Starting<D>>);

impl<D> Unstarted<D> {
    /// `start` is told whether the module has just been powered up.
    pub(super) fn new(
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

/// The colour of a display: mono, grey or RGB565.
pub trait Shade: PixelColor + Debug + From<BinaryColor> + From<Rgb888> {
    /// The raw bits of a dot that is fully on.
    const FULL: u16;

    /// The colour with these raw bits.
    fn from_bits(bits: u16) -> Self;
}

impl Shade for BinaryColor {
    const FULL: u16 = 1;

    fn from_bits(bits: u16) -> Self {
        (bits != 0).into()
    }
}

impl Shade for Gray4 {
    const FULL: u16 = 0xF;

    fn from_bits(bits: u16) -> Self {
        Self::new(bits as u8)
    }
}

impl Shade for Rgb565 {
    const FULL: u16 = 0xFFFF;

    fn from_bits(bits: u16) -> Self {
        RawU16::new(bits).into()
    }
}
