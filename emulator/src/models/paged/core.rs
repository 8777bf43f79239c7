//! The RAM of a paged chip, its pointer, and the scan that shows it.

use std::collections::VecDeque;

use fastrand::Rng;
use panelkit_codegen::model::{AtEnd, Chip, Command, Kind, Role, Scan, Value};

use crate::memory::{Context, Core, Usage, Viewport};
use crate::{Dot, FindingKind, Glass, registers::Registers};

pub(crate) struct PagedCore {
    columns: u32,
    /// A mask of the bits that the column register has.
    column_mask: u32,
    /// The number of pages, without the icon page.
    pages: u32,
    icon_page: Option<u32>,
    /// The pages in order, with the icon page last.
    ram: Vec<u8>,
    written: Vec<bool>,
    /// The column at which read-modify-write began.
    modify_from: Option<u32>,
    /// Whether the pointer is held at the last column after that column has been accessed.
    held: bool,
    /// The bytes between RAM and the bus: one for each dummy read.
    latch: VecDeque<u8>,
    /// Whether the next read returns data without a dummy read.
    primed: bool,
    /// A cache that the first access after a command fills.
    motion: Option<Motion>,
}

/// How the pointer moves.
#[derive(Clone, Copy)]
struct Motion {
    columns: Axis,
    pages: Axis,
    vertical: bool,
    at_end: AtEnd,
    mirrored: bool,
}

#[derive(Clone, Copy)]
struct Axis {
    start: u32,
    end: u32,
    /// The last position in RAM, at which a pointer outside the window wraps around.
    last: u32,
}

impl Axis {
    fn ends_at(self, position: u32) -> bool {
        position == self.end || position >= self.last
    }

    fn after(self, position: u32) -> u32 {
        if self.ends_at(position) {
            self.start
        } else {
            position + 1
        }
    }
}

#[derive(Clone, Copy)]
struct Pointer {
    column: u32,
    page: u32,
}

impl Pointer {
    fn load(registers: &Registers) -> Self {
        Self {
            column: registers.number(Role::Column).unwrap_or(0),
            page: registers.number(Role::Page).unwrap_or(0),
        }
    }

    fn store(self, registers: &mut Registers) {
        registers.set(Role::Column, self.column);
        registers.set(Role::Page, self.page);
    }
}

impl PagedCore {
    pub(crate) fn new(chip: &Chip, noise: &mut Rng) -> Self {
        let (columns, pages) = (chip.ram.columns, chip.ram.lines.div_ceil(8));
        let mut ram = vec![0; usize::from(columns) * (usize::from(pages) + 1)];
        noise.fill(&mut ram);
        Self {
            columns: columns.into(),
            column_mask: match chip
                .register_for(Role::Column)
                .map(|register| &register.kind)
            {
                Some(Kind::Number { max, .. }) => u32::MAX.unbounded_shr(max.leading_zeros()),
                _ => u32::MAX,
            },
            pages: pages.into(),
            icon_page: chip.ram.icons.as_ref().map(|icons| icons.page.into()),
            written: vec![false; ram.len()],
            ram,
            modify_from: None,
            held: false,
            latch: (0..chip.ram.dummy_reads).map(|_| noise.u8(..)).collect(),
            primed: false,
            motion: None,
        }
    }

    fn motion(&mut self, context: &Context<'_>) -> Motion {
        if let Some(motion) = self.motion {
            return motion;
        }
        let (ram, registers) = (&context.chip.ram, &*context.registers);
        let window = registers.is(Role::Window);
        let axis = |start, end, last| Axis {
            start: registers.number(start).filter(|_| window).unwrap_or(0),
            end: registers.number(end).filter(|_| window).unwrap_or(last),
            last,
        };
        let icons = self
            .icon_page
            .filter(|_| ram.at_end == AtEnd::NextPageWithIcons);
        *self.motion.insert(Motion {
            columns: axis(Role::ColumnStart, Role::ColumnEnd, self.columns - 1),
            pages: axis(
                Role::RowStart,
                Role::RowEnd,
                icons.unwrap_or(self.pages - 1),
            ),
            vertical: registers.is(Role::Vertical),
            at_end: if window { AtEnd::NextPage } else { ram.at_end },
            mirrored: ram.mirror_on_write && registers.is(Role::MirrorX),
        })
    }

