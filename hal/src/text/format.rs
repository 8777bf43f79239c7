//! Formatting from async code.
//!
//! `core::fmt` cannot wait for a bus, so the text is formatted again for each piece, and what was
//! sent before is skipped.

use core::fmt;

use super::TextDisplay;
use crate::Error;

/// A buffer that skips the first `skip` bytes of text, and keeps as many whole characters as fit.
struct Piece {
    bytes: [u8; 64],
    length: usize,
    skip: usize,
    full: bool,
}

impl fmt::Write for Piece {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            let end = self.length + character.len_utf8();
            if self.skip != 0 {
                self.skip = self.skip.saturating_sub(character.len_utf8());
            } else if let (false, Some(room)) = (self.full, self.bytes.get_mut(self.length..end)) {
                let mut encoded = [0; 4];
                let encoded = character.encode_utf8(&mut encoded);
                crate::display::copy_bytes(room, encoded.as_bytes());
                self.length = end;
            } else {
                self.full = true;
                return Err(fmt::Error);
            }
        }
        Ok(())
    }
}

pub(super) async fn write<T: TextDisplay + ?Sized>(
    display: &mut T,
    text: fmt::Arguments<'_>,
) -> Result<(), Error<T::BusError>> {
    let mut sent = 0_usize;
    loop {
        let mut piece = Piece {
            bytes: [0; 64],
            length: 0,
            skip: sent,
            full: false,
        };
        // `full` distinguishes a full buffer from an argument that failed to format, which ends the
        // text.
        let _ = fmt::write(&mut piece, text);
        let bytes = piece.bytes.get(..piece.length).unwrap_or_default();
        display
            .write_str(str::from_utf8(bytes).unwrap_or_default())
            .await?;
        if !piece.full {
            return Ok(());
        }
        sent = sent.checked_add(piece.length).ok_or(Error::OutOfRange)?;
    }
}
