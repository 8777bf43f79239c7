//! The half of a raster driver that is drawn on.

use core::{convert::Infallible, sync::atomic::AtomicU8};

use embassy_futures::yield_now;
use embedded_graphics_core::pixelcolor::BinaryColor;

use super::shared::{Field, SharedFrame};
use crate::{
    Block, Capabilities, Display, Error, Layout, Readable, Rotation,
    board::RasterBoard,
    format::{MonoRows, PixelFormat, span},
    frame::Buffers,
};

/// The number of bytes that are streamed at a time.
const PIECE: u16 = 40;

type Done = Result<(), Error<Infallible>>;

/// The [`Display`] of a raster board, from [`Raster::split`](super::Raster::split).
///
/// Calls change only the shared frame, and the [scanning half](super::RasterRefresh) sends the
/// changes to the panel in its next scan. A line that is redrawn unchanged is not sent again, so
/// [`strips`](Buffers::strips) is the only buffer that `embedded-graphics` needs.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # use panelkit_boards::S1d15700_320x200 as Panel;
/// # use panelkit_hal::driver::RasterFrame;
/// # let module = Emulator::of::<Panel>();
/// # let driver = Panel::new(raster_bus(&module), module.delay()).init().await.unwrap();
/// # static FRAME: RasterFrame<{ Panel::FRAME_BYTES }> = RasterFrame::new();
/// let (mut display, _scan) = driver.split(&FRAME).unwrap();
/// display.clear().await.unwrap();
/// // The scan is not running, so the panel does not have the picture yet.
/// assert!(!display.is_settled());
/// # });
/// ```
#[derive(Debug)]
pub struct RasterDisplay<S, M> {
    board: S,
    frame: M,
    rotation: Rotation,
    has_backlight: bool,
    brightness: u8,
    blank: bool,
    /// Whether the chips' supply may have been removed.
    shut_down: bool,
}

impl<S: RasterBoard, M: AsRef<[AtomicU8]>> RasterDisplay<S, M> {
    pub(super) fn new(board: S, frame: M, has_backlight: bool) -> Self {
        Self {
            board,
            frame,
            rotation: Rotation::Deg0,
            has_backlight,
            brightness: u8::MAX,
            blank: false,
            shut_down: false,
        }
    }

    /// Returns whether the scan has picked up every changed line and the blanking state.
    pub fn is_settled(&self) -> bool {
        let shared = self.shared();
        shared.get(Field::Showing) == shared.get(Field::Wanted)
            && !shared.lines().any(|line| line.is_changed())
    }

    fn shared(&self) -> SharedFrame<'_> {
        SharedFrame::new(self.board, &self.frame)
    }

    /// Passes the settings to the scan, and ends a shutdown.
    fn publish(&mut self) {
        if core::mem::take(&mut self.shut_down) {
            self.shared().resend();
        }
        self.shared().set(Field::Brightness, self.brightness);
        self.shared().set(Field::Wanted, (!self.blank).into());
    }

    fn check(&self, rows: u16, bytes: usize) -> Done {
        let whole = self.layout().whole::<MonoRows>();
        if rows > whole.rows.end || bytes > whole.bytes.end.into() {
            return Err(Error::OutOfRange);
        }
        Ok(())
    }
}

impl<S: RasterBoard, M: AsRef<[AtomicU8]>> Display for RasterDisplay<S, M> {
    type Color = BinaryColor;
    type Format = MonoRows;
    type BusError = Infallible;

    fn capabilities(&self) -> Capabilities {
        Capabilities {
            read: true,
            blanking: true,
            brightness: self.has_backlight,
            ..Capabilities::new(self.layout().size(), PixelFormat::MonoRows, self.rotation)
        }
    }

    fn layout(&self) -> Layout {
        let spec = self.board.raster();
        Layout::new::<MonoRows>(spec.width, spec.height, self.rotation)
    }

    async fn stream(&mut self, block: Block, mut source: impl FnMut(u16, u16, &mut [u8])) -> Done {
        self.check(block.rows.end, block.bytes.end.into())?;
        let mut buffer = [0; PIECE as usize];
        for row in block.rows {
            let line = self.shared().line(row).ok_or(Error::OutOfRange)?;
            let mut offset = block.bytes.start;
            while offset < block.bytes.end {
                let piece = span(&mut buffer, 0..PIECE.min(block.bytes.end - offset));
                source(row, offset, piece);
                line.store(offset, piece);
                offset += piece.len() as u16;
            }
        }
        self.publish();
        Ok(())
    }

    async fn fetch(&mut self, row: u16, offset: u16, bytes: &mut [u8]) -> Done {
        self.check(
            row.saturating_add(1),
            bytes.len().saturating_add(offset.into()),
        )?;
        let line = self.shared().line(row).ok_or(Error::OutOfRange)?;
        line.load(offset, bytes);
        Ok(())
    }

    async fn set_rotation(&mut self, rotation: Rotation) -> Done {
        self.rotation = rotation;
        self.publish();
        Ok(())
    }

    async fn set_blanking(&mut self, blank: bool) -> Done {
        self.blank = blank;
        self.publish();
        Ok(())
    }

    async fn set_brightness(&mut self, brightness: u8) -> Done {
        if !self.has_backlight {
            return Err(Error::Unsupported);
        }
        self.brightness = brightness;
        self.publish();
        Ok(())
    }

    async fn refresh(&mut self) -> Done {
        self.shared().resend();
        self.publish();
        Ok(())
    }

    /// Returns once the scan has blanked the panel, so [`run`](super::RasterRefresh::run) must be
    /// either running or dropped. Drop that future before removing the supply.
    async fn shutdown(&mut self) -> Done {
        (self.blank, self.shut_down) = (false, true);
        self.shared().set(Field::Brightness, 0);
        self.shared().set(Field::Wanted, 0);
        self.shared().erase();
        while self.shared().get(Field::Showing) != 0 {
            yield_now().await;
        }
        Ok(())
    }
}

/// Reads come from the shared frame, not from the chips.
impl<S, M> Readable for RasterDisplay<S, M> {}

impl<S: RasterBoard, M: AsRef<[AtomicU8]>> Buffers for RasterDisplay<S, M> {
    type Single = S::Single;
    type Double = S::Double;
    type Strip = S::Strip;
}
