//! A character module's four-bit bus behind a port expander.

mod chips;

pub use chips::ReachedBy;

use embedded_hal_async::delay::DelayNs;
use panelkit_hal::bus::{
    Bus, Channel, Link,
    backpack::{Backpack, Pins},
    kind,
};

use crate::{Error, i2c::standard_mode_time, lines::command_level};

/// The length of one write: a register address, a byte that sets the command line, and a row of
/// twenty characters.
const BUFFER: usize = 82;
/// The maximum number of idle bytes after a character. For a longer wait the delay is cheaper.
const MAX_PADDING: usize = 6;

/// A backpack: a PCF8574 or MCP23008 on an `I2c`, or a 74HC595 on an `SpiDevice`.
///
/// On I2C a row of text is one write, at four bytes a character, since the bus itself is slower
/// than the chip. That depends on the bus clock: see [`with_clock_hz`](Self::with_clock_hz).
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// use panelkit_boards::Pcf8574;
/// use panelkit_transports::Expander;
///
/// let map = Pcf8574::PINS.with_address(0x3F);
/// # let module = Emulator::of::<Lcd1602>();
/// # let (i2c, delay) = (module.backpack(map).unwrap(), module.delay());
/// let bus = Expander::new(i2c, map).with_clock_hz(400_000);
/// let mut display = Lcd1602::new(bus, delay).init().await.unwrap();
/// display.write_str("Hello").await.unwrap();
/// assert_eq!(module.glass().text()[0].trim(), "Hello");
/// # });
/// ```
#[derive(Debug)]
pub struct Expander<Device, E> {
    device: Device,
    map: Backpack<E>,
    /// The minimum time from one change of the outputs to the next, in nanoseconds.
    step: u32,
    /// The levels of the outputs between transfers.
    levels: u8,
    /// The levels last sent to an expander that cannot be read back.
    attempted: u8,
    selected: u8,
}

/// The bytes of one write: the register address, followed by output levels.
struct LevelBuffer {
    bytes: [u8; BUFFER],
    length: usize,
}

impl LevelBuffer {
    fn new(register: u8) -> Self {
        Self {
            bytes: [register; BUFFER],
            length: 1,
        }
    }

    fn push(&mut self, levels: u8) {
        if let Some(slot) = self.bytes.get_mut(self.length) {
            *slot = levels;
            self.length += 1;
        }
    }
}

impl<Device, E: ReachedBy<Device>> Expander<Device, E> {
    /// Creates a transport on `device`, for a backpack that is wired as `map` says. The backlight
    /// starts lit.
    pub fn new(device: Device, map: Backpack<E>) -> Self {
        let mut this = Self {
            device,
            map,
            step: 0,
            levels: 0,
            attempted: 0,
            selected: 0,
        };
        this.set(this.map.pins.backlight, this.map.pins.backlight_high);
        this.attempted = this.levels;
        this.with_clock_hz(E::CLOCK_HZ)
    }

    /// States the bus clock, so that the chip's timing is met at any speed. The default is 100 kHz
    /// for the PCF8574, 400 kHz for the MCP23008 and 8 MHz for the 74HC595. A bus that is slower
    /// than stated is safe.
    #[must_use]
    pub fn with_clock_hz(mut self, hz: u32) -> Self {
        let period = 1_000_000_000_u32.checked_div(hz).unwrap_or(0);
        self.step = period.saturating_mul(E::CLOCKS);
        self
    }

    /// Returns the device.
    pub fn release(self) -> Device {
        self.device
    }

    fn set(&mut self, pins: u8, high: bool) {
        self.levels = self.levels & !pins | if high { pins } else { 0 };
    }

    /// Returns how many bytes on the bus last at least `nanoseconds`, or `None` if that is more
    /// than `max`.
    fn bytes_in(&self, nanoseconds: u32, max: usize) -> Option<usize> {
        (1..=max).find(|bytes| self.step.saturating_mul(*bytes as u32) >= nanoseconds)
    }

    /// Starts a write. The command line must settle before E rises, so a change takes a byte.
    fn begin(&mut self, link: impl Link, channel: Channel) -> LevelBuffer {
        let (mut frame, before) = (LevelBuffer::new(E::REGISTER), self.levels);
        self.set(self.map.pins.rs, command_level(link, channel).into());
        if self.levels != before {
            frame.push(self.levels);
        }
        frame
    }

    /// Appends one strobe of `nibble`. The data lines change as E rises, and the chip latches them
    /// as E falls.
    fn strobe(&mut self, frame: &mut LevelBuffer, nibble: u8) {
        let Pins { data, enables, .. } = self.map.pins;
        for (bit, pin) in data.into_iter().enumerate() {
            self.set(pin, nibble >> bit & 1 != 0);
        }
        frame.push(self.levels | enables.get(usize::from(self.selected)).unwrap_or(&0));
        frame.push(self.levels);
    }

