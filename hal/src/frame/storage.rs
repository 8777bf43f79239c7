//! The memory behind a frame buffer.

use core::fmt;

use crate::format::Format;

/// The number of bytes that record which part of a row has changed.
pub(super) const SPAN_BYTES: usize = 2;

/// Memory that a driver or frame buffer can make for itself.
///
/// ```
/// use panelkit_hal::frame::{Buffer, Storage};
///
/// assert_eq!(Buffer::<4>::zeroed(4).as_ref(), [0; 4]);
/// ```
pub trait Storage: AsRef<[u8]> + AsMut<[u8]> + fmt::Debug {
    /// Returns zeroed storage, which is `bytes` long unless the type fixes its length.
    fn zeroed(bytes: usize) -> Self;
}

/// `N` bytes, aligned so that they can be filled and compared by the word.
///
/// The buffer starts as zeros, so a `static` buffer takes no flash. A board's constants give `N`.
///
/// ```
/// let buffer = panelkit_hal::frame::Buffer::<128>::new();
/// assert_eq!(buffer.as_ref(), [0; 128]);
/// ```
#[derive(Clone)]
#[repr(C, align(4))]
pub struct Buffer<const N: usize>([u8; N]);

impl<const N: usize> Buffer<N> {
    /// Creates a buffer of zeros.
    pub const fn new() -> Self {
        Self([0; N])
    }
}

impl<const N: usize> Default for Buffer<N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize> fmt::Debug for Buffer<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Buffer<{N}>")
    }
}

impl<const N: usize> AsRef<[u8]> for Buffer<N> {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl<const N: usize> AsMut<[u8]> for Buffer<N> {
    fn as_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}

impl<const N: usize> Storage for Buffer<N> {
    #[inline(always)]
    fn zeroed(_: usize) -> Self {
        Self::new()
    }
}

/// The error for storage that is too short for the display.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, mut display) = oled();
/// let error = panelkit_hal::frame::Strips::new(display, [0; 100]).err().unwrap();
/// assert_eq!(error.needed, 128);
/// # });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct TooSmall {
    /// The required length in bytes.
    pub needed: usize,
}

impl fmt::Display for TooSmall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the frame buffer needs {} bytes", self.needed)
    }
}

impl core::error::Error for TooSmall {}

impl<E> From<TooSmall> for crate::Error<E> {
    fn from(_: TooSmall) -> Self {
        Self::BufferTooSmall
    }
}

/// The number of bytes that each buffer mode needs; `usize::MAX` if the number overflows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Sizes {
    pub single: usize,
    pub double: usize,
    /// The size of a strip of eight lines.
    pub strip: usize,
}

impl Sizes {
    /// Returns the sizes for a RAM of `width` by `height` pixels.
    pub const fn of<F: Format>(width: u16, height: u16) -> Self {
        let ram = Self::of_ram::<F>(width, height);
        // If the chip can swap its axes, a row may run along either side, so both shapes must fit.
        if !F::CHIP_SWAPS_AXES {
            return ram;
        }
        let swapped = Self::of_ram::<F>(height, width);
        Self {
            single: larger(ram.single, swapped.single),
            double: larger(ram.double, swapped.double),
            strip: larger(ram.strip, swapped.strip),
        }
    }

    const fn of_ram<F: Format>(width: u16, height: u16) -> Self {
        let stride = (width as u32 * F::BITS).div_ceil(8) as usize;
        let rows = (height as u32).div_ceil(1 << F::LINES_LOG2) as usize;
        let frame = frame_bytes(stride, rows);
        Self {
            single: frame.saturating_add(rows.saturating_mul(SPAN_BYTES)),
            double: frame.saturating_mul(2),
            strip: stride.saturating_mul(8 >> F::LINES_LOG2),
        }
    }
}

const fn larger(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

/// Returns the size of a frame, padded to whole words so that the bytes after it have the same
/// alignment.
#[inline(always)]
pub(super) const fn frame_bytes(stride: usize, rows: usize) -> usize {
    stride.saturating_mul(rows).saturating_add(3) & !3
}