    /// Returns the index in `ram` that the pointer addresses, unless the pointer is outside RAM.
    fn index(&self, motion: &Motion, Pointer { column, page }: Pointer) -> Option<usize> {
        let page = match self.icon_page {
            Some(icons) if icons == page => self.pages,
            _ if page < self.pages => page,
            _ => return None,
        };
        if column >= self.columns {
            return None;
        }
        let column = if motion.mirrored {
            self.columns - 1 - column
        } else {
            column
        };
        Some((page * self.columns + column) as usize)
    }

    fn advance(&mut self, motion: &Motion, Pointer { column, page }: &mut Pointer) {
        let ((along, position), (across, other)) = if motion.vertical {
            ((motion.pages, page), (motion.columns, column))
        } else {
            ((motion.columns, column), (motion.pages, page))
        };
        if !along.ends_at(*position) {
            *position += 1;
            return;
        }
        match motion.at_end {
            AtEnd::Stop => *position = (*position).max(along.last + 1),
            AtEnd::Hold => self.held = true,
            AtEnd::Wrap => *position = along.start,
            AtEnd::NextPage | AtEnd::NextPageWithIcons => {
                (*position, *other) = (along.start, across.after(*other));
            }
        }
    }

    /// Pushes the byte at the pointer into the latch, and returns the oldest byte in the latch.
    fn fetch(&mut self, context: &mut Context<'_>) -> u8 {
        let motion = self.motion(context);
        let mut pointer = Pointer::load(context.registers);
        let byte = self.index(&motion, pointer).map_or(0, |at| self.ram[at]);
        if self.modify_from.is_none() {
            self.advance(&motion, &mut pointer);
            pointer.store(context.registers);
        }
        self.latch.push_back(byte);
        self.latch.pop_front().unwrap_or(byte)
    }

    /// Returns the scan, and the RAM column that each of the controller's columns of glass shows.
    fn shown_columns(view: &Viewport<'_>) -> (Scan, Vec<Option<u16>>) {
        let chip = &view.wiring.chip;
        let named_under = chip.scan(&view.board.settings_of(view.wiring));
        let mut scan = chip
            .scan(&view.registers.state)
            .on_glass_named_under(&named_under);
        scan.mirror_x &= !chip.ram.mirror_on_write;
        let segments = view.wiring.segments.iter();
        (
            scan,
            segments.map(|segment| scan.column(*segment)).collect(),
        )
    }

    /// Calls `visit` for each pixel that the scan drives, with its x, y, index in `ram` and bit
    /// mask.
    fn each_shown(&self, view: &Viewport<'_>, mut visit: impl FnMut(usize, usize, usize, u8)) {
        let (scan, columns) = Self::shown_columns(view);
        for (y, common) in view.wiring.commons.iter().enumerate() {
            let Some(line) = scan.line(*common) else {
                continue;
            };
            let page = usize::from(line / 8) * self.columns as usize;
            for (x, column) in columns.iter().enumerate() {
                if let Some(column) = *column {
                    visit(view.left + x, y, page + column as usize, 1 << (line % 8));
                }
            }
        }
    }
}

