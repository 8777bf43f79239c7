//! What a text display can do.

/// What a [`TextDisplay`](super::TextDisplay) can do on its bus.
///
/// An operation that is `false` or 0 here returns
/// [`Error::Unsupported`](crate::Error::Unsupported).
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, mut display) = lcd();
/// let capabilities = display.capabilities();
/// assert_eq!((capabilities.columns, capabilities.rows, capabilities.line_length), (16, 2, 40));
/// # });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct TextCapabilities {
    /// How many cells a row shows.
    pub columns: u16,
    /// How many rows there are.
    pub rows: u16,
    /// How many cells a row holds: more than `columns` where a shift brings others into view.
    pub line_length: u16,
    /// How many slots `define_glyph` has.
    pub glyphs: u8,
    /// The width and height of a custom glyph, in pixels.
    pub glyph_size: (u8, u8),
    /// Whether `set_cursor` is supported.
    pub cursor: bool,
    /// Whether `set_blink` is supported.
    pub blink: bool,
    /// Whether `set_direction` is supported.
    pub direction: bool,
    /// Whether `set_shift` and `set_shift_on_write` are supported.
    pub shift: bool,
    /// Whether `set_blanking` is supported.
    pub blanking: bool,
    /// Whether `set_contrast` is supported.
    pub contrast: bool,
    /// Whether `set_brightness` is supported.
    pub brightness: bool,
    /// Whether `sleep` and `wake` are supported.
    pub sleep: bool,
}

impl TextCapabilities {
    /// Returns the capabilities of a display that can only be written. Set the fields for anything
    /// else that it supports.
    pub const fn new(columns: u16, rows: u16) -> Self {
        Self {
            columns,
            rows,
            line_length: columns,
            glyphs: 0,
            glyph_size: (0, 0),
            cursor: false,
            blink: false,
            direction: false,
            shift: false,
            blanking: false,
            contrast: false,
            brightness: false,
            sleep: false,
        }
    }
}
