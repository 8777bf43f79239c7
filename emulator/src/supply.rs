//! Whether a controller can drive its glass, and at what voltage.

use panelkit_codegen::model::{Blank, BlankCause, Board, Controller, State};

pub(crate) struct Supply {
    /// The chip's blank states that count for this controller on this board.
    blanks: Vec<Blank>,
    /// Whether the chip makes the LCD voltage itself, so that its registers set the voltage.
    internal: bool,
    /// The voltage that the chip makes, or `None` while it makes none.
    pub(crate) volts: Option<f64>,
}

impl Supply {
    pub(crate) fn new(board: &Board, wiring: &Controller) -> Self {
        let settings = board.settings_of(wiring);
        // If the board's own settings leave a supply stage off, an external supply replaces it.
        let from_outside = |blank: &Blank| match blank.cause {
            BlankCause::Supply => wiring.slave || settings.satisfies(&blank.when),
            BlankCause::Oscillator => wiring.slave,
            BlankCause::NoCommons => wiring.slave && settings.satisfies(&blank.when),
            BlankCause::PowerSave => false,
        };
        let (outside, blanks): (Vec<_>, Vec<_>) =
            wiring.chip.blank.iter().cloned().partition(from_outside);
        let has_stage = |blanks: &[Blank]| blanks.iter().any(|b| b.cause == BlankCause::Supply);
        Self {
            internal: !wiring.slave && (has_stage(&blanks) || !has_stage(&outside)),
            blanks,
            volts: None,
        }
    }

    /// Returns the blank states that apply in `state`.
    pub(crate) fn blanks<'a>(&'a self, state: &'a State) -> impl Iterator<Item = &'a Blank> {
        self.blanks
            .iter()
            .filter(|blank| state.satisfies(&blank.when))
    }

    /// Recomputes the voltage from the registers. Returns the voltage if it has changed.
    pub(crate) fn update(&mut self, board: &Board, state: &State) -> Option<f64> {
        let stopped = self
            .blanks(state)
            .any(|blank| blank.cause != BlankCause::NoCommons);
        let before = self.volts;
        self.volts = (self.internal && !stopped)
            .then(|| board.room_voltage(state))
            .flatten();
        self.volts.filter(|_| self.volts != before)
    }

    /// Whether the glass can show anything in `state`.
    pub(crate) fn drives_glass(&self, board: &Board, state: &State) -> bool {
        let rated = self.volts.zip(board.chip.voltage.as_ref());
        self.blanks(state).next().is_none()
            && rated.is_none_or(|(volts, voltage)| volts >= voltage.rating.min - ROUNDING)
    }
}

/// The tolerance in volts for floating-point error when a voltage is compared with a rating.
pub(crate) const ROUNDING: f64 = 1e-9;
