//! Text in rows and columns: one trait for character modules and for consoles on graphic displays.
//!
//! ```
//! # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
//! # use setup::*; block_on(async { let (module, mut display) = lcd();
//! use panelkit_hal::TextDisplay;
//!
//! display.set_position(0, 1).await.unwrap();
//! write!(display, "Boiler {}.{}°C", 21, 5).await.unwrap();
//! assert_eq!(row(&module, 1), "Boiler 21.5°C");
//! # });
//! ```

mod by_ref;
mod capabilities;
pub(crate) mod flow;
mod format;
mod latin;
mod modes;
mod rom;

pub use capabilities::TextCapabilities;
pub use latin::LATIN;
pub use modes::{Direction, Overflow};
pub use rom::{Glyph, Rom};

use core::fmt::{self, Debug};

use crate::Error;

/// A display of text in rows and columns.
///
/// # For callers
///
/// Positions are `(column, row)`, from 0 at the top left. In text, `'\n'` starts the next row,
/// `'\r'` returns to the start of this one, and `'\0'` to `'\x07'` are the custom glyphs. A
/// character that the display cannot show becomes its fallback glyph.
///
/// Any future may be dropped and any call may fail, within the limits that the manual's page on
/// reliability states for each HAL.
///
/// # Errors
///
/// Every async method can fail with a *transfer error*: [`Error::Bus`] if the bus or a pin fails,
/// or [`Error::Timeout`] if a polled chip stays busy. After a transfer error or a dropped future,
/// this crate's displays keep the text and settings that they accepted, and the next call repairs
/// the controller and sends them.
///
/// [`Error::Unsupported`] means that the [capabilities](Self::capabilities) lack the operation.
/// Nothing has changed.
///
/// # For implementers
///
/// Provide the five methods without a default, and those that the hardware has. Methods added
/// later will have defaults.
///
/// # Examples
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, mut display) = lcd();
/// display.write_str("Hello\nworld").await.unwrap();
/// assert_eq!(row(&module, 1), "world");
/// display.clear().await.unwrap();
/// assert_eq!((row(&module, 1).as_str(), display.position()), ("", (0, 0)));
/// # });
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a running text display",
    label = "this needs a `TextDisplay`",
    note = "start a new driver with `.init().await?`; a graphic display also needs a console"
)]
pub trait TextDisplay {
    /// The cause in [`Error::Bus`].
    type BusError: Debug;

    /// Returns the size of this display, and what it can do.
    fn capabilities(&self) -> TextCapabilities;

    /// Returns the cursor's column and row. After a full row the cursor stays on that row's last
    /// cell, and wraps only when the next character is written.
    fn position(&self) -> (u16, u16);

