//! The driver's copy of text RAM, with a mark on each cell that has not been sent yet.

use core::ops::Range;

use crate::frame::Storage;

/// The code with which the chip clears its RAM.
pub(super) const SPACE: u8 = b' ';

/// The character code of each cell, followed by one mark bit for each cell.
#[derive(Debug)]
pub(super) struct Cells<C> {
    storage: C,
    count: u16,
}

impl<C: Storage> Cells<C> {
    /// Creates `count` unmarked cells that hold spaces.
    pub(super) fn new(count: u16) -> Self {
        let bytes = usize::from(count);
        let mut cells = Self {
            storage: C::zeroed(bytes + bytes.div_ceil(8)),
            count,
        };
        cells.blank();
        cells
    }

    pub(super) fn all(&self) -> Range<u16> {
        0..self.count
    }

    pub(super) fn codes(&self, cells: Range<u16>) -> &[u8] {
        let range = usize::from(cells.start)..usize::from(cells.end.min(self.count));
        self.storage.as_ref().get(range).unwrap_or_default()
    }

    pub(super) fn get(&self, cell: u16) -> u8 {
        self.codes(cell..self.count).first().map_or(SPACE, |c| *c)
    }

    pub(super) fn set(&mut self, cell: u16, code: u8) {
        if let Some(slot) = self.parts().0.get_mut(usize::from(cell)) {
            *slot = code;
        }
    }

    pub(super) fn blank(&mut self) {
        self.parts().0.fill(SPACE);
    }

    pub(super) fn is_marked(&self, cell: u16) -> bool {
        let byte = usize::from(self.count) + usize::from(cell / 8);
        let bits = self.storage.as_ref().get(byte);
        bits.is_some_and(|bits| bits >> (cell % 8) & 1 != 0)
    }

    pub(super) fn mark(&mut self, cell: u16) {
        if let Some(bits) = self.parts().1.get_mut(usize::from(cell / 8)) {
            *bits |= 1 << (cell % 8);
        }
    }

    pub(super) fn mark_all(&mut self, marked: bool) {
        self.parts().1.fill(if marked { u8::MAX } else { 0 });
    }

    /// Returns the first run of consecutive marked cells within `cells`.
    pub(super) fn next_run(&self, mut cells: Range<u16>) -> Option<Range<u16>> {
        let end = cells.end;
        let start = cells.find(|cell| self.is_marked(*cell))?;
        Some(start..cells.find(|cell| !self.is_marked(*cell)).unwrap_or(end))
    }

    fn parts(&mut self) -> (&mut [u8], &mut [u8]) {
        let storage = self.storage.as_mut();
        storage
            .split_at_mut_checked(self.count.into())
            .unwrap_or_default()
    }
}
