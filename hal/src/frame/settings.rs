//! A display's settings, through its frame buffer.

use super::{Frame, mode::Mode, split};
use crate::{Display, Error, Layout, Rotation, format::Format, layout::Transform};

impl<D: Display, S: AsMut<[u8]>, M: Mode> Frame<D, S, M> {
    /// Hides or shows the picture, without flushing.
    ///
    /// # Errors
    ///
    /// Fails as [`Display::set_blanking`] does. The frame is unchanged.
    pub async fn set_blanking(&mut self, blank: bool) -> Result<(), Error<D::BusError>> {
        self.display.set_blanking(blank).await
    }

    /// Sets the contrast, without flushing.
    ///
    /// # Errors
    ///
    /// Fails as [`Display::set_contrast`] does. The frame is unchanged.
    pub async fn set_contrast(&mut self, contrast: u8) -> Result<(), Error<D::BusError>> {
        self.display.set_contrast(contrast).await
    }

    /// Sets the backlight, without flushing.
    ///
    /// # Errors
    ///
    /// Fails as [`Display::set_brightness`] does. The frame is unchanged.
    pub async fn set_brightness(&mut self, brightness: u8) -> Result<(), Error<D::BusError>> {
        self.display.set_brightness(brightness).await
    }

    /// Switches inverse video, without flushing.
    ///
    /// # Errors
    ///
    /// Fails as [`Display::set_inverted`] does. The frame is unchanged.
    pub async fn set_inverted(&mut self, inverted: bool) -> Result<(), Error<D::BusError>> {
        self.display.set_inverted(inverted).await
    }

    /// Scrolls the picture, without flushing.
    ///
    /// # Errors
    ///
    /// Fails as [`Display::set_scroll`] does. The frame is unchanged.
    pub async fn set_scroll(&mut self, lines: u16) -> Result<(), Error<D::BusError>> {
        self.display.set_scroll(lines).await
    }

    /// Switches an icon, without flushing.
    ///
    /// # Errors
    ///
    /// Fails as [`Display::set_icon`] does. The frame is unchanged.
    pub async fn set_icon(&mut self, icon: u16, on: bool) -> Result<(), Error<D::BusError>> {
        self.display.set_icon(icon, on).await
    }

    /// Puts the display to sleep, without flushing.
    ///
    /// # Errors
    ///
    /// Fails as [`Display::sleep`] does. The frame is unchanged.
    pub async fn sleep(&mut self) -> Result<(), Error<D::BusError>> {
        self.display.sleep().await
    }

    /// Puts the display in standby, without flushing.
    ///
    /// # Errors
    ///
    /// Fails as [`Display::standby`] does. The frame is unchanged.
    pub async fn standby(&mut self) -> Result<(), Error<D::BusError>> {
        self.display.standby().await
    }

    /// Ends sleep, without flushing.
    ///
    /// # Errors
    ///
    /// Fails as [`Display::wake`] does. The frame is unchanged.
    pub async fn wake(&mut self) -> Result<(), Error<D::BusError>> {
        self.display.wake().await
    }

    /// Prepares the chip for its supply to be removed. The next flush starts the chip again and
    /// restores the picture.
    ///
    /// # Errors
    ///
    /// Fails as [`Display::shutdown`] does. The frame is kept.
    pub async fn shutdown(&mut self) -> Result<(), Error<D::BusError>> {
        self.display_mut().shutdown().await
    }

    /// Corrects where the glass sits in RAM. The next flush sends the whole frame.
    ///
    /// # Errors
    ///
    /// Fails as [`Display::set_offset`] does. The frame is kept.
    pub async fn set_offset(
        &mut self,
        segments: i16,
        commons: i16,
    ) -> Result<(), Error<D::BusError>> {
        self.display_mut().set_offset(segments, commons).await
    }

    /// Rotates the picture; the next flush sends the whole frame. A change of 180 degrees keeps
    /// what was drawn. A change of 90 degrees swaps the picture's width and height, and clears the
    /// frame.
    ///
    /// # Errors
    ///
    /// Fails as [`Display::set_rotation`] does. The frame is adapted to the display's rotation even
    /// then.
    ///
    /// # Examples
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*; block_on(async { let (module, mut display) = oled();
    /// let mut frame = display.buffered();
    /// let Ok(()) = Pixel(Point::zero(), BinaryColor::On).draw(&mut frame);
    /// frame.set_rotation(Rotation::Deg180).await.unwrap();
    /// frame.flush().await.unwrap();
    /// assert!(module.glass().is_on(127, 63));
    /// # });
    /// ```
    pub async fn set_rotation(&mut self, rotation: Rotation) -> Result<(), Error<D::BusError>> {
        let sideways = self.display.capabilities().rotation.is_sideways();
        let guard = RotationGuard {
            before: self.display.layout(),
            sideways,
            frame: self,
        };
        guard.frame.display.set_rotation(rotation).await
    }
}

/// Adapts the frame to the display's layout when dropped, so that the two agree even if the
/// rotation fails or is cancelled.
struct RotationGuard<'a, D: Display, S: AsMut<[u8]>, M: Mode> {
    frame: &'a mut Frame<D, S, M>,
    before: Layout,
    sideways: bool,
}

impl<D: Display, S: AsMut<[u8]>, M: Mode> Drop for RotationGuard<'_, D, S, M> {
    fn drop(&mut self) {
        let Frame {
            display, storage, ..
        } = &mut *self.frame;
        let layout = display.layout();
        if display.capabilities().rotation.is_sideways() != self.sideways {
            storage.as_mut().fill(0);
        } else if M::WHOLE {
            let (frame, _) = split::<D::Format>(&layout, storage.as_mut());
            flip::<D::Format>(
                &layout,
                frame,
                layout.transform.toggle(self.before.transform),
            );
        }
        self.frame.invalidate();
    }
}

/// Mirrors a frame in place along the axes that `flips` names.
fn flip<F: Format>(layout: &Layout, frame: &mut [u8], flips: Transform) {
    if flips == Transform::NONE {
        return;
    }
    let mirror = Layout {
        transform: flips,
        ..*layout
    };
    let row = |y: u16| usize::from(y >> F::LINES_LOG2) * usize::from(layout.stride::<F>());
    for y in 0..layout.height {
        for x in 0..layout.width {
            let other = mirror.point(x, y);
            let (a, b) = ((y, x), (other.y as u16, other.x as u16));
            if a < b {
                let colors =
                    [b, a].map(|(y, x)| F::get(frame.get(row(y)..).unwrap_or_default(), x, y));
                for ((y, x), color) in [a, b].into_iter().zip(colors) {
                    F::set(frame.get_mut(row(y)..).unwrap_or_default(), x, y, color);
                }
            }
        }
    }
}