impl Core for PagedCore {
    fn execute(&mut self, context: &mut Context<'_>, command: &Command, _values: &[Value]) {
        let registers = &mut *context.registers;
        self.motion = None;
        match command.action {
            Some(Role::ReadModifyWrite) => self.modify_from = registers.number(Role::Column),
            Some(Role::End) => {
                if let Some(column) = self.modify_from.take() {
                    registers.set(Role::Column, column);
                    (self.held, self.primed) = (false, false);
                }
            }
            Some(Role::Reset) => self.reset(),
            _ => {}
        }
        if registers.written_by(command, Role::Column) {
            // A pointer that stopped past the last column may have a bit that no command clears.
            let column = registers.number(Role::Column).unwrap_or(0);
            registers.set(Role::Column, column & self.column_mask);
        }
        for (start, pointer) in [
            (Role::ColumnStart, Role::Column),
            (Role::RowStart, Role::Page),
        ] {
            let opens_window = registers.written_by(command, start);
            if opens_window {
                registers.set(pointer, registers.number(start).unwrap_or(0));
            }
            if opens_window || registers.written_by(command, pointer) {
                (self.held, self.primed) = (false, false);
            }
        }
    }

    fn reset(&mut self) {
        (self.modify_from, self.motion) = (None, None);
        (self.held, self.primed) = (false, false);
    }

    fn write(&mut self, context: &mut Context<'_>, bytes: &[u8]) {
        let motion = self.motion(context);
        let mut pointer = Pointer::load(context.registers);
        for byte in bytes {
            let index = self.index(&motion, pointer);
            if index.is_none() || self.held {
                let (Pointer { column, page }, last) = (pointer, self.columns - 1);
                let column = column + u32::from(self.held);
                context.report(FindingKind::PastEndOfRam, || {
                    format!(
                        "data was written outside RAM, at column {column} of page {page}; the last \
                         column is {last}. Set the page and the column before each row of data"
                    )
                });
            }
            if let Some(index) = index {
                (self.ram[index], self.written[index]) = (*byte, true);
            }
            self.advance(&motion, &mut pointer);
        }
        pointer.store(context.registers);
        // Writes pass through the latch, too.
        if let (Some(byte), Some(slot)) = (bytes.last(), self.latch.front_mut()) {
            *slot = *byte;
        }
        self.primed = !context.chip.ram.dummy_after_write;
    }

    fn read(&mut self, context: &mut Context<'_>) -> u8 {
        if std::mem::take(&mut self.primed) {
            for _ in 0..self.latch.len() {
                self.fetch(context);
            }
        }
        self.fetch(context)
    }

    fn scramble(&mut self, chip: &Chip, rng: &mut Rng) {
        self.reset();
        rng.fill(&mut self.ram);
        self.written.fill(false);
        if chip.action(Role::ReadModifyWrite).is_some() && rng.bool() {
            self.modify_from = Some(rng.u32(..self.columns));
        }
    }

    fn paint(&self, view: &Viewport<'_>, glass: &mut Glass) {
        let (all_on, invert) = (
            view.registers.is(Role::AllOn),
            view.registers.is(Role::Invert),
        );
        self.each_shown(view, |x, y, index, bit| {
            glass.set(
                x,
                y,
                Dot::Mono(all_on || (self.ram[index] & bit != 0) != invert),
            );
        });
        let icons = view.wiring.chip.ram.icons.as_ref();
        if let Some(icons) = icons.filter(|icons| view.registers.state.satisfies(&icons.when)) {
            let row = &self.ram[(self.pages * self.columns) as usize..];
            for (x, column) in Self::shown_columns(view).1.into_iter().enumerate() {
                if let Some(column) = column {
                    let stored = row[usize::from(column)] & 1 != 0;
                    glass.set_icon(view.left + x, all_on || stored != (invert && icons.inverts));
                }
            }
        }
    }

    fn usage(&self, view: &Viewport<'_>) -> Option<Usage> {
        let mut usage = Usage::default();
        let pixels = self.ram.iter().zip(&self.written);
        let pixels = pixels.take((self.pages * self.columns) as usize);
        for (byte, _) in pixels.filter(|(_, written)| **written) {
            usage.written += 8;
            usage.lit += byte.count_ones() as usize;
        }
        self.each_shown(view, |_, _, index, bit| {
            usage.shown += 1;
            usage.shown_written += usize::from(self.written[index]);
            usage.shown_lit += usize::from(self.written[index] && self.ram[index] & bit != 0);
        });
        Some(usage)
    }
}
