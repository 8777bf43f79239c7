//! Where in RAM the next dot goes.

use panelkit_codegen::model::{Chip, Pixels, Role};

use crate::registers::Registers;

/// A column and row address, and how many dots of that column have passed.
#[derive(Clone, Copy, Default)]
pub(super) struct Pointer {
    pub(super) column: u32,
    pub(super) row: u32,
    pub(super) dot: u32,
}

/// The window and the address mode, as the registers have them.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// The first and the last.
    columns: (u32, u32),
    rows: (u32, u32),
    dots_per_column: u32,
    ram_columns: u32,
    ram_lines: u32,
    vertical: bool,
    swapped: bool,
    mirror_x: bool,
    mirror_y: bool,
    /// Whether a column's dots come from its last to its first.
    backwards: bool,
}

impl Window {
    pub(super) fn new(chip: &Chip, pixels: Pixels, registers: &Registers) -> Self {
        let number = |role| registers.number(role).unwrap_or(0);
        Self {
            columns: (number(Role::ColumnStart), number(Role::ColumnEnd)),
            rows: (number(Role::RowStart), number(Role::RowEnd)),
            dots_per_column: pixels.dots_per_column.into(),
            ram_columns: chip.ram.columns.into(),
            ram_lines: chip.ram.lines.into(),
            vertical: registers.is(Role::Vertical),
            swapped: registers.is(Role::SwapAxes),
            mirror_x: chip.ram.mirror_on_write && registers.is(Role::MirrorX),
            mirror_y: chip.ram.mirror_y_on_write && registers.is(Role::MirrorY),
            backwards: chip.register_for(Role::HighNibbleFirst).is_some()
                && !registers.is(Role::HighNibbleFirst),
        }
    }

    pub(super) fn start(&self) -> Pointer {
        Pointer {
            column: self.columns.0,
            row: self.rows.0,
            dot: 0,
        }
    }

    /// Which dot of RAM `pointer` is at, line after line, unless it is outside. Moves it on.
    pub(super) fn take(&self, pointer: &mut Pointer) -> Option<usize> {
        let Pointer { column, row, dot } = *pointer;
        self.advance(pointer);
        let (column, y) = if self.swapped {
            (row, column)
        } else {
            (column, row)
        };
        let dot = if self.backwards {
            self.dots_per_column - 1 - dot
        } else {
            dot
        };
        let x = column.checked_mul(self.dots_per_column)? + dot;
        if x >= self.ram_columns || y >= self.ram_lines {
            return None;
        }
        let x = if self.mirror_x {
            self.ram_columns - 1 - x
        } else {
            x
        };
        let y = if self.mirror_y {
            self.ram_lines - 1 - y
        } else {
            y
        };
        Some((y * self.ram_columns + x) as usize)
    }

    fn advance(&self, Pointer { column, row, dot }: &mut Pointer) {
        *dot += 1;
        if *dot < self.dots_per_column {
            return;
        }
        *dot = 0;
        if self.vertical {
            if step(row, self.rows) {
                step(column, self.columns);
            }
        } else if step(column, self.columns) {
            step(row, self.rows);
        }
    }
}

/// Moves `address` on, and says whether it came round.
fn step(address: &mut u32, (first, last): (u32, u32)) -> bool {
    let round = *address >= last;
    *address = if round { first } else { *address + 1 };
    round
}