    /// Strobes as many of `bytes` as one write holds, and returns the rest.
    fn fill<'a>(
        &mut self,
        frame: &mut LevelBuffer,
        mut bytes: &'a [u8],
        padding: usize,
    ) -> &'a [u8] {
        while let Some((byte, rest)) = bytes.split_first() {
            self.strobe(frame, byte >> 4);
            self.strobe(frame, *byte);
            bytes = rest;
            if bytes.is_empty() || padding + 4 > BUFFER - frame.length {
                break;
            }
            (0..padding).for_each(|_| frame.push(self.levels));
        }
        bytes
    }

    async fn show(&mut self, link: impl Link, frame: &LevelBuffer) -> Result<(), Error<E::Error>> {
        let timing = &link.interface().timing;
        let half_cycle = timing.pulse.max(timing.setup).max(timing.cycle.div_ceil(2));
        let bytes = self.bytes_in(half_cycle, 8).unwrap_or(8);
        let frame = frame.bytes.get(..frame.length).unwrap_or_default();
        let shown = E::show(
            &mut self.device,
            &self.map.pins,
            frame,
            bytes,
            &mut self.attempted,
        )
        .await;
        shown.map_err(Error::Bus)
    }
}

impl<Device, E: ReachedBy<Device>> Bus for Expander<Device, E> {
    type Error = Error<E::Error>;
    type Kind = kind::FourBit;

    async fn write(
        &mut self,
        link: impl Link,
        channel: Channel,
        mut bytes: &[u8],
    ) -> Result<(), Self::Error> {
        while !bytes.is_empty() {
            let mut frame = self.begin(link, channel);
            bytes = self.fill(&mut frame, bytes, 0);
            self.show(link, &frame).await?;
        }
        Ok(())
    }

    async fn write_paced(
        &mut self,
        link: impl Link,
        channel: Channel,
        mut bytes: &[u8],
        busy: u32,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        // The byte that raises E again counts towards the wait.
        let padding = self.bytes_in(busy, MAX_PADDING + 1);
        while !bytes.is_empty() {
            let mut frame = self.begin(link, channel);
            bytes = self.fill(&mut frame, bytes, padding.map_or(BUFFER, |bytes| bytes - 1));
            self.show(link, &frame).await?;
            delay.delay_ns(busy).await;
        }
        Ok(())
    }

    fn drain_time(&self, _bytes: usize) -> u32 {
        // The time of a whole write, at the stated clock or at 100 kHz on I2C, whichever is slower.
        let at_known_clock = (self.step / 1024 + 1).saturating_mul(BUFFER as u32 + 4);
        at_known_clock.max(standard_mode_time(BUFFER))
    }

    fn sends_nibbles(&self) -> bool {
        true
    }

    async fn write_nibble(&mut self, link: impl Link, nibble: u8) -> Result<(), Self::Error> {
        let mut frame = self.begin(link, Channel::Command);
        self.strobe(&mut frame, nibble);
        self.show(link, &frame).await
    }

    async fn recover(&mut self, link: impl Link) -> Result<(), Self::Error> {
        let found = E::prepare(&mut self.device, &self.map.pins).await;
        let mut frame = LevelBuffer::new(E::REGISTER);
        // E may be high, and must fall before another line moves. A second E is often R/W.
        let levels = found.map_err(Error::Bus)?.unwrap_or(self.attempted);
        let enables = self
            .map
            .pins
            .enables
            .iter()
            .take(link.interface().selects.len());
        frame.push(enables.fold(levels, |levels, enable| levels & !enable));
        frame.push(self.levels);
        self.show(link, &frame).await?;
        E::drive(&mut self.device, &self.map.pins)
            .await
            .map_err(Error::Bus)
    }

    fn can_select(&self, link: impl Link) -> bool {
        let enables = self.map.pins.enables.iter().take_while(|pin| **pin != 0);
        link.interface().selects.len() <= enables.count()
    }

    fn select(&mut self, controller: u8) {
        self.selected = controller;
    }

    fn has_backlight(&self) -> bool {
        self.map.pins.backlight != 0
    }

    async fn set_backlight(&mut self, link: impl Link, level: u8) -> Result<(), Self::Error> {
        let (mut frame, before) = (LevelBuffer::new(E::REGISTER), self.levels);
        self.set(
            self.map.pins.backlight,
            (level != 0) == self.map.pins.backlight_high,
        );
        if self.levels == before {
            return Ok(());
        }
        frame.push(self.levels);
        self.show(link, &frame).await
    }
}
