//! The pointer and the window, which decide where in RAM the next pixel is stored.

use panelkit_codegen::model::{Chip, Pixels, Role};

use crate::registers::Registers;

/// A column and row address, and how many pixels of that column address have been accessed.
#[derive(Clone, Copy, Default)]
pub(super) struct Pointer {
    pub(super) column: u32,
    pub(super) row: u32,
    pub(super) pixel: u32,
}

/// The window and the address mode, read from the registers.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// The first and last column address.
    columns: (u32, u32),
    rows: (u32, u32),
    dots_per_column: u32,
    ram_columns: u32,
    ram_lines: u32,
    vertical: bool,
    swapped: bool,
    mirror_x: bool,
    mirror_y: bool,
    /// Whether the pixels of one column address arrive in reverse order.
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

    /// Whether the window starts and ends at multiples of `columns` and `rows`.
    pub(super) fn is_aligned(&self, (columns, rows): (u8, u8)) -> bool {
        let fits = |(first, last): (u32, u32), multiple: u8| {
            first.is_multiple_of(multiple.into())
                && last.wrapping_add(1).is_multiple_of(multiple.into())
        };
        fits(self.columns, columns) && fits(self.rows, rows)
    }

    pub(super) fn start(&self) -> Pointer {
        Pointer {
            column: self.columns.0,
            row: self.rows.0,
            pixel: 0,
        }
    }

    /// Returns the index in RAM that `pointer` addresses, unless it is outside RAM. Advances
    /// `pointer`.
    pub(super) fn take(&self, pointer: &mut Pointer) -> Option<usize> {
        let Pointer { column, row, pixel } = *pointer;
        self.advance(pointer);
        let (column, y) = if self.swapped {
            (row, column)
        } else {
            (column, row)
        };
        let pixel = if self.backwards {
            self.dots_per_column - 1 - pixel
        } else {
            pixel
        };
        let x = column.checked_mul(self.dots_per_column)? + pixel;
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

    fn advance(&self, Pointer { column, row, pixel }: &mut Pointer) {
        *pixel += 1;
        if *pixel < self.dots_per_column {
            return;
        }
        *pixel = 0;
        if self.vertical {
            if step(row, self.rows) {
                step(column, self.columns);
            }
        } else if step(column, self.columns) {
            step(row, self.rows);
        }
    }
}

/// Increments `address` within its range, and returns whether it wrapped around.
fn step(address: &mut u32, (first, last): (u32, u32)) -> bool {
    let wraps = *address >= last;
    *address = if wraps { first } else { *address + 1 };
    wraps
}
