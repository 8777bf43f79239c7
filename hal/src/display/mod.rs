//! The uniform trait of displays with dots.

pub(crate) mod area;
mod by_ref;
mod capabilities;

pub(crate) use area::copy_bytes;
pub use capabilities::Capabilities;

use core::fmt::Debug;

use embedded_graphics_core::{geometry::Point, pixelcolor::PixelColor, primitives::Rectangle};

use crate::{
    Block, Error, Layout, Rotation,
    format::{Format, Packing},
};

/// A display with dots: mono, grey or colour.
///
/// # For callers
///
/// Areas are in the picture's coordinates, in the current rotation, and are clipped to the glass.
/// Drawing here goes straight to the chip; to use `embedded-graphics`, put a
/// [frame buffer](crate::frame) on top.
///
/// Any future may be dropped and any call may fail, within the limits that the manual's page on
/// reliability states for each HAL. The next call then repairs the controller first. A setting
/// that was asked for is kept and sent by that repair, whereas an interrupted `sleep` or `standby`
/// leaves the display as it was before. Pixels are not kept: draw them again, as frame buffers do.
///
/// # For implementers
///
/// Provide [`capabilities`](Self::capabilities), [`layout`](Self::layout),
/// [`stream`](Self::stream), [`set_rotation`](Self::set_rotation) and the settings that the
/// hardware has. Methods added later will have defaults.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a running display",
    label = "this needs a `Display`",
    note = "a new driver must be started first: call `.init().await?` or `.attach().await?`"
)]
pub trait Display {
    /// The colour of a pixel.
    type Color: PixelColor;
    /// How RAM packs pixels.
    type Format: Format<Color = Self::Color>;
    /// The cause in [`Error::Bus`].
    type BusError: Debug;

    /// What this display can do.
    fn capabilities(&self) -> Capabilities;

    /// The shape of its RAM, in which [`Block`]s are counted.
    fn layout(&self) -> Layout;

    /// Writes a block of RAM, asking `source` for the bytes piece by piece and in order.
    ///
    /// `source` gets a row, the offset of a piece in it, and the piece to fill. Pieces never cut a
    /// pixel. An empty block only repairs the controller.
    async fn stream(
        &mut self,
        block: Block,
        source: impl FnMut(u16, u16, &mut [u8]),
    ) -> Result<(), Error<Self::BusError>>;

    /// Writes a block of RAM from `rows`: whole rows of the layout, from the block's first on.
    ///
    /// They are left as they are; `&mut` proves that they are in RAM, so DMA can send them in place.
    async fn transfer(
        &mut self,
        block: Block,
        rows: &mut [u8],
    ) -> Result<(), Error<Self::BusError>> {
        let stride = self.layout().stride::<Self::Format>();
        area::copy(self, block, rows, stride, 0).await
    }

    /// Reads `bytes` from a row of RAM, from `offset` on.
    async fn fetch(
        &mut self,
        row: u16,
        offset: u16,
        bytes: &mut [u8],
    ) -> Result<(), Error<Self::BusError>> {
        let _ = (row, offset, bytes);
        Err(Error::Unsupported)
    }

    /// Draws `area`, asking `color` for each point in the order of RAM.
    ///
    /// On a display that cannot be read, an area that cuts through bytes is [`Error::Unaligned`].
    async fn paint(
        &mut self,
        area: &Rectangle,
        color: impl FnMut(Point) -> Self::Color,
    ) -> Result<(), Error<Self::BusError>> {
        area::paint(self, area, color).await
    }

    /// Fills `area` with one colour, under the conditions of [`paint`](Self::paint).
    async fn fill(
        &mut self,
        area: &Rectangle,
        color: Self::Color,
    ) -> Result<(), Error<Self::BusError>> {
        area::fill(self, area, color).await
    }

    /// Draws `area` from `pixels`, an image of the area's size in the display's [`Format`], under
    /// the conditions of [`paint`](Self::paint).
    async fn write(
        &mut self,
        area: &Rectangle,
        pixels: &[u8],
    ) -> Result<(), Error<Self::BusError>> {
        area::write(self, area, pixels).await
    }

