//! The geometry and addressing of a windowed board.

use crate::{
    board::GraphicBoard,
    format::Format,
    spec::{AddressByte, Transform},
};

/// A board for the [`Windowed`](crate::driver::Windowed) driver.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// use panelkit_hal::{board::*, bus::kind, driver::Windowed};
///
/// async fn starts<S: WindowedBoard + Supports<kind::Spi> + Described>(board: S) -> bool {
///     let module = Emulator::of::<S>();
///     let bus = Spi::new(module.spi(), module.pin(Line::Command));
///     Windowed::new(board, bus, module.delay()).init().await.is_ok()
/// }
/// assert!(starts(panelkit_boards::Ssd1327_128x128).await);
/// # });
/// ```
pub trait WindowedBoard: GraphicBoard {
    /// How the board's RAM packs pixels.
    type Format: Format;

    #[doc(hidden)]
    fn windowed(self) -> &'static WindowedSpec;
}

/// What the windowed driver needs besides its [`Program`](crate::spec::Program).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct WindowedSpec {
    pub width: u16,
    pub height: u16,
    /// The width of RAM in pixels.
    pub ram_columns: u16,
    pub ram_lines: u16,
    /// The base-2 logarithm of the number of bytes at one column address of a grey chip.
    pub column_bytes_log2: u8,
    /// A window starts and ends at multiples of these powers of two.
    pub column_alignment: u8,
    pub row_alignment: u8,
    /// The commands that set the window, [`Self::MAX_ADDRESS`] bytes at most. Each is encoded from
    /// its first and last address.
    pub set_columns: &'static [AddressByte],
    pub set_rows: &'static [AddressByte],
    /// The opcodes that come between the window and its pixels, if the chip needs them.
    pub write_memory: Option<u8>,
    pub read_memory: Option<u8>,
    /// The opcodes that read the ID and the status, if the chip has them.
    pub read_id: Option<u8>,
    pub read_status: Option<u8>,
    /// The opcodes whose answer follows dummy clocks on a serial bus, each with their number.
    pub dummy_clocks: &'static [(u8, u8)],
    /// The brightness after start-up, on a chip that dims its own pixels.
    pub brightness: u8,
    /// The view for each rotation.
    pub views: [WindowView; 4],
}

impl WindowedSpec {
    pub const MAX_ADDRESS: usize = 6;

    pub const DEFAULT: Self = Self {
        width: 0,
        height: 0,
        ram_columns: 0,
        ram_lines: 0,
        column_bytes_log2: 0,
        column_alignment: 1,
        row_alignment: 1,
        set_columns: &[],
        set_rows: &[],
        write_memory: None,
        read_memory: None,
        read_id: None,
        read_status: None,
        dummy_clocks: &[],
        brightness: 0,
        views: [WindowView::DEFAULT; 4],
    };
}

/// How the work of one rotation is divided between the chip and software.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct WindowView {
    /// The mirror and swap bits of [`flags`](crate::spec::flags).
    pub flags: u8,
    /// The part of the rotation that software does.
    pub transform: Transform,
    /// The first segment of the glass, in pixels, counted in the direction that the mirror flags
    /// select.
    pub first_column: u16,
    /// The first common of the glass, counted in the direction that the mirror flags select.
    pub first_line: u16,
    /// Whether a greater start line moves the picture down.
    pub scrolls_down: bool,
}

impl WindowView {
    pub const DEFAULT: Self = Self {
        flags: 0,
        transform: Transform::NONE,
        first_column: 0,
        first_line: 0,
        scrolls_down: false,
    };
}
