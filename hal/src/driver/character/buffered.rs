//! A character display that is written in memory, and sends only the cells that changed.

use core::fmt;

use embedded_hal_async::delay::DelayNs;

use super::{Character, cells::Cells};
use crate::{
    Error, TextDisplay,
    board::{CharacterBoard, Supports},
    bus::Bus,
    registers::OutOfRange,
    text::{Direction, Overflow, TextCapabilities},
};

/// A character display that is written without waiting, from [`Character::buffered`].
///
/// [`flush`](Self::flush) sends the cells that differ from the last flush, even if the screen was
/// cleared and written again in between. The first flush sends every visible cell.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, mut display) = lcd();
/// let mut text = display.buffered();
/// write!(text, "Boiler {}", 61);
/// text.flush().await.unwrap();
///
/// let before = module.counters().data_bytes;
/// text.clear();
/// write!(text, "Boiler {}", 62);
/// text.flush().await.unwrap();
/// assert_eq!(row(&module, 0), "Boiler 62");
/// assert_eq!(module.counters().data_bytes - before, 1);
/// # });
/// ```
#[derive(Debug)]
pub struct BufferedText<S: CharacterBoard, B, D> {
    display: Character<S, B, D>,
    /// The cells as of the last flush.
    flushed: Cells<S::Cells>,
}

impl<S: CharacterBoard + Supports<B::Kind>, B: Bus, D: DelayNs> BufferedText<S, B, D> {
    pub(super) fn new(mut display: Character<S, B, D>) -> Self {
        display.screen.deferred = true;
        let runs = display.spec().runs;
        let cells = &mut display.screen.cells;
        let mut flushed = Cells::new(cells.all().end);
        cells.all().for_each(|c| flushed.set(c, cells.get(c)));
        // After `attach` the contents of the glass are unknown, so every visible cell is marked.
        for run in runs {
            (run.0..run.0 + u16::from(run.1)).for_each(|cell| cells.mark(cell));
        }
        Self { display, flushed }
    }

    /// Returns the size of the display, and what it can do.
    pub fn capabilities(&self) -> TextCapabilities {
        self.display.capabilities()
    }

    /// Returns the cursor's column and row.
    pub fn position(&self) -> (u16, u16) {
        self.display.position()
    }

    /// Moves the cursor.
    ///
    /// # Errors
    ///
    /// [`OutOfRange`] if the display has no such cell. The cursor stays where it was.
    pub fn set_position(&mut self, column: u16, row: u16) -> Result<(), OutOfRange> {
        self.display.screen.set_position(column, row)
    }

    /// Writes `text` at the cursor.
    pub fn write_str(&mut self, text: &str) {
        self.display.screen.write(text);
    }

    /// Writes formatted text, so that `write!(buffer, ...)` works and cannot fail.
    pub fn write_fmt(&mut self, text: fmt::Arguments<'_>) {
        // Only formatting an argument can fail, and the text then ends at that argument.
        let _ = fmt::write(&mut self.display.screen, text);
    }

    /// Writes character codes of the ROM without translating them.
    pub fn write_raw(&mut self, codes: &[u8]) {
        self.display.screen.write_raw(codes);
    }

    /// Blanks every cell, ends any shift, and moves the cursor to the start of the first row.
    pub fn clear(&mut self) {
        self.display.screen.clear();
    }

    /// Chooses what happens at the end of a row.
    pub fn set_overflow(&mut self, overflow: Overflow) {
        self.display.screen.set_overflow(overflow);
    }

    /// Chooses where the cursor moves after a character.
    pub fn set_direction(&mut self, direction: Direction) {
        self.display.screen.set_direction(direction);
    }

    /// Shifts all rows left by `columns`, like [`TextDisplay::set_shift`].
    pub fn set_shift(&mut self, columns: i16) {
        self.display.screen.set_shift(columns);
    }

    /// Defines a custom glyph, like [`TextDisplay::define_glyph`].
    ///
    /// # Errors
    ///
    /// [`OutOfRange`] if the display has no such slot, or its glyphs have fewer rows than `rows`.
    /// The slot is unchanged.
    pub fn define_glyph(&mut self, slot: u8, rows: &[u8]) -> Result<(), OutOfRange> {
        self.display.screen.define_glyph(slot, rows)
    }

