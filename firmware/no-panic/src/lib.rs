//! Calls panelkit with arguments that the compiler cannot see, on hardware that may fail or keep it
//! waiting. `cargo xtask firmware` then searches the machine code for a chain of calls that reaches
//! the panic handler.

#![no_std]

mod hardware;

pub use hardware::Unknown;

use core::hint::black_box;

use embedded_graphics::{prelude::*, primitives::Rectangle};
use panelkit::hal::font::{Bitmap, FONT_6X10_LATIN1};
use panelkit::hal::frame::{Canvas, Frame, mode::Whole};
use panelkit::hal::text::{Direction, Overflow};
use panelkit::hal::{Readable, format::Format};
use panelkit::prelude::*;

/// Loops for ever. The handler is opaque to the optimiser, so that no call to it is removed or
/// merged with another.
#[panic_handler]
#[inline(never)]
fn panic(info: &core::panic::PanicInfo) -> ! {
    loop {
        black_box(info);
    }
}

/// Defines a whole program from a block, which may use `await`, and `?` on an `Option`.
#[macro_export]
macro_rules! program {
    ({ $($statement:tt)* }) => {
        #[cortex_m_rt::entry]
        fn main() -> ! {
            loop {
                embassy_futures::block_on(async { $($statement)* Some(()) });
            }
        }
    };
}

/// Returns a value that, as far as the compiler knows, could be any value of its type.
pub fn any<T: Default>() -> T {
    black_box(T::default())
}

/// Makes each call in turn, and passes its result to `black_box` so that it is not optimised away.
macro_rules! call {
    ($on:ident: $($method:ident($($argument:expr),*);)*) => {
        $(black_box($on.$method($($argument),*).await.is_ok());)*
    };
}

/// Calls every method of [`Display`] that does not read from the chip.
pub async fn display<D: Display<Color: Default>>(display: &mut D) {
    black_box(display.capabilities());
    call! { display:
        paint(&any(), |_| any());
        fill(&any(), any());
        write(&any(), any());
        clear();
        set_rotation(black_box(Rotation::Deg0));
        set_offset(any(), any());
        refresh();
        keep_alive();
        set_blanking(any());
        set_contrast(any());
        set_brightness(any());
        set_inverted(any());
        set_scroll(any());
        set_icon(any(), any());
        sleep();
        standby();
        wake();
        shutdown();
    }
}

/// Reads from a [`Display`].
pub async fn read<D: Display + Readable>(display: &mut D) {
    call! { display: read(&any(), any()); }
}

/// Exercises every frame buffer mode, on storage whose length the compiler does not know.
pub async fn frames<D: Display<Color: Default>>(display: &mut D) {
    use panelkit::hal::frame::{Buffered, Diffed, Strips};
    if let Ok(frame) = Buffered::new(&mut *display, any::<&mut [u8]>()) {
        whole(frame).await;
    }
    if let Ok(frame) = Diffed::new(&mut *display, any::<&mut [u8]>()) {
        whole(frame).await;
    }
    if let Ok(mut strips) = Strips::new(&mut *display, any::<&mut [u8]>()) {
        call! { strips: render(draw); refresh(); }
    }
}

async fn whole<D: Display<Color: Default>>(mut frame: Frame<D, &mut [u8], impl Whole>) {
    let Ok(()) = draw(&mut frame.canvas());
    call! { frame: flush(); refresh(); set_rotation(black_box(Rotation::Deg0)); }
}

fn draw<F: Format<Color: Default>>(
    canvas: &mut Canvas<'_, F>,
) -> Result<(), core::convert::Infallible> {
    let canvas = black_box(canvas);
    canvas.clear(any())?;
    canvas.fill_solid(&any::<Rectangle>(), any())?;
    canvas.fill_contiguous(&any(), any::<&[F::Color]>().iter().copied())?;
    canvas.draw_iter([Pixel(any(), any())])?;
    canvas.draw_text(any(), any(), black_box(&FONT_6X10_LATIN1), any());
    if let Some(bitmap) = Bitmap::new(any(), any(), any()) {
        canvas.draw_bitmap(&bitmap, any(), any());
    }
    black_box((canvas.pixel(any()), canvas.visible()));
    Ok(())
}

/// Calls every method of [`TextDisplay`].
pub async fn text(text: &mut impl TextDisplay) {
    black_box((text.capabilities(), text.position(), text.shift()));
    call! { text:
        set_position(any(), any());
        write_str(any());
        write_char(any());
        write_fmt(black_box(format_args!("")));
        write_raw(any());
        move_by(any(), any());
        home();
        clear();
        refresh();
        set_overflow(black_box(Overflow::Wrap));
        set_cursor(any());
        set_blink(any());
        set_direction(black_box(Direction::LeftToRight));
        set_shift(any());
        set_shift_on_write(any());
        define_glyph(any(), any());
        set_blanking(any());
        set_contrast(any());
        set_brightness(any());
        sleep();
        wake();
    }
}
