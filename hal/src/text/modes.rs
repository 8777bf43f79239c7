//! The modes that decide how the cursor moves.

/// What happens to text at the end of a row.
/// [`TextDisplay::set_overflow`](super::TextDisplay::set_overflow) has an example.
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
/// [`TextDisplay::set_direction`](super::TextDisplay::set_direction) has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Direction {
    /// To the right. Rows start at their left end.
    LeftToRight,
    /// To the left. Rows start at their right end.
    RightToLeft,
}
