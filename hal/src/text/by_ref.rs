//! A mutable reference to a [`TextDisplay`] is a `TextDisplay` too.

use core::fmt;

use super::{Direction, Overflow, TextCapabilities, TextDisplay};
use crate::Error;

/// Forwards each method by returning the inner future, which avoids a second state machine.
macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty),*);)*) => {$(
        fn $name(&mut self $(, $argument: $type)*) -> impl Future<Output = Result<(), Error<T::BusError>>> {
            T::$name(self $(, $argument)*)
        }
    )*};
}

impl<T: TextDisplay> TextDisplay for &mut T {
    type BusError = T::BusError;

    fn capabilities(&self) -> TextCapabilities {
        T::capabilities(self)
    }

    fn position(&self) -> (u16, u16) {
        T::position(self)
    }

    fn shift(&self) -> i16 {
        T::shift(self)
    }

    forward! {
        set_position(column: u16, row: u16);
        write_str(text: &str);
        clear();
        write_char(character: char);
        write_fmt(text: fmt::Arguments<'_>);
        move_by(columns: i16, rows: i16);
        home();
        refresh();
        write_raw(codes: &[u8]);
        set_overflow(overflow: Overflow);
        set_cursor(visible: bool);
        set_blink(blink: bool);
        set_direction(direction: Direction);
        set_shift(columns: i16);
        set_shift_on_write(shift: bool);
        define_glyph(slot: u8, rows: &[u8]);
        set_blanking(blank: bool);
        set_contrast(contrast: u8);
        set_brightness(brightness: u8);
        sleep();
        wake();
    }
}
