//! The names of the segments of a glass: its digits and symbols.

use panelkit_hal::segments::Symbol;

/// A column and a row of a board's picture.
pub type Place = (u16, u16);

/// The segments that a board names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SegmentNames {
    /// The digits, from the left.
    pub digits: Vec<Digit>,
    pub symbols: Vec<(String, Place)>,
}

/// A seven-segment digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digit {
    /// The bars `a` to `g`: clockwise from the top, and then the middle bar.
    pub bars: [Place; 7],
    pub point: Option<Place>,
}

impl SegmentNames {
    /// Returns the digits in the form that [`Digits::new`](panelkit_hal::segments::Digits::new)
    /// accepts.
    pub fn table(&self) -> Vec<([Symbol; 7], Option<Symbol>)> {
        let symbol = |(column, row)| Symbol::at(column, row);
        let digits = self.digits.iter();
        digits
            .map(|digit| (digit.bars.map(symbol), digit.point.map(symbol)))
            .collect()
    }
}
