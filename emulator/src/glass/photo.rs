//! Draws the glass as a PNG that looks like the module.

use super::{Dot, Glass, brightness, mix};

/// The size in image pixels to which the longer side of the glass is scaled, roughly.
const TARGET_WIDTH: usize = 800;
pub(super) const BEZEL: usize = 20;
pub(super) const BEZEL_TOP: [u8; 3] = [0x34, 0x37, 0x3c];
const BEZEL_BOTTOM: [u8; 3] = [0x1a, 0x1c, 0x1f];
const BLACK: [u8; 3] = [0; 3];
const WHITE: [u8; 3] = [255; 3];

impl Glass {
    /// Encodes a PNG file that looks like the module: scaled and tinted, with the gaps between the
    /// pixels, the icon row and a bezel. If the board names its segments, the file shows digits and
    /// symbols instead of pixels.
    ///
    /// ```
    /// # use panelkit_emulator::*;
    /// let glass = Glass::from_fn(2, 2, |x, y| x == y);
    /// assert!(glass.to_png().starts_with(b"\x89PNG"));
    /// ```
    pub fn to_png(&self) -> Vec<u8> {
        if self.names != Default::default() {
            return self.digits_png();
        }
        let pitch = (TARGET_WIDTH / self.width.max(self.height).max(1)).clamp(2, 12);
        let margin = (3 * pitch).clamp(12, 28);
        let icon_row = if self.icons.is_empty() { 0 } else { 3 * pitch };
        // Character cells are one pixel apart.
        let (cell_width, cell_height) = self.cell.unwrap_or((usize::MAX, usize::MAX));
        let left = |x: usize| BEZEL + margin + (x + x / cell_width) * pitch;
        let top = |y: usize| BEZEL + margin + icon_row + (y + y / cell_height) * pitch;
        let rest = pitch + margin + BEZEL;
        let (width, height) = (
            left(self.width.saturating_sub(1)) + rest,
            top(self.height.saturating_sub(1)) + rest,
        );

        let is_color = matches!(self.pixels.first(), Some(Dot::Color(_)));
        let ground = if is_color { BLACK } else { self.look.off };
        let mut photo = if self.is_round {
            Photo::with_corners(width, height, ground, width.min(height) as f32 / 2.0)
        } else {
            Photo::of_module(width, height, ground)
        };

        let side = pitch - usize::from(pitch >= 4);
        let pixels = self.pixels.iter().enumerate();
        let pixels = pixels.filter(|(at, _)| !self.is_hidden(at % self.width, at / self.width));
        let pixels = pixels.map(|(at, dot)| {
            (
                Patch::new(left(at % self.width), top(at / self.width), side, side),
                *dot,
            )
        });
        let icons = self.icons.iter().enumerate().map(|(x, on)| {
            (
                Patch::new(left(x), BEZEL + margin, side, 2 * pitch - 1),
                Dot::Mono(*on),
            )
        });
        let patches: Vec<_> = icons.chain(pixels).collect();
        if !is_color {
            // Dark pixels cast a shadow on the reflector behind them, and bright pixels glow.
            let glows = brightness(self.look.on) > brightness(ground);
            let reach = pitch.div_ceil(4);
            for (patch, dot) in &patches {
                let strength = match *dot {
                    Dot::Mono(true) => 1.0,
                    Dot::Grey(level @ 1..) => f32::from(level) / 255.0,
                    _ => continue,
                };
                let halo = if glows {
                    Patch::new(patch.x - 1, patch.y - 1, patch.width + 2, patch.height + 2)
                } else {
                    Patch::new(patch.x + reach, patch.y + reach, patch.width, patch.height)
                };
                photo.blend(
                    halo,
                    self.look.on,
                    strength * if glows { 0.13 } else { 0.17 },
                );
            }
        }
        for (patch, dot) in patches {
            match dot {
                // A pixel that is off is still faintly visible.
                Dot::Mono(false) | Dot::Grey(0) => photo.blend(patch, self.look.on, 0.055),
                _ => photo.blend(patch, self.tint(dot), 1.0),
            }
        }
        photo.encode()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Patch {
    x: usize,
    y: usize,
    width: usize,
    height: usize,
}

impl Patch {
    pub(super) fn new(x: usize, y: usize, width: usize, height: usize) -> Self {
        Self {
            x,
            y,
            width,
            height,
        }
    }

    /// Returns how far the pixel at (`x`, `y`) lies inside this patch when its corners are rounded
    /// by `radius`. The distance is negative outside.
    fn depth(self, radius: f32, x: usize, y: usize) -> f32 {
        let beyond = |at: usize, start: usize, length: usize| {
            let half = length as f32 / 2.0;
            (at as f32 + 0.5 - start as f32 - half).abs() - half + radius
        };
        let (dx, dy) = (
            beyond(x, self.x, self.width),
            beyond(y, self.y, self.height),
        );
        radius
            - if dx > 0.0 && dy > 0.0 {
                dx.hypot(dy)
            } else {
                dx.max(dy)
            }
    }
}

/// Pixels in red, green, blue and alpha.
pub(super) struct Photo {
    width: usize,
    height: usize,
    pixels: Vec<[u8; 4]>,
}

impl Photo {
    /// Draws a bezel, lit from above, around an empty window of the colour `ground`.
    pub(super) fn of_module(width: usize, height: usize, ground: [u8; 3]) -> Self {
        Self::with_corners(width, height, ground, 14.0)
    }

    /// Draws a module whose corners have the given `radius`.
    fn with_corners(width: usize, height: usize, ground: [u8; 3], radius: f32) -> Self {
        const SHADE: f32 = 9.0;
        let body = Patch::new(0, 0, width, height);
        let window = Patch::new(BEZEL, BEZEL, width - 2 * BEZEL, height - 2 * BEZEL);
        let pixel = |x, y| {
            let down = y as f32 / height as f32;
            let (outer, inner) = (
                body.depth(radius, x, y),
                window.depth((radius - BEZEL as f32).max(6.0), x, y),
            );
            let mut bezel = mix(BEZEL_TOP, BEZEL_BOTTOM, down);
            if outer < 2.0 {
                bezel = mix(bezel, WHITE, 0.2 - 0.12 * down);
            } else if inner > -2.5 {
                bezel = mix(bezel, WHITE, 0.14 * down);
            }
            let shade = (1.0 - inner / SHADE).clamp(0.0, 1.0).powi(2) * (0.5 - 0.25 * down);
            let glass = mix(ground, BLACK, shade + 0.06 * down);
            let [red, green, blue] = mix(bezel, glass, (inner + 0.5).clamp(0.0, 1.0));
            [
                red,
                green,
                blue,
                ((outer + 0.5).clamp(0.0, 1.0) * 255.0) as u8,
            ]
        };
        // Away from the sides, a row has one colour.
        let side = (BEZEL + SHADE as usize + 1)
            .max(radius as usize)
            .min(width / 2);
        let mut pixels = Vec::with_capacity(width * height);
        for y in 0..height {
            pixels.extend((0..side).map(|x| pixel(x, y)));
            pixels.resize(pixels.len() + width - 2 * side, pixel(side, y));
            pixels.extend((width - side..width).map(|x| pixel(x, y)));
        }
        Self {
            width,
            height,
            pixels,
        }
    }

    pub(super) fn blend(&mut self, patch: Patch, color: [u8; 3], share: f32) {
        for y in patch.y..patch.y + patch.height {
            for pixel in &mut self.pixels[y * self.width + patch.x..][..patch.width] {
                let [red, green, blue] = mix([pixel[0], pixel[1], pixel[2]], color, share);
                *pixel = [red, green, blue, pixel[3]];
            }
        }
    }

    pub(super) fn encode(&self) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_filter(png::Filter::Up);
        (encoder.write_header())
            .and_then(|mut writer| writer.write_image_data(self.pixels.as_flattened()))
            .expect("the pixels fill the picture, and writing to memory cannot fail");
        file
    }
}
