//! The picture that should be on the glass, computed pixel by pixel without any code of the
//! drivers.

use embedded_graphics_core::{
    geometry::{Point, Size},
    primitives::Rectangle,
};
use panelkit_hal::Rotation;

use crate::rig::Packed;

/// A picture in drawing coordinates, before rotation. Each pixel holds the raw bits of its colour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    width: i64,
    height: i64,
    pixels: Vec<u16>,
}

impl Reference {
    /// Creates a picture with every pixel off.
    pub fn new(size: Size) -> Self {
        let pixels = vec![0; size.width as usize * size.height as usize];
        Self {
            width: size.width.into(),
            height: size.height.into(),
            pixels,
        }
    }

    /// Returns the width and height.
    pub fn size(&self) -> Size {
        Size::new(self.width as u32, self.height as u32)
    }

    /// Returns the pixel at `point`, or `None` outside the picture.
    pub fn get(&self, point: Point) -> Option<u16> {
        let (x, y) = (i64::from(point.x), i64::from(point.y));
        (x >= 0 && x < self.width && y >= 0 && y < self.height)
            .then(|| self.pixels[(y * self.width + x) as usize])
    }

    /// Sets the pixels of `area` that lie in the picture. `color` receives their column and row
    /// within `area`.
    pub fn paint(&mut self, area: &Rectangle, mut color: impl FnMut(i64, i64) -> u16) {
        let (left, top) = (i64::from(area.top_left.x), i64::from(area.top_left.y));
        for y in top.max(0)..(top + i64::from(area.size.height)).min(self.height) {
            for x in left.max(0)..(left + i64::from(area.size.width)).min(self.width) {
                self.pixels[(y * self.width + x) as usize] = color(x - left, y - top);
            }
        }
    }

    /// Returns the picture with `bits` toggled in every pixel.
    #[must_use]
    pub fn inverted(&self, bits: u16) -> Self {
        Self {
            pixels: self.pixels.iter().map(|pixel| pixel ^ bits).collect(),
            ..*self
        }
    }

    /// Returns the picture scrolled up by `lines` in a RAM of `ring` lines. The lines of RAM beyond
    /// the picture are off.
    #[must_use]
    pub fn scrolled(&self, lines: u16, ring: u16) -> Self {
        let mut moved = self.clone();
        moved.paint(&Rectangle::new(Point::zero(), self.size()), |x, y| {
            let from = (y + i64::from(lines)) % i64::from(ring);
            self.get(Point::new(x as i32, from as i32)).unwrap_or(0)
        });
        moved
    }

    /// Returns the pixels of the upright glass row by row, with the picture rotated clockwise on
    /// it.
    pub fn on_glass(&self, rotation: Rotation) -> Vec<u16> {
        let (width, height) = (self.width, self.height);
        // The index of the pixel at the top left of the glass, and the steps along a row and down a
        // column.
        let (first, across, down) = match rotation {
            Rotation::Deg0 => return self.pixels.clone(),
            Rotation::Deg90 => ((height - 1) * width, -width, 1),
            Rotation::Deg180 => (height * width - 1, -1, -width),
            Rotation::Deg270 => (width - 1, width, -1),
        };
        let (columns, rows) = if rotation == Rotation::Deg180 {
            (width, height)
        } else {
            (height, width)
        };
        let mut glass = Vec::with_capacity(self.pixels.len());
        for y in 0..rows {
            for x in 0..columns {
                glass.push(self.pixels[(first + x * across + y * down) as usize]);
            }
        }
        glass
    }
}

/// Packs an image of `size` as `Display::write` documents it.
pub(super) fn pack<F: Packed>(size: Size, color: &dyn Fn(i64, i64) -> u16) -> Vec<u8> {
    let (width, height) = (i64::from(size.width), i64::from(size.height));
    let pixel = |x, y| {
        if x < width && y < height {
            color(x, y)
        } else {
            0
        }
    };
    let mut bytes = Vec::new();
    for y in 0..height {
        for x in 0..width {
            F::pack(&mut bytes, x, y, &pixel);
        }
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_rotates_clockwise() {
        // 1 2 3
        // 4 5 6
        let mut picture = Reference::new(Size::new(3, 2));
        picture.paint(&Rectangle::new(Point::zero(), Size::new(9, 9)), |x, y| {
            (1 + x + 3 * y) as u16
        });
        let rotated = Rotation::ALL.map(|rotation| picture.on_glass(rotation));
        assert_eq!(
            rotated,
            [
                [1, 2, 3, 4, 5, 6],
                [4, 1, 5, 2, 6, 3],
                [6, 5, 4, 3, 2, 1],
                [3, 6, 2, 5, 1, 4]
            ]
        );
    }
}
