//! The rules for text that reaches the end of a row, shared by character modules and consoles.
//!
//! The cursor stays on a row's last cell after that cell is written. Only the next character
//! wraps, so filling the last row does not scroll, and a newline after a full row skips no row.

use super::Overflow;

/// The edge that the cursor has passed without having moved on yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Beyond {
    Nothing,
    RowEnd,
    LastRow,
}

/// What a screen has to do before it stores a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placement {
    /// Nothing: the character goes into the cursor's cell.
    Here,
    /// Move to the next cell of the same row, wrapping around at its end.
    SameRow,
    /// Start a new line.
    NewLine,
    /// Discard the character.
    Clipped,
}

/// How a screen starts a new line, after it has returned the cursor to the start of the row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineFeed {
    /// Move the cursor down by one row.
    Down,
    /// Move the cursor to the first row.
    Top,
    /// Move all text up by one row.
    Scroll,
    /// Do nothing: the text that follows is clipped.
    Stay,
}

/// The overflow mode of a screen, and whether its cursor has passed an edge.
#[derive(Debug)]
pub(crate) struct Flow {
    pub(crate) overflow: Overflow,
    beyond: Beyond,
}

impl Flow {
    pub(crate) const fn new(overflow: Overflow) -> Self {
        Self {
            overflow,
            beyond: Beyond::Nothing,
        }
    }

    /// Records that the cursor was placed on a cell, which the next character will use.
    pub(crate) fn reposition(&mut self) {
        self.beyond = Beyond::Nothing;
    }

    /// Cancels a pending wrap, as a carriage return does. Text below the last row stays clipped.
    pub(crate) fn cancel_wrap(&mut self) {
        if self.beyond == Beyond::RowEnd {
            self.beyond = Beyond::Nothing;
        }
    }

    /// Decides where the next character goes. With `stays_in_row` a full row wraps onto itself.
    pub(crate) fn placement(&self, stays_in_row: bool) -> Placement {
        match (self.beyond, self.overflow) {
            (Beyond::Nothing, _) => Placement::Here,
            (Beyond::RowEnd, _) if stays_in_row => Placement::SameRow,
            (_, Overflow::Clip) => Placement::Clipped,
            _ => Placement::NewLine,
        }
    }

    /// Records that a character was stored, and whether it filled the row.
    pub(crate) fn stored(&mut self, filled_row: bool) {
        self.beyond = if filled_row {
            Beyond::RowEnd
        } else {
            Beyond::Nothing
        };
    }

    /// Decides how a new line starts.
    pub(crate) fn line_feed(&mut self, on_last_row: bool) -> LineFeed {
        self.beyond = Beyond::Nothing;
        match self.overflow {
            _ if !on_last_row => LineFeed::Down,
            Overflow::Wrap | Overflow::Offscreen => LineFeed::Top,
            Overflow::Scroll => LineFeed::Scroll,
            Overflow::Clip => {
                self.beyond = Beyond::LastRow;
                LineFeed::Stay
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Overflow::{Clip, Offscreen, Scroll, Wrap};

    fn after_full_row(overflow: Overflow) -> Flow {
        let mut flow = Flow::new(overflow);
        flow.stored(true);
        flow
    }

    #[test]
    fn the_character_after_a_full_row_follows_the_overflow_mode() {
        assert_eq!(after_full_row(Wrap).placement(false), Placement::NewLine);
        assert_eq!(after_full_row(Clip).placement(false), Placement::Clipped);
        assert_eq!(
            after_full_row(Offscreen).placement(true),
            Placement::SameRow
        );
    }

    #[test]
    fn only_the_last_row_depends_on_the_overflow_mode() {
        for (overflow, last) in [
            (Wrap, LineFeed::Top),
            (Offscreen, LineFeed::Top),
            (Scroll, LineFeed::Scroll),
            (Clip, LineFeed::Stay),
        ] {
            let mut flow = after_full_row(overflow);
            assert_eq!(flow.line_feed(false), LineFeed::Down);
            assert_eq!(flow.placement(false), Placement::Here);
            assert_eq!(flow.line_feed(true), last);
        }
    }

    #[test]
    fn a_carriage_return_ends_clipping_in_a_row_but_not_below_the_last() {
        let mut flow = after_full_row(Clip);
        flow.cancel_wrap();
        assert_eq!(flow.placement(false), Placement::Here);
        flow.line_feed(true);
        flow.cancel_wrap();
        assert_eq!(flow.placement(false), Placement::Clipped);
        flow.reposition();
        assert_eq!(flow.placement(false), Placement::Here);
    }
}
