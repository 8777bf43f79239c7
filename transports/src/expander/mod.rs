//! A character module's four-bit bus behind a port expander.

use core::fmt::Debug;

use embedded_hal_async::{delay::DelayNs, i2c::I2c, spi::SpiDevice};
use panelkit_hal::bus::{
    Bus, Channel, Link,
    backpack::{Backpack, Hc595, Mcp23008, Pcf8574, Pins},
    kind,
};

use crate::{Error, i2c::standard_mode_time, lines::command_level};

/// One write: a register, the command line's set-up, and a row of twenty characters.
const BUFFER: usize = 82;
/// The most idle levels after a character; a longer wait is cheaper on the delay.
const MAX_PADDING: usize = 6;

/// A backpack: a PCF8574 or MCP23008 on an `I2c`, or a 74HC595 on an `SpiDevice`.
///
/// On I2C a row of text is one write, at four bytes a character, since the bus itself is slower
/// than the chip. That relies on the clock: see [`with_clock_hz`](Self::with_clock_hz).
///
/// ```
/// # use embedded_hal_async::i2c::I2c;
/// # use panelkit_hal::bus::backpack::{Backpack, Pcf8574};
/// # use panelkit_transports::Expander;
/// fn wire<I: I2c>(i2c: I, map: Backpack<Pcf8574>) -> Expander<I, Pcf8574> {
///     Expander::new(i2c, map.with_address(0x3F)).with_clock_hz(400_000)
/// }
/// ```
#[derive(Debug)]
pub struct Expander<Device, E> {
    device: Device,
    map: Backpack<E>,
    /// The least time from one change of the outputs to the next, in nanoseconds.
    step: u32,
    /// The outputs between transfers.
    levels: u8,
    /// Those last sent to an expander that cannot be read back.
    attempted: u8,
    selected: u8,
}

/// An expander that `Device` can reach.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` backpack cannot be reached through `{Device}`",
    note = "the PCF8574 and MCP23008 need an async `I2c`, and the 74HC595 an async `SpiDevice`"
)]
pub trait ReachedBy<Device>: sealed::Outputs<Device> {}

impl<E: sealed::Outputs<Device>, Device> ReachedBy<Device> for E {}

mod sealed {
    use super::{Debug, Pins};

    pub trait Outputs<Device> {
        type Error: Debug;
        /// The clock to assume.
        const CLOCK_HZ: u32;
        /// The clocks of one byte.
        const CLOCKS: u32;
        /// What comes before the levels in a write.
        const REGISTER: u8 = 0;

        /// Readies the expander, and tells its outputs if it can.
        async fn prepare(device: &mut Device, pins: &Pins) -> Result<Option<u8>, Self::Error>;

        /// Shows all but the first of `frame` in turn, each for at least `bytes` of the bus.
        async fn show(
            device: &mut Device,
            pins: &Pins,
            frame: &[u8],
            bytes: usize,
            attempted: &mut u8,
        ) -> Result<(), Self::Error>;

        /// Lets the levels that were shown reach the pins.
        async fn drive(_: &mut Device, _: &Pins) -> Result<(), Self::Error> {
            Ok(())
        }
    }
}

impl<Device: I2c> sealed::Outputs<Device> for Pcf8574 {
    type Error = Device::Error;
    const CLOCK_HZ: u32 = 100_000;
    const CLOCKS: u32 = 9;

    async fn prepare(device: &mut Device, pins: &Pins) -> Result<Option<u8>, Device::Error> {
        let mut levels = [0];
        device.read(pins.address, &mut levels).await?;
        Ok(Some(levels[0]))
    }

    async fn show(
        device: &mut Device,
        pins: &Pins,
        frame: &[u8],
        _: usize,
        _: &mut u8,
    ) -> Result<(), Device::Error> {
        device
            .write(pins.address, frame.get(1..).unwrap_or_default())
            .await
    }
}

/// Registers of the MCP23008, and the bit that keeps its register pointer still.
const IODIR: u8 = 0x00;
const IOCON: u8 = 0x05;
const OLAT: u8 = 0x0A;
const SEQOP: u8 = 0x20;

impl<Device: I2c> sealed::Outputs<Device> for Mcp23008 {
    type Error = Device::Error;
    const CLOCK_HZ: u32 = 400_000;
    const CLOCKS: u32 = 9;
    const REGISTER: u8 = OLAT;

    async fn prepare(device: &mut Device, pins: &Pins) -> Result<Option<u8>, Device::Error> {
        // A write that was dropped may still be open, and would take the next one as levels. A read
        // begins with a START of its own.
        device.read(pins.address, &mut [0]).await?;
        // Variables, so that the bytes are in RAM.
        let mut bytes = [IOCON, SEQOP];
        device.write(pins.address, &bytes).await?;
        bytes[0] = OLAT;
        let (register, levels) = bytes.split_at_mut(1);
        device.write_read(pins.address, register, levels).await?;
        Ok(Some(bytes[1]))
    }

    async fn show(
        device: &mut Device,
        pins: &Pins,
        frame: &[u8],
        _: usize,
        _: &mut u8,
    ) -> Result<(), Device::Error> {
        device.write(pins.address, frame).await
    }

    async fn drive(device: &mut Device, pins: &Pins) -> Result<(), Device::Error> {
        let all_outputs = [IODIR, 0];
        device.write(pins.address, &all_outputs).await
    }
}

impl<Device: SpiDevice> sealed::Outputs<Device> for Hc595 {
    type Error = Device::Error;
    const CLOCK_HZ: u32 = 8_000_000;
    const CLOCKS: u32 = 8;

    async fn prepare(_: &mut Device, _: &Pins) -> Result<Option<u8>, Device::Error> {
        Ok(None)
    }

    async fn show(
        device: &mut Device,
        _: &Pins,
        frame: &[u8],
        bytes: usize,
        attempted: &mut u8,
    ) -> Result<(), Device::Error> {
        for levels in frame.iter().skip(1) {
            // The end of a transaction latches its last byte, so copies only take time.
            *attempted = *levels;
            let copies = [*levels; 8];
            device.write(copies.get(..bytes).unwrap_or(&copies)).await?;
        }
        Ok(())
    }
}

/// The levels of one write, after its register.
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
    /// A transport on `device`, for a backpack wired as `map` says. The backlight starts lit.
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

    /// Tells the bus's clock, so that the chip gets its time at any speed. The default is 100 kHz
    /// for the PCF8574, 400 kHz for the MCP23008 and 8 MHz for the 74HC595. A slower bus is safe.
    #[must_use]
    pub fn with_clock_hz(mut self, hz: u32) -> Self {
        let period = 1_000_000_000_u32.checked_div(hz).unwrap_or(0);
        self.step = period.saturating_mul(E::CLOCKS);
        self
    }

    /// Gives back the device.
    pub fn release(self) -> Device {
        self.device
    }

    fn set(&mut self, pins: u8, high: bool) {
        self.levels = self.levels & !pins | if high { pins } else { 0 };
    }

    /// How many bytes of the bus last `nanoseconds`, up to `most`.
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

    /// The data lines change as E rises, and the chip takes them as it falls.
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
        // A whole write, at the known clock or at I2C's usual one, whichever is slower.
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
