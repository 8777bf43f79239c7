//! The picture that a test expects, drawn with `embedded-graphics`.

use std::{convert::Infallible, marker::PhantomData};

use embedded_graphics_core::{
    Pixel,
    pixelcolor::{BinaryColor, Gray2, Gray4, Gray8, Rgb565, Rgb666, Rgb888},
    prelude::{DrawTarget, GrayColor, OriginDimensions, PixelColor, RgbColor, Size},
};

use super::{Dot, Glass};

/// A `DrawTarget` without a driver. Draw the same screen on a sketch and on a display, and then
/// compare the sketch's [`Glass`] with the emulator's.
///
/// ```
/// # use panelkit_emulator::*;
/// # use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*};
/// let mut sketch = Sketch::new(Size::new(2, 1), BinaryColor::Off);
/// Pixel(Point::new(1, 0), BinaryColor::On).draw(&mut sketch).unwrap();
/// assert_eq!(sketch.glass(), Glass::from_fn(2, 1, |x, _| x == 1));
/// ```
#[derive(Clone, Debug)]
pub struct Sketch<C> {
    glass: Glass,
    color: PhantomData<C>,
}

impl<C: Into<Dot>> Sketch<C> {
    /// Creates a sketch of `size`, filled with `background`.
    pub fn new(size: Size, background: C) -> Self {
        let (width, height) = (size.width as usize, size.height as usize);
        Self {
            glass: Glass::with_pixels(width, height, vec![background.into(); width * height]),
            color: PhantomData,
        }
    }

    /// Returns the picture that has been drawn.
    pub fn glass(&self) -> Glass {
        self.glass.clone()
    }
}

impl<C> OriginDimensions for Sketch<C> {
    fn size(&self) -> Size {
        Size::new(self.glass.width as u32, self.glass.height as u32)
    }
}

impl<C: PixelColor + Into<Dot>> DrawTarget for Sketch<C> {
    type Color = C;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<C>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        for Pixel(point, color) in pixels {
            if let (Ok(x), Ok(y)) = (point.x.try_into(), point.y.try_into()) {
                self.glass.set(x, y, color.into());
            }
        }
        Ok(())
    }
}

impl From<bool> for Dot {
    fn from(on: bool) -> Self {
        Self::Mono(on)
    }
}

impl From<BinaryColor> for Dot {
    fn from(color: BinaryColor) -> Self {
        Self::Mono(color.is_on())
    }
}

macro_rules! dots_from {
    (grey: $($grey:ty),*; color: $($rgb:ty),*) => {
        $(impl From<$grey> for Dot {
            fn from(color: $grey) -> Self {
                Self::Grey(Gray8::from(color).luma())
            }
        })*
        $(impl From<$rgb> for Dot {
            fn from(color: $rgb) -> Self {
                let color = Rgb888::from(color);
                Self::Color([color.r(), color.g(), color.b()])
            }
        })*
    };
}

dots_from!(grey: Gray2, Gray4, Gray8; color: Rgb565, Rgb666, Rgb888);
