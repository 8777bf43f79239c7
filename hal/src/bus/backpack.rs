//! How a port expander is wired to a character module.

use core::marker::PhantomData;

use embedded_hal::digital::PinState;

/// The PCF8574 or PCF8574A, on I2C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pcf8574 {}

/// The MCP23008, on I2C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mcp23008 {}

/// The 74HC595 shift register, on SPI with its latch on chip select.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hc595 {}

/// The pin map of a backpack with the expander `E`. Generated from a `Backpack(...)` description,
/// or written by hand:
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*;
/// use embedded_hal::digital::PinState;
/// use panelkit_hal::bus::backpack::{Backpack, Pcf8574};
///
/// const ROBOT: Backpack<Pcf8574> = Backpack::new(0, 2, [4, 5, 6, 7])
///     .with_backlight(3, PinState::Low)
///     .with_address(0x27);
/// # let module = Emulator::of::<Lcd1602>();
/// # let (i2c, delay) = (module.backpack(ROBOT).unwrap(), module.delay());
/// let mut lcd = block_on(Lcd1602::new(Expander::new(i2c, ROBOT), delay).init()).unwrap();
/// block_on(lcd.write_str("Hello")).unwrap();
/// assert_eq!(row(&module, 0), "Hello");
/// ```
///
/// Pins count from 0 to 7; any other number means not connected. Unused pins stay low.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backpack<E> {
    #[doc(hidden)]
    pub pins: Pins,
    expander: PhantomData<E>,
}

/// Each line as a mask of the expander's outputs.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pins {
    pub address: u8,
    pub rs: u8,
    pub read_write: u8,
    pub enables: [u8; 2],
    pub data: [u8; 4],
    pub backlight: u8,
    pub backlight_high: bool,
}

const fn mask(pin: u8) -> u8 {
    1_u8.unbounded_shl(pin as u32)
}

impl<E> Backpack<E> {
    /// Creates a map from the pins of RS, E, and D4 to D7. The I2C address is 0x20, as with all
    /// address straps low.
    pub const fn new(rs: u8, enable: u8, [d4, d5, d6, d7]: [u8; 4]) -> Self {
        Self {
            pins: Pins {
                address: 0x20,
                rs: mask(rs),
                read_write: 0,
                enables: [mask(enable), 0],
                data: [mask(d4), mask(d5), mask(d6), mask(d7)],
                backlight: 0,
                backlight_high: true,
            },
            expander: PhantomData,
        }
    }

    /// Sets the 7-bit I2C address.
    #[must_use]
    pub const fn with_address(mut self, address: u8) -> Self {
        self.pins.address = address;
        self
    }

    /// Adds the pin of R/W, which stays low unless it is also the second E.
    #[must_use]
    pub const fn with_read_write(mut self, pin: u8) -> Self {
        self.pins.read_write = mask(pin);
        self
    }

    /// Adds the pin of a second controller's E. On a module with one controller it stays low.
    #[must_use]
    pub const fn with_second_enable(mut self, pin: u8) -> Self {
        self.pins.enables[1] = mask(pin);
        self
    }

    /// Adds the pin that lights the backlight when it is at the level `lit`.
    #[must_use]
    pub const fn with_backlight(mut self, pin: u8, lit: PinState) -> Self {
        self.pins.backlight = mask(pin);
        self.pins.backlight_high = matches!(lit, PinState::High);
        self
    }
}
