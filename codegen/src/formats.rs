//! The table of the pixel formats that a description can choose with a `pixels` key.

use panelkit_hal::spec::Conversion;

use crate::model::Role;

/// The properties of one pixel format: a row of the table.
pub struct FormatProperties {
    /// The format's type in `panelkit_hal::format`.
    pub hal_type: &'static str,
    /// The type of a pixel in `embedded_graphics::pixelcolor`.
    pub color_type: &'static str,
    /// The bits of one pixel on the wire.
    pub bits: u16,
    /// Whether a pixel has red, green and blue parts.
    pub is_color: bool,
    /// The pixels that one column address may cover. The first is the default.
    pub dots_per_column: &'static [u16],
    /// The flag roles that must be on for the chip to take this format. The other roles that
    /// change how it unpacks bytes must be off.
    pub roles: &'static [Role],
}

/// The flag roles that change how a chip unpacks the bytes that it receives.
pub(crate) const PACKING_ROLES: [Role; 5] = [
    Role::TwelveBit,
    Role::EighteenBit,
    Role::TwentyFourBit,
    Role::LowByteFirst,
    Role::HighNibbleFirst,
];

/// Declares [`PixelFormat`] from rows that start with the format's name in RON.
macro_rules! formats {
    ($($format:ident $properties:tt)*) => {
        /// A way to pack pixels into bytes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum PixelFormat { $($format),* }

        impl PixelFormat {
            /// Every format, with its name in RON.
            pub(crate) const WORDS: &[(&str, Self)] = &[$((stringify!($format), Self::$format)),*];

            /// Returns the format's row of the table.
            pub fn properties(self) -> FormatProperties {
                match self { $(Self::$format => FormatProperties $properties),* }
            }
        }
    };
}

formats! {
    Gray4 { hal_type: "Gray4Rows", color_type: "Gray4", bits: 4, is_color: false, dots_per_column: &[2, 4, 8], roles: &[Role::HighNibbleFirst] }
    Rgb565 { hal_type: "Rgb565Rows", color_type: "Rgb565", bits: 16, is_color: true, dots_per_column: &[1], roles: &[] }
    Rgb565LowFirst { hal_type: "Rgb565LowFirstRows", color_type: "Rgb565", bits: 16, is_color: true, dots_per_column: &[1], roles: &[Role::LowByteFirst] }
    Rgb666 { hal_type: "Rgb666Rows", color_type: "Rgb666", bits: 24, is_color: true, dots_per_column: &[1], roles: &[Role::EighteenBit] }
    Rgb888 { hal_type: "Rgb888Rows", color_type: "Rgb888", bits: 24, is_color: true, dots_per_column: &[1], roles: &[Role::TwentyFourBit] }
}

impl PixelFormat {
    /// Returns the formats in which the driver can send pixels of this format, each with what it
    /// then does to them. Those that cost less come first.
    pub(crate) fn conversions(self) -> Vec<(Self, Conversion)> {
        let own = self.properties();
        let others = Self::WORDS.iter().map(|(_, format)| *format);
        let others = others.filter(|other| *other != self).filter_map(|other| {
            match (own.bits, other.properties().bits) {
                (16, 16) => Some((other, Conversion::Swap)),
                (16, 24) => Some((other, Conversion::Widen)),
                _ => None,
            }
        });
        [(self, Conversion::None)]
            .into_iter()
            .chain(others)
            .collect()
    }
}

/// How a chip's RAM packs pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pixels {
    pub format: PixelFormat,
    /// The pixels that one column address covers.
    pub dots_per_column: u16,
}

impl Pixels {
    /// Returns the bytes that one column address covers.
    pub fn column_bytes(self) -> u16 {
        self.dots_per_column * self.format.properties().bits / 8
    }
}
