use embassy_futures::{block_on, poll_once};
use embedded_graphics::{
    mono_font::{MonoFont, MonoTextStyle, ascii::FONT_5X8},
    pixelcolor::BinaryColor,
    prelude::*,
    text::{Baseline, Text},
};
use panelkit::{
    hal::{console::Console, font::FONT_6X8},
    prelude::*,
};
use panelkit_emulator::{
    Fault, Sketch,
    rig::{Graphic, Rig, Visitor},
};

/// Logs more lines than fit, dropping each write at a later point than the one before.
struct Log(Rotation);

impl Visitor for Log {
    type Output = ();

    fn text(self, rig: &Rig) {
        panic!("{rig:?} has no dots");
    }

    fn graphic<D: Graphic>(self, rig: &Rig) {
        let module = rig.emulator();
        let mut display = block_on(D::build(rig).init()).unwrap();
        block_on(display.set_rotation(self.0)).unwrap();
        let size = display.capabilities().size;
        let mut console = Console::new(display, &FONT_6X8, [0; 2200]).unwrap();
        let rows = usize::from(console.capabilities().rows);
        block_on(console.write_str(&"\n".repeat(rows))).unwrap();
        let mut text = "\n".repeat(rows);
        module.inject(Fault::Pend { every_bytes: 40 });
        for polls in 1..12 {
            let line = format!("\n{polls}g");
            {
                let mut write = std::pin::pin!(console.write_str(&line));
                (0..polls).find(|_| poll_once(write.as_mut()).is_ready());
            }
            text += &line;
        }
        module.clear_faults();
        block_on(console.write_str("")).unwrap();

        let lines: Vec<_> = text.split('\n').collect();
        let shown = lines[lines.len() - rows..].join("\n");
        let font = MonoFont {
            character_spacing: 1,
            ..FONT_5X8
        };
        let style = MonoTextStyle::new(&font, BinaryColor::On);
        let mut sketch = Sketch::new(size, BinaryColor::Off);
        Text::with_baseline(&shown, Point::new(1, 0), style, Baseline::Top)
            .draw(&mut sketch)
            .unwrap();
        let (glass, expected) = (module.glass(), sketch.glass());
        let (width, height) = (glass.width(), glass.height());
        for (x, y) in (0..width * height).map(|at| (at % width, at / width)) {
            let (column, row) = match self.0 {
                Rotation::Deg0 => (x, y),
                _ => (width - 1 - x, height - 1 - y),
            };
            assert_eq!(
                glass.is_on(x, y),
                expected.is_on(column, row),
                "{rig:?} at {:?}: ({x}, {y})",
                self.0
            );
        }
    }
}

#[test]
fn a_console_scrolls_on_every_kind_of_ram_and_makes_up_for_dropped_writes() {
    let library = &*crate::common::LIBRARY;
    for name in [
        "nhd-c12832a1z",
        "nokia-5110",
        "sed1520-122x32",
        "s1d15608",
        "ssd1327-128x128",
        "st7789-135x240",
    ] {
        for rotation in [Rotation::Deg0, Rotation::Deg180] {
            let board = library.load_board(name).unwrap();
            Rig::named(board, None).unwrap().visit(Log(rotation));
        }
    }
}
