//! Frames that start at the chip's vertical blank.

use core::convert::Infallible;

use super::{Canvas, Frame, mode};
use crate::{Error, VerticalBlank};

impl<D: VerticalBlank, S: AsMut<[u8]>, M: mode::Whole> Frame<D, S, M> {
    /// Waits for the next vertical blank, and then flushes. It waits even if nothing has changed,
    /// so a loop around it runs at the chip's frame rate at most.
    ///
    /// # Errors
    ///
    /// Those of [`VerticalBlank::vertical_blank`] and of [`flush`](Self::flush). After a time-out
    /// nothing has been sent, and the next flush sends the changes.
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*; block_on(async { let (module, spi, delay) = tft_parts();
    /// let bus = spi.with_tearing_pin(module.pin(Line::Tearing));
    /// let mut frame = St7789_135x240::new(bus, delay).init().await.unwrap().buffered();
    /// frame.clear(Rgb565::RED).unwrap();
    /// module.watch_tearing();
    /// frame.flush_at_blank().await.unwrap();
    /// # assert!(!module.has_torn());
    /// # });
    /// ```
    pub async fn flush_at_blank(&mut self) -> Result<(), Error<D::BusError>> {
        self.display.vertical_blank().await?;
        self.flush().await
    }
}

impl<D: VerticalBlank, S: AsMut<[u8]>> Frame<D, S, mode::Strip> {
    /// Waits for the next vertical blank, and then renders as [`render`](Self::render) does.
    ///
    /// # Errors
    ///
    /// Those of [`VerticalBlank::vertical_blank`] and of `render`. After a time-out nothing has
    /// been drawn.
    pub async fn render_at_blank(
        &mut self,
        draw: impl FnMut(&mut Canvas<'_, D::Format>) -> Result<(), Infallible>,
    ) -> Result<(), Error<D::BusError>> {
        self.display.vertical_blank().await?;
        self.render(draw).await
    }
}
