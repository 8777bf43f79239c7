//! Seven-segment digits and symbols, for a board that names its segments.
//!
//! Such a board has the constants `DIGITS` and `SYMBOL_...`. They draw on a frame buffer of the
//! upright display, and leave all other segments as they are.

use core::{convert::Infallible, fmt};

use embedded_graphics_core::{
    Pixel, draw_target::DrawTarget, geometry::Point, pixelcolor::BinaryColor,
};

/// The bit of a digit's decimal point. Those of the bars `a` to `g` are below it.
const POINT: u8 = 0x80;
const MINUS: u8 = 0x40;
const NUMERALS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];

/// One segment of a glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol(u16, u16);

impl Symbol {
    #[doc(hidden)]
    pub const fn at(column: u16, row: u16) -> Self {
        Self(column, row)
    }

    /// Switches it.
    pub fn set(
        self,
        target: &mut impl DrawTarget<Color = BinaryColor, Error = Infallible>,
        on: bool,
    ) {
        let pixel = Point::new(self.0.into(), self.1.into());
        let Ok(()) = target.draw_iter([Pixel(pixel, on.into())]);
    }
}

/// Why digits cannot show something. They are then left as they were.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum DigitsError {
    /// It takes more digits than there are.
    TooLong,
    /// The digit that should have a decimal point has none.
    NoPoint,
    /// Seven bars cannot form this character.
    NoShape(char),
}

impl fmt::Display for DigitsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong => f.write_str("the glass has too few digits"),
            Self::NoPoint => f.write_str("the glass has no decimal point there"),
            Self::NoShape(character) => write!(f, "seven segments cannot show {character:?}"),
        }
    }
}

impl core::error::Error for DigitsError {}

impl<E> From<DigitsError> for crate::Error<E> {
    fn from(_: DigitsError) -> Self {
        Self::OutOfRange
    }
}

/// A row of seven-segment digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digits<'a>(&'a [([Symbol; 7], Option<Symbol>)]);

impl<'a> Digits<'a> {
    /// The bars `a` to `g` and the point of each digit, from the left.
    #[doc(hidden)]
    pub const fn new(digits: &'a [([Symbol; 7], Option<Symbol>)]) -> Self {
        Self(digits)
    }

    /// How many digits there are.
    pub const fn count(self) -> usize {
        self.0.len()
    }

    /// The digits from `start` up to `end`, counted from 0 at the left, as a field of their own.
    pub const fn field(self, start: usize, end: usize) -> Option<Self> {
        match self.0.split_at_checked(end) {
            Some((before, _)) if start <= end => Some(Self(before.split_at(start).1)),
            _ => None,
        }
    }

    /// Shows `value` at the right, with its last `decimals` digits after the point: 215 with one
    /// decimal is `21.5`.
    ///
    /// # Errors
    ///
    /// If the digits cannot hold it.
    pub fn show_number(
        self,
        target: &mut impl DrawTarget<Color = BinaryColor, Error = Infallible>,
        value: i32,
        decimals: u8,
    ) -> Result<(), DigitsError> {
        let (mut rest, mut minus) = (value.unsigned_abs(), value < 0);
        let shapes = (0..=u16::MAX).map_while(move |place| {
            if rest == 0 && place > decimals.into() {
                return core::mem::take(&mut minus).then_some(MINUS);
            }
            let numeral = NUMERALS.get((rest % 10) as usize)?;
            rest /= 10;
            Some(if place != 0 && place == decimals.into() {
                numeral | POINT
            } else {
                *numeral
            })
        });
        show(target, self.0.iter().rev(), shapes.map(Ok))
    }

    /// Shows `text` from the left. It may hold numerals, most letters, spaces and `-_=°'"[]`; a
    /// letter takes the case that seven bars can form. A `.` joins the character before it.
    ///
    /// # Errors
    ///
    /// If the digits cannot hold it.
    pub fn show_text(
        self,
        target: &mut impl DrawTarget<Color = BinaryColor, Error = Infallible>,
        text: &str,
    ) -> Result<(), DigitsError> {
        let mut characters = text.chars().peekable();
        let shapes = core::iter::from_fn(move || {
            Some(match characters.next()? {
                '.' => Ok(POINT),
                character => {
                    let point = characters.next_if_eq(&'.').map_or(0, |_| POINT);
                    shape(character).map(|bars| bars | point)
                }
            })
        });
        show(target, self.0.iter(), shapes)
    }
}

/// Gives each of `digits` its shape and blanks the rest, if all of `shapes` can be shown.
fn show<'a>(
    target: &mut impl DrawTarget<Color = BinaryColor, Error = Infallible>,
    digits: impl Iterator<Item = &'a ([Symbol; 7], Option<Symbol>)> + Clone,
    shapes: impl Iterator<Item = Result<u8, DigitsError>> + Clone,
) -> Result<(), DigitsError> {
    let mut free = digits.clone();
    for shape in shapes.clone() {
        let (_, point) = free.next().ok_or(DigitsError::TooLong)?;
        if shape? & POINT != 0 && point.is_none() {
            return Err(DigitsError::NoPoint);
        }
    }
    for ((bars, point), shape) in digits.zip(shapes.flatten().chain(core::iter::repeat(0))) {
        for (bit, segment) in bars.iter().chain(point).enumerate() {
            segment.set(target, shape >> bit & 1 == 1);
        }
    }
    Ok(())
}

/// The bars of `character`, with `a` as bit 0.
fn shape(character: char) -> Result<u8, DigitsError> {
    if let Some(numeral) = character
        .to_digit(10)
        .and_then(|n| NUMERALS.get(n as usize))
    {
        return Ok(*numeral);
    }
    Ok(match character {
        ' ' => 0,
        '-' => MINUS,
        '_' => 0x08,
        '=' => 0x48,
        '°' => 0x63,
        '\'' => 0x02,
        '"' => 0x22,
        'A' | 'a' => 0x77,
        'B' | 'b' => 0x7C,
        'C' | '[' => 0x39,
        ']' => 0x0F,
        'c' => 0x58,
        'D' | 'd' => 0x5E,
        'E' | 'e' => 0x79,
        'F' | 'f' => 0x71,
        'G' | 'g' => 0x3D,
        'H' => 0x76,
        'h' => 0x74,
        'I' => 0x30,
        'i' => 0x10,
        'J' | 'j' => 0x1E,
        'L' | 'l' => 0x38,
        'N' | 'n' => 0x54,
        'O' => 0x3F,
        'o' => 0x5C,
        'P' | 'p' => 0x73,
        'Q' | 'q' => 0x67,
        'R' | 'r' => 0x50,
        'S' | 's' => 0x6D,
        'T' | 't' => 0x78,
        'U' => 0x3E,
        'u' => 0x1C,
        'Y' | 'y' => 0x6E,
        'Z' | 'z' => 0x5B,
        _ => return Err(DigitsError::NoShape(character)),
    })
}