    /// Reads `area` into `pixels`, packed as for [`write`](Self::write).
    async fn read(
        &mut self,
        area: &Rectangle,
        pixels: &mut [u8],
    ) -> Result<(), Error<Self::BusError>>
    where
        Self: Readable,
    {
        area::read(self, area, pixels).await
    }

    /// Sets every pixel to off, or black.
    async fn clear(&mut self) -> Result<(), Error<Self::BusError>> {
        let whole = Rectangle::new(Point::zero(), self.layout().size());
        self.fill(&whole, Self::Format::BLANK).await
    }

    /// Turns the picture, and ends any scrolling. Draw everything again afterwards.
    async fn set_rotation(&mut self, rotation: Rotation) -> Result<(), Error<Self::BusError>>;

    /// Corrects where the glass sits in RAM, for a module that differs from its board file: by so
    /// many segments and commons towards the higher ones. Draw everything again afterwards.
    async fn set_offset(
        &mut self,
        segments: i16,
        commons: i16,
    ) -> Result<(), Error<Self::BusError>> {
        let _ = (segments, commons);
        Err(Error::Unsupported)
    }

    /// Sends all settings again without blanking, to undo what electrical noise did. A frame
    /// buffer's `refresh` sends the pixels too.
    async fn refresh(&mut self) -> Result<(), Error<Self::BusError>> {
        Ok(())
    }

    /// Whether [`shutdown`](Self::shutdown) has completed, and no call has started the chip since.
    fn is_shut_down(&self) -> bool {
        false
    }

    /// Hides the picture or shows it again. RAM and the supply stay as they are.
    async fn set_blanking(&mut self, blank: bool) -> Result<(), Error<Self::BusError>> {
        let _ = blank;
        Err(Error::Unsupported)
    }

    /// Sets the contrast. 255 is the most that keeps within the chip's rated voltage.
    async fn set_contrast(&mut self, contrast: u8) -> Result<(), Error<Self::BusError>> {
        let _ = contrast;
        Err(Error::Unsupported)
    }

    /// Sets the backlight, from 0 (dark) to 255.
    async fn set_brightness(&mut self, brightness: u8) -> Result<(), Error<Self::BusError>> {
        let _ = brightness;
        Err(Error::Unsupported)
    }

    /// Switches inverse video.
    async fn set_inverted(&mut self, inverted: bool) -> Result<(), Error<Self::BusError>> {
        let _ = inverted;
        Err(Error::Unsupported)
    }

    /// Moves the picture up by `lines` from where it was drawn. Rows that scroll off the
    /// top reappear after [`Capabilities::scroll_lines`]. A position that the chip's start
    /// line register cannot hold is [`Error::OutOfRange`].
    async fn set_scroll(&mut self, lines: u16) -> Result<(), Error<Self::BusError>> {
        let _ = lines;
        Err(Error::Unsupported)
    }

    /// Switches one dot of the icon row, counted from the left of the upright glass.
    async fn set_icon(&mut self, icon: u16, on: bool) -> Result<(), Error<Self::BusError>> {
        let _ = (icon, on);
        Err(Error::Unsupported)
    }

    /// Saves all the power that the chip can, and puts out the backlight. RAM can still be
    /// written; settings take effect on [`wake`](Display::wake).
    async fn sleep(&mut self) -> Result<(), Error<Self::BusError>> {
        Err(Error::Unsupported)
    }

    /// Like [`sleep`](Display::sleep), but the oscillator and static indicator keep running.
    async fn standby(&mut self) -> Result<(), Error<Self::BusError>> {
        Err(Error::Unsupported)
    }

    /// Ends sleep or standby.
    async fn wake(&mut self) -> Result<(), Error<Self::BusError>> {
        Err(Error::Unsupported)
    }

    /// Readies the chip for its supply to be removed. The next call starts it afresh, with
    /// a blank RAM.
    async fn shutdown(&mut self) -> Result<(), Error<Self::BusError>> {
        Err(Error::Unsupported)
    }
}

/// Something that can read from its chip: both the bus and the board allow it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read",
    label = "the bus is write-only",
    note = "use a transport with reads on a bus that the chip can be read over"
)]
pub trait Readable {}

impl<T: Readable> Readable for &mut T {}
