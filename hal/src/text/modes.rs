//! The modes that decide how the cursor moves.

/// What happens to text at the end of a row.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, mut display) = lcd();
/// display.set_overflow(panelkit_hal::text::Overflow::Clip).await.unwrap();
/// display.write_str("More than sixteen characters").await.unwrap();
/// assert_eq!([row(&module, 0), row(&module, 1)], ["More than sixtee", ""]);
/// # });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Overflow {
    /// Text continues in the next row, and after the last row in the first row.
    Wrap,
    /// Text continues in the next row, and after the last row all rows move up.
    Scroll,
    /// Text is discarded up to the next newline, as is text below the last row.
    Clip,
    /// Text wraps around within the row's [`line_length`](super::TextCapabilities::line_length)
    /// cells, and [`set_shift`](super::TextDisplay::set_shift) chooses which of them are visible.
    Offscreen,
}

/// Where the cursor moves after a character.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, mut display) = lcd();
/// display.set_direction(panelkit_hal::text::Direction::RightToLeft).await.unwrap();
/// display.set_position(15, 0).await.unwrap();
/// display.write_char('1').await.unwrap();
/// assert_eq!(display.position(), (14, 0));
/// # });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Direction {
    /// To the right. Rows start at their left end.
    LeftToRight,
    /// To the left. Rows start at their right end.
    RightToLeft,
}