    /// Sends what has changed.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] if a transfer fails, and [`Error::Timeout`] if a polled chip stays busy. The
    /// text is kept, and the next flush sends all of it.
    pub async fn flush(&mut self) -> Result<(), Error<B::Error>> {
        self.compare();
        self.display.finish().await
    }

    /// Shows or hides the cursor, and flushes.
    ///
    /// # Errors
    ///
    /// Fails as [`TextDisplay::set_cursor`] does. The next flush sends any unsent text.
    pub async fn set_cursor(&mut self, visible: bool) -> Result<(), Error<B::Error>> {
        self.compare();
        self.display.set_cursor(visible).await
    }

    /// Starts or stops blinking, and flushes.
    ///
    /// # Errors
    ///
    /// Fails as [`TextDisplay::set_blink`] does. The next flush sends any unsent text.
    pub async fn set_blink(&mut self, blink: bool) -> Result<(), Error<B::Error>> {
        self.compare();
        self.display.set_blink(blink).await
    }

    /// Hides or shows the text, and flushes.
    ///
    /// # Errors
    ///
    /// Fails as [`TextDisplay::set_blanking`] does. The next flush sends any unsent text.
    pub async fn set_blanking(&mut self, blank: bool) -> Result<(), Error<B::Error>> {
        self.compare();
        self.display.set_blanking(blank).await
    }

    /// Sets the contrast, and flushes.
    ///
    /// # Errors
    ///
    /// Fails as [`TextDisplay::set_contrast`] does. The next flush sends any unsent text.
    pub async fn set_contrast(&mut self, contrast: u8) -> Result<(), Error<B::Error>> {
        self.compare();
        self.display.set_contrast(contrast).await
    }

    /// Sets the backlight, and flushes.
    ///
    /// # Errors
    ///
    /// Fails as [`TextDisplay::set_brightness`] does. The next flush sends any unsent text.
    pub async fn set_brightness(&mut self, brightness: u8) -> Result<(), Error<B::Error>> {
        self.compare();
        self.display.set_brightness(brightness).await
    }

    /// Puts the display to sleep, and flushes.
    ///
    /// # Errors
    ///
    /// Fails as [`TextDisplay::sleep`] does. The next flush sends any unsent text.
    pub async fn sleep(&mut self) -> Result<(), Error<B::Error>> {
        self.compare();
        self.display.sleep().await
    }

    /// Ends sleep, and flushes.
    ///
    /// # Errors
    ///
    /// Fails as [`TextDisplay::wake`] does. The next flush sends any unsent text.
    pub async fn wake(&mut self) -> Result<(), Error<B::Error>> {
        self.compare();
        self.display.wake().await
    }

    /// Sends all settings and text again, and flushes.
    ///
    /// # Errors
    ///
    /// Fails as [`TextDisplay::refresh`] does. The next flush sends any unsent text.
    pub async fn refresh(&mut self) -> Result<(), Error<B::Error>> {
        self.compare();
        self.display.refresh().await
    }

    /// Returns the driver. Its next call sends whatever has not been flushed.
    pub fn release(mut self) -> Character<S, B, D> {
        self.compare();
        self.display.screen.deferred = false;
        self.display
    }

    /// Marks the cells that changed since the last flush. A single unchanged cell between two
    /// marked cells is marked too: sending it costs no more than a new address, and less behind an
    /// expander.
    fn compare(&mut self) {
        let cells = &mut self.display.screen.cells;
        for cell in cells.all() {
            if cells.get(cell) != self.flushed.get(cell) {
                self.flushed.set(cell, cells.get(cell));
                cells.mark(cell);
                if cell >= 2 && cells.is_marked(cell - 2) {
                    cells.mark(cell - 1);
                }
            }
        }
    }
}

impl<S: CharacterBoard, B, D> fmt::Write for BufferedText<S, B, D> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.display.screen.write_str(text)
    }
}
