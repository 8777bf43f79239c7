//! The lines of text RAM, and the addresses that each row of a module shows.

use crate::model::{Board, Chip, Kind, Role};

/// The layout of text RAM, as one line or as two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextLines {
    pub count: u16,
    /// The number of cells in each line.
    pub cells: u16,
    /// The address at which the second line starts.
    pub second: u16,
}

impl TextLines {
    /// Returns the line and column of `address`, if RAM has that address.
    pub fn locate(self, address: u16) -> Option<(u16, u16)> {
        let line = u16::from(self.count > 1 && address >= self.second);
        let column = address - line * self.second;
        (column < self.cells).then_some((line, column))
    }
}

impl Chip {
    /// Returns the layout of text RAM in two-line mode if `two` is true, and in one-line mode
    /// otherwise. With two lines, the top bit of an address selects the line.
    pub fn text_lines(&self, two: bool) -> TextLines {
        let addresses = match self.register_for(Role::Address).map(|r| &r.kind) {
            Some(Kind::Number { max, .. }) => (u64::from(*max) + 1).next_power_of_two(),
            _ => 0,
        };
        let count = if two && self.ram.lines > 1 { 2 } else { 1 };
        TextLines {
            count,
            cells: self.ram.columns.saturating_mul(self.ram.lines) / count,
            second: u16::try_from(addresses / 2).unwrap_or(u16::MAX),
        }
    }
}

impl Board {
    pub fn text_lines(&self) -> TextLines {
        (self.chip).text_lines(self.chip.is(&self.settings, Role::TwoLines))
    }

    /// Whether the board uses the tall font, which is only available with one line.
    pub fn is_tall(&self) -> bool {
        self.chip.is(&self.settings, Role::TallFont) && self.text_lines().count == 1
    }

    /// Returns the controller and the addresses, from the left, of each row from the top.
    ///
    /// If a controller has no `rows`, its rows alternate between the lines of RAM, as on the usual
    /// modules.
    pub fn text_rows(&self) -> Vec<(u8, Vec<u16>)> {
        let lines = self.text_lines();
        let usual = |row: u16| {
            let along = (row / lines.count).saturating_mul(self.width);
            let first = along.saturating_add(row % lines.count * lines.second);
            (first..first.saturating_add(self.width)).collect()
        };
        let each = usize::from(self.height).div_ceil(self.controllers.len());
        let mut rows = Vec::new();
        for (index, controller) in (0..).zip(&self.controllers) {
            if controller.rows.is_empty() {
                rows.extend((0..).take(each).map(|row| (index, usual(row))));
            }
            rows.extend(controller.rows.iter().map(|row| (index, row.clone())));
        }
        rows
    }
}
