//! How large a description may be. `docs/reliability.md` states the same figures.

use std::time::Duration;

/// The newest `format` version that can be read.
pub const FORMAT: u32 = 1;
/// The maximum bytes in a file, and in a file and its ancestors together.
pub const FILE_BYTES: usize = 1 << 20;
/// The maximum depth of nested brackets, and of nested `Run` steps.
pub const NESTING: usize = 16;
/// The maximum number of ancestors of a description.
pub const EXTENDS: usize = 32;
/// The maximum entries in one list, map or struct. It also limits a chip's registers and a table's
/// bytes.
pub const ENTRIES: usize = 1024;
/// The maximum values in a description, including those that it inherits.
pub const VALUES: usize = 20_000;
/// The maximum bytes in a key, or in the reason for an inferred value.
pub const KEY_BYTES: usize = 1024;
/// The maximum characters in a name.
pub const NAME: usize = 64;
/// The maximum bytes in a bit pattern.
pub const PATTERN_BYTES: usize = 32;
/// The maximum bits in a field or register.
pub const FIELD_BITS: u32 = 32;
/// The maximum pixels along one side of RAM or glass.
pub const DOTS: u16 = 4096;
/// The maximum number of controllers on a board, and of its select lines.
pub const CONTROLLERS: u8 = 8;
/// The maximum steps in a sequence, including those of the sequences that it runs.
pub const STEPS: usize = 1024;
/// The maximum value of a `Contrast` register.
pub const CONTRAST: u32 = 1023;
/// The maximum value of a `Ratio` register.
pub const RATIO: u32 = 31;
/// The maximum of any time in a description.
pub const TIME: Duration = Duration::from_secs(60);
/// The maximum number of problems that are reported for one description.
pub const PROBLEMS: usize = 100;
