//! The memory that the two halves of a raster driver share.
//!
//! The display stores a line's pixels and then marks the line; the scan clears the mark and then
//! loads the pixels. However the two interleave, a change is either sent or still marked.

use core::{
    fmt,
    sync::atomic::{AtomicU8, Ordering::SeqCst},
};

use crate::{board::RasterBoard, spec::RasterSpec};

/// The picture of a [`Raster`](super::Raster) driver. `N` is the board's `FRAME_BYTES`.
///
/// The frame starts as zeros, so a `static` frame takes no flash.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # use panelkit_boards::S1d15700_320x200 as Panel;
/// # use panelkit_hal::driver::RasterFrame;
/// # let module = Emulator::of::<Panel>();
/// # let driver = Panel::new(raster_bus(&module), module.delay()).init().await.unwrap();
/// static FRAME: RasterFrame<{ Panel::FRAME_BYTES }> = RasterFrame::new();
/// assert!(driver.split(&FRAME).is_ok());
/// # });
/// ```
pub struct RasterFrame<const N: usize>([AtomicU8; N]);

impl<const N: usize> RasterFrame<N> {
    /// Creates a frame of zeros.
    pub const fn new() -> Self {
        Self([const { AtomicU8::new(0) }; N])
    }
}

impl<const N: usize> Default for RasterFrame<N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize> fmt::Debug for RasterFrame<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RasterFrame<{N}>")
    }
}

impl<const N: usize> AsRef<[AtomicU8]> for RasterFrame<N> {
    fn as_ref(&self) -> &[AtomicU8] {
        &self.0
    }
}

/// The header bytes before the lines. Each is written by only one half of the driver.
#[derive(Clone, Copy)]
pub(super) enum Field {
    /// Whether the display wants the panel to show.
    Wanted,
    /// The backlight level that the display requests.
    Brightness,
    /// Whether the scan may have the panel unblanked.
    Showing,
}

/// The state of a line that the chips have not received.
const CHANGED: u8 = 0;
/// The state of a line that the chips hold once the current line pulse has ended.
const SENT: u8 = 1;
/// The state of a line that the chips hold from before `attach`, and that the frame does not know.
const INHERITED: u8 = 2;

#[derive(Clone, Copy)]
pub(super) struct SharedFrame<'a> {
    bytes: &'a [AtomicU8],
    spec: &'static RasterSpec,
}

impl<'a> SharedFrame<'a> {
    pub(super) fn new(board: impl RasterBoard, frame: &'a impl AsRef<[AtomicU8]>) -> Self {
        Self {
            bytes: frame.as_ref(),
            spec: board.raster(),
        }
    }

    pub(super) fn start(self, attached: bool) {
        self.clear(if attached { INHERITED } else { CHANGED });
        self.set(Field::Wanted, 1);
        self.set(Field::Brightness, u8::MAX);
        self.set(Field::Showing, 0);
    }

    pub(super) fn erase(self) {
        self.clear(CHANGED);
    }

    fn clear(self, state: u8) {
        for line in self.lines() {
            line.pixels.iter().for_each(|byte| byte.store(0, SeqCst));
            line.state.store(state, SeqCst);
        }
    }

    pub(super) fn get(self, field: Field) -> u8 {
        self.bytes
            .get(field as usize)
            .map_or(0, |byte| byte.load(SeqCst))
    }

    pub(super) fn set(self, field: Field, value: u8) {
        if let Some(byte) = self.bytes.get(field as usize) {
            byte.store(value, SeqCst);
        }
    }

    pub(super) fn line(self, row: u16) -> Option<SharedLine<'a>> {
        let length = usize::from(self.spec.line_bytes);
        let start = RasterSpec::HEADER + usize::from(row) * (length + 1);
        let (state, pixels) = self.bytes.get(start..=start + length)?.split_first()?;
        Some(SharedLine { state, pixels })
    }

    pub(super) fn lines(self) -> impl Iterator<Item = SharedLine<'a>> {
        (0..self.spec.height).filter_map(move |row| self.line(row))
    }

    /// Marks every line as changed, except those inherited from before `attach`.
    pub(super) fn resend(self) {
        for line in self.lines().filter(|line| line.state.load(SeqCst) == SENT) {
            line.state.store(CHANGED, SeqCst);
        }
    }
}

pub(super) struct SharedLine<'a> {
    state: &'a AtomicU8,
    pixels: &'a [AtomicU8],
}

impl SharedLine<'_> {
    fn from(&self, offset: u16) -> &[AtomicU8] {
        self.pixels.get(offset.into()..).unwrap_or_default()
    }

    pub(super) fn load(&self, offset: u16, bytes: &mut [u8]) {
        for (byte, held) in bytes.iter_mut().zip(self.from(offset)) {
            *byte = held.load(SeqCst);
        }
    }

    /// Stores `bytes`, and marks the line if they change it.
    pub(super) fn store(&self, offset: u16, bytes: &[u8]) {
        let mut changed = self.state.load(SeqCst) == INHERITED;
        for (byte, held) in bytes.iter().zip(self.from(offset)) {
            if held.load(SeqCst) != *byte {
                held.store(*byte, SeqCst);
                changed = true;
            }
        }
        if changed {
            self.state.store(CHANGED, SeqCst);
        }
    }

    pub(super) fn is_changed(&self) -> bool {
        self.state.load(SeqCst) == CHANGED
    }

    /// Clears the line's mark, and returns whether the line must be sent.
    pub(super) fn take(&self) -> bool {
        let changed = self.is_changed();
        if changed {
            self.state.store(SENT, SeqCst);
        }
        changed
    }
}
