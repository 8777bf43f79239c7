//! Text in rows and columns: one trait for character modules and for consoles on graphic displays.
//!
//! ```
//! use panelkit_hal::{Error, TextDisplay};
//!
//! async fn report<T: TextDisplay>(lcd: &mut T, tenths: u16) -> Result<(), Error<T::BusError>> {
//!     lcd.set_position(0, 1).await?;
//!     write!(lcd, "Boiler {}.{}°C", tenths / 10, tenths % 10).await
//! }
//! ```

mod by_ref;
mod capabilities;
pub(crate) mod flow;
mod format;
mod latin;
mod rom;

pub use capabilities::TextCapabilities;
pub use latin::LATIN;
pub use rom::{Glyph, Rom};

use core::fmt::{self, Debug};

use crate::Error;

/// What happens to text at the end of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Overflow {
    /// It goes on in the next row, and after the last row in the first.
    Wrap,
    /// It goes on in the next row, and after the last row all rows move up.
    Scroll,
    /// It is dropped, up to the next newline. So is text below the last row.
    Clip,
    /// It goes round the row's [`line_length`](TextCapabilities::line_length) cells, of which
    /// [`set_shift`](TextDisplay::set_shift) chooses those to show.
    Offscreen,
}

/// Where the cursor moves after a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Direction {
    /// To the right. Rows start at their left end.
    LeftToRight,
    /// To the left. Rows start at their right end.
    RightToLeft,
}

/// A display of text in rows and columns.
///
/// # For callers
///
/// Positions are `(column, row)`, from 0 at the top left. In text, `'\n'` starts the next row,
/// `'\r'` returns to the start of this one, and `'\0'` to `'\x07'` are the custom glyphs. A
/// character that the display cannot show becomes its fallback glyph.
///
/// Any future may be dropped and any call may fail, within the limits that the manual's page on
/// reliability states for each HAL. The next call then repairs the controller first.
/// What the [capabilities](Self::capabilities) lack gives [`Error::Unsupported`].
///
/// # For implementers
///
/// Provide the five methods without a default, and those that the hardware has. Methods added
/// later will have defaults.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a running text display",
    label = "this needs a `TextDisplay`",
    note = "start a new driver with `.init().await?`; a graphic display also needs a console"
)]
pub trait TextDisplay {
    /// The cause in [`Error::Bus`].
    type BusError: Debug;

    /// The size of this display, and what it can do.
    fn capabilities(&self) -> TextCapabilities;

    /// The cursor's column and row. After a full row it stays on that row's last cell, until the
    /// next character shows whether to wrap.
    fn position(&self) -> (u16, u16);

    /// Moves the cursor. A cell that the display lacks is [`Error::OutOfRange`].
    async fn set_position(&mut self, column: u16, row: u16) -> Result<(), Error<Self::BusError>>;

    /// Writes `text` at the cursor.
    async fn write_str(&mut self, text: &str) -> Result<(), Error<Self::BusError>>;

    /// Blanks every cell, and goes [`home`](Self::home).
    async fn clear(&mut self) -> Result<(), Error<Self::BusError>>;

    /// Writes one character at the cursor.
    async fn write_char(&mut self, character: char) -> Result<(), Error<Self::BusError>> {
        self.write_str(character.encode_utf8(&mut [0; 4])).await
    }

    /// Writes formatted text, so that `write!(display, ...).await` works.
    ///
    /// Nothing is allocated: the default formats the arguments once for every 64 bytes of text.
    /// If one of them fails to format, the text ends there.
    async fn write_fmt(&mut self, text: fmt::Arguments<'_>) -> Result<(), Error<Self::BusError>> {
        format::write(self, text).await
    }

    /// Moves the cursor right by `columns` and down by `rows`, within the display.
    async fn move_by(&mut self, columns: i16, rows: i16) -> Result<(), Error<Self::BusError>> {
        let (column, row) = self.position();
        let moved = (column.checked_add_signed(columns)).zip(row.checked_add_signed(rows));
        let (column, row) = moved.ok_or(Error::OutOfRange)?;
        self.set_position(column, row).await
    }