    /// Moves the cursor.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if the display has no such cell, which leaves the cursor in place, or
    /// a [transfer error](TextDisplay#errors).
    ///
    /// # Examples
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*; block_on(async { let (module, mut display) = lcd();
    /// display.set_position(3, 1).await.unwrap();
    /// display.write_char('x').await.unwrap();
    /// assert_eq!(row(&module, 1), "   x");
    /// assert_eq!(display.set_position(16, 0).await, Err(Error::OutOfRange));
    /// # });
    /// ```
    async fn set_position(&mut self, column: u16, row: u16) -> Result<(), Error<Self::BusError>>;

    /// Writes `text` at the cursor.
    ///
    /// # Errors
    ///
    /// A [transfer error](TextDisplay#errors); the text is kept, so do not write it again. A
    /// console that is too small for one cell returns [`Error::OutOfRange`].
    async fn write_str(&mut self, text: &str) -> Result<(), Error<Self::BusError>>;

    /// Blanks every cell, and moves the cursor [`home`](Self::home).
    ///
    /// # Errors
    ///
    /// A [transfer error](TextDisplay#errors); the next call finishes clearing.
    async fn clear(&mut self) -> Result<(), Error<Self::BusError>>;

    /// Writes one character at the cursor.
    ///
    /// # Errors
    ///
    /// Fails as [`write_str`](Self::write_str) does.
    async fn write_char(&mut self, character: char) -> Result<(), Error<Self::BusError>> {
        self.write_str(character.encode_utf8(&mut [0; 4])).await
    }

    /// Writes formatted text, so that `write!(display, ...).await` works.
    ///
    /// Nothing is allocated: the default formats the arguments once for every 64 bytes of text. If
    /// an argument fails to format, the text ends there.
    ///
    /// # Errors
    ///
    /// Fails as [`write_str`](Self::write_str) does. The default then does not write the text after
    /// the failed 64 bytes.
    async fn write_fmt(&mut self, text: fmt::Arguments<'_>) -> Result<(), Error<Self::BusError>> {
        format::write(self, text).await
    }

    /// Moves the cursor right by `columns` and down by `rows`, within the display.
    ///
    /// # Errors
    ///
    /// Fails as [`set_position`](Self::set_position) does.
    async fn move_by(&mut self, columns: i16, rows: i16) -> Result<(), Error<Self::BusError>> {
        let (column, row) = self.position();
        let moved = (column.checked_add_signed(columns)).zip(row.checked_add_signed(rows));
        let (column, row) = moved.ok_or(Error::OutOfRange)?;
        self.set_position(column, row).await
    }

    /// Moves the cursor to the start of the first row, and ends any shift.
    ///
    /// # Errors
    ///
    /// A [transfer error](TextDisplay#errors); the new position is kept.
    async fn home(&mut self) -> Result<(), Error<Self::BusError>> {
        self.set_position(0, 0).await
    }

    /// Returns how far the rows are shifted to the left, from 0 up to the line length.
    fn shift(&self) -> i16 {
        0
    }

    /// Sends all settings again without blanking, and the text if the display keeps it, to undo
    /// what electrical noise did.
    ///
    /// # Errors
    ///
    /// A [transfer error](TextDisplay#errors); the next call finishes the refresh.
    async fn refresh(&mut self) -> Result<(), Error<Self::BusError>> {
        Ok(())
    }

    /// Writes character codes without translating them: those of the display's ROM or font, with
    /// custom glyphs from 0. No code is a control character.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] if the display has no codes. Otherwise fails as
    /// [`write_str`](Self::write_str) does.
    async fn write_raw(&mut self, codes: &[u8]) -> Result<(), Error<Self::BusError>> {
        let _ = codes;
        Err(Error::Unsupported)
    }

    /// Chooses what happens at the end of a row.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`], or a [transfer error](TextDisplay#errors), after which the setting
    /// is kept.
    ///
    /// # Examples
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*; block_on(async { let (module, mut display) = lcd();
    /// display.set_overflow(panelkit_hal::text::Overflow::Scroll).await.unwrap();
    /// display.write_str("one\ntwo\nthree").await.unwrap();
    /// assert_eq!([row(&module, 0), row(&module, 1)], ["two", "three"]);
    /// # });
    /// ```
    async fn set_overflow(&mut self, overflow: Overflow) -> Result<(), Error<Self::BusError>> {
        let _ = overflow;
        Err(Error::Unsupported)
    }

    /// Shows or hides the line under the cursor's cell.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`], or a [transfer error](TextDisplay#errors), after which the setting
    /// is kept.
    ///
    /// # Examples
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*; block_on(async { let (module, mut display) = lcd();
    /// display.set_cursor(true).await.unwrap();
    /// display.write_str("PIN ").await.unwrap();
    /// assert_eq!(module.glass().cursors(), [(4, 0)]);
    /// # });
    /// ```
    async fn set_cursor(&mut self, visible: bool) -> Result<(), Error<Self::BusError>> {
        let _ = visible;
        Err(Error::Unsupported)
    }

    /// Makes the cursor's cell blink, or stops it.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`], or a [transfer error](TextDisplay#errors), after which the setting
    /// is kept.
    async fn set_blink(&mut self, blink: bool) -> Result<(), Error<Self::BusError>> {
        let _ = blink;
        Err(Error::Unsupported)
    }

    /// Chooses where the cursor moves after a character.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`], or a [transfer error](TextDisplay#errors), after which the setting
    /// is kept.
    ///
    /// # Examples
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*; block_on(async { let (module, mut display) = lcd();
    /// display.set_direction(panelkit_hal::text::Direction::RightToLeft).await.unwrap();
    /// display.set_position(2, 0).await.unwrap();
    /// display.write_str("abc").await.unwrap();
    /// assert_eq!(row(&module, 0), "cba");
    /// # });
    /// ```
    async fn set_direction(&mut self, direction: Direction) -> Result<(), Error<Self::BusError>> {
        let _ = direction;
        Err(Error::Unsupported)
    }

    /// Moves all rows left by `columns` from where they were written, or right if it is negative.
    /// Positions move with the text.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`], or a [transfer error](TextDisplay#errors), after which the setting
    /// is kept.
    ///
    /// # Examples
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*; block_on(async { let (module, mut display) = lcd();
    /// display.write_str("Boiler").await.unwrap();
    /// display.set_shift(1).await.unwrap();
    /// assert_eq!(row(&module, 0), "oiler");
    /// # });
    /// ```
    async fn set_shift(&mut self, columns: i16) -> Result<(), Error<Self::BusError>> {
        let _ = columns;
        Err(Error::Unsupported)
    }

    /// Shifts by one column with each character, so that the cursor seems to stand still.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`], or a [transfer error](TextDisplay#errors), after which the setting
    /// is kept.
    async fn set_shift_on_write(&mut self, shift: bool) -> Result<(), Error<Self::BusError>> {
        let _ = shift;
        Err(Error::Unsupported)
    }

    /// Defines the glyph that `char::from(slot)` shows, from its rows of pixels: top first, with
    /// the rightmost pixel in bit 0. Missing rows are blank. The cursor does not move.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] for a slot or a row that the display lacks, which changes nothing.
    /// Otherwise [`Error::Unsupported`], or a [transfer error](TextDisplay#errors), after which the
    /// glyph is kept.
    ///
    /// # Examples
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*; block_on(async { let (module, mut display) = lcd();
    /// display.define_glyph(0, &[0b10000, 0b01000]).await.unwrap();
    /// display.write_char('\0').await.unwrap();
    /// assert!(module.glass().is_on(0, 0) && module.glass().is_on(1, 1));
    /// # });
    /// ```
    async fn define_glyph(&mut self, slot: u8, rows: &[u8]) -> Result<(), Error<Self::BusError>> {
        let _ = (slot, rows);
        Err(Error::Unsupported)
    }

    /// Hides the text or shows it again.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`], or a [transfer error](TextDisplay#errors), after which the setting
    /// is kept.
    async fn set_blanking(&mut self, blank: bool) -> Result<(), Error<Self::BusError>> {
        let _ = blank;
        Err(Error::Unsupported)
    }

    /// Sets the contrast, from 0 to 255.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`], or a [transfer error](TextDisplay#errors), after which the setting
    /// is kept.
    async fn set_contrast(&mut self, contrast: u8) -> Result<(), Error<Self::BusError>> {
        let _ = contrast;
        Err(Error::Unsupported)
    }

    /// Sets the backlight, from 0 (dark) to 255.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`], or a [transfer error](TextDisplay#errors), after which the setting
    /// is kept.
    async fn set_brightness(&mut self, brightness: u8) -> Result<(), Error<Self::BusError>> {
        let _ = brightness;
        Err(Error::Unsupported)
    }

    /// Puts the chip into its lowest-power mode, and switches off the backlight. Text and settings
    /// show after [`wake`](TextDisplay::wake).
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`], or a [transfer error](TextDisplay#errors), after which the display
    /// may still be awake; call `sleep` again.
    async fn sleep(&mut self) -> Result<(), Error<Self::BusError>> {
        Err(Error::Unsupported)
    }

    /// Ends sleep.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`], or a [transfer error](TextDisplay#errors), after which the next call
    /// finishes waking the display.
    async fn wake(&mut self) -> Result<(), Error<Self::BusError>> {
        Err(Error::Unsupported)
    }
}