    /// Moves the cursor to the start of the first row, and ends any shift.
    async fn home(&mut self) -> Result<(), Error<Self::BusError>> {
        self.set_position(0, 0).await
    }

    /// How far the rows are shifted to the left, from 0 up to the line length.
    fn shift(&self) -> i16 {
        0
    }

    /// Sends all settings again without blanking, and the text if the display keeps it, to undo
    /// what electrical noise did.
    async fn refresh(&mut self) -> Result<(), Error<Self::BusError>> {
        Ok(())
    }

    /// Writes character codes as they are: those of the display's ROM or font, with custom
    /// glyphs from 0. No code is a control character.
    async fn write_raw(&mut self, codes: &[u8]) -> Result<(), Error<Self::BusError>> {
        let _ = codes;
        Err(Error::Unsupported)
    }

    /// Chooses what happens at the end of a row.
    async fn set_overflow(&mut self, overflow: Overflow) -> Result<(), Error<Self::BusError>> {
        let _ = overflow;
        Err(Error::Unsupported)
    }

    /// Shows or hides the line under the cursor's cell.
    async fn set_cursor(&mut self, visible: bool) -> Result<(), Error<Self::BusError>> {
        let _ = visible;
        Err(Error::Unsupported)
    }

    /// Makes the cursor's cell blink, or stops it.
    async fn set_blink(&mut self, blink: bool) -> Result<(), Error<Self::BusError>> {
        let _ = blink;
        Err(Error::Unsupported)
    }

    /// Chooses where the cursor moves after a character.
    async fn set_direction(&mut self, direction: Direction) -> Result<(), Error<Self::BusError>> {
        let _ = direction;
        Err(Error::Unsupported)
    }

    /// Moves all rows left by `columns` from where they were written, or right if it is
    /// negative. Positions move with the text.
    async fn set_shift(&mut self, columns: i16) -> Result<(), Error<Self::BusError>> {
        let _ = columns;
        Err(Error::Unsupported)
    }

    /// Shifts by one column with each character, so that the cursor seems to stand still.
    async fn set_shift_on_write(&mut self, shift: bool) -> Result<(), Error<Self::BusError>> {
        let _ = shift;
        Err(Error::Unsupported)
    }

    /// Defines the glyph that `char::from(slot)` shows, from its rows of dots: top first,
    /// with the rightmost dot in bit 0. Missing rows are blank. The cursor stays put.
    ///
    /// A slot or a row that the display lacks is [`Error::OutOfRange`].
    async fn define_glyph(&mut self, slot: u8, rows: &[u8]) -> Result<(), Error<Self::BusError>> {
        let _ = (slot, rows);
        Err(Error::Unsupported)
    }

    /// Hides the text or shows it again.
    async fn set_blanking(&mut self, blank: bool) -> Result<(), Error<Self::BusError>> {
        let _ = blank;
        Err(Error::Unsupported)
    }

    /// Sets the contrast, from 0 to 255.
    async fn set_contrast(&mut self, contrast: u8) -> Result<(), Error<Self::BusError>> {
        let _ = contrast;
        Err(Error::Unsupported)
    }

    /// Sets the backlight, from 0 (dark) to 255.
    async fn set_brightness(&mut self, brightness: u8) -> Result<(), Error<Self::BusError>> {
        let _ = brightness;
        Err(Error::Unsupported)
    }

    /// Saves all the power that the chip can, and puts out the backlight. Text and
    /// settings show after [`wake`](TextDisplay::wake).
    async fn sleep(&mut self) -> Result<(), Error<Self::BusError>> {
        Err(Error::Unsupported)
    }

    /// Ends sleep.
    async fn wake(&mut self) -> Result<(), Error<Self::BusError>> {
        Err(Error::Unsupported)
    }
}
