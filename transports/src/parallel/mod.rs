//! The 8080 and 6800 buses over GPIO, and in `dma` the 8080 buses on a peripheral.

mod aliases;
mod dma;
mod dma_port;
mod protocol;

pub use aliases::{Parallel4, Parallel16, Parallel6800, Parallel8080};
pub use dma::{Dma16, Dma8080, ParallelDma};
pub use dma_port::{DmaPort, DmaPort16};

use core::marker::PhantomData;

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use panelkit_hal::bus::{Bus, Channel, Link, ReadBus};

use self::protocol::{Enabled, Protocol, read_cycle, write_cycle};
use crate::{
    Error,
    lines::Lines,
    port::{Access, IoPort, OutputPort, ReadWrite, WriteOnly},
};

/// A parallel bus of kind `K` over GPIO. Name it as [`Parallel8080`], [`Parallel6800`],
/// [`Parallel16`] or [`Parallel4`].
///
/// The control pins share one type, as most HALs' erased pins do. `Delay` blocks, since a strobe is
/// far shorter than a timer's tick; a transfer never yields.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # let module = Emulator::of::<Lcd1602>();
/// # let [rs, e] = [Line::Command, Line::Enable(0)].map(|line| module.pin(line));
/// use panelkit_transports::Parallel4;
///
/// let bus = Parallel4::new(module.port::<4>(), rs, e, [], module.delay());
/// let mut display = Lcd1602::new(bus, module.delay()).init().await.unwrap();
/// display.write_str("Hello").await.unwrap();
/// assert_eq!(module.glass().text()[0].trim(), "Hello");
/// # });
/// ```
#[derive(Debug)]
pub struct Parallel<K, Port, Pin, Delay, const SELECTS: usize, A, const STROBES: usize> {
    port: Port,
    strobes: [Pin; STROBES],
    /// RD or R/W.
    read: Option<Pin>,
    lines: Lines<Pin, Delay, SELECTS>,
    kind: PhantomData<(K, A)>,
}

/// The parts that [`Parallel::release`] returns.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*;
/// # let module = oled();
/// # let [dc, wr, cs] = [Line::Command, Line::Write, Line::Select(0)].map(|line| module.pin(line));
/// let bus = panelkit_transports::Parallel8080::new(module.port::<8>(), dc, wr, [cs], module.delay());
/// let parts = bus.release();
/// assert!(parts.read.is_none());
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct ParallelParts<Port, Pin, Delay, const SELECTS: usize, const STROBES: usize> {
    /// The data lines.
    pub port: Port,
    /// The command line.
    pub dc: Pin,
    /// WR, or each E.
    pub strobes: [Pin; STROBES],
    /// RD or R/W, if it was given.
    pub read: Option<Pin>,
    /// The select lines.
    pub selects: [Pin; SELECTS],
    /// The delay.
    pub delay: Delay,
}

impl<K: Protocol, Port: OutputPort, Pin: OutputPin, Delay: DelayNs, const SELECTS: usize>
    Parallel<K, Port, Pin, Delay, SELECTS, WriteOnly, 1>
{
    /// Creates a write-only bus, with RD tied high or R/W tied low. `strobe` is WR or E.
    ///
    /// `selects` are the board's select lines in order, or `[]` if there is one controller and its
    /// select line is tied active.
    pub fn new(port: Port, dc: Pin, strobe: Pin, selects: [Pin; SELECTS], delay: Delay) -> Self {
        Self::assemble(port, [strobe], None, Lines::new(dc, selects, delay))
    }
}

impl<K: Enabled, Port: OutputPort, Pin: OutputPin, Delay: DelayNs, const ENABLES: usize>
    Parallel<K, Port, Pin, Delay, 0, WriteOnly, ENABLES>
{
    /// Creates a write-only bus to a module that has an E for each controller instead of select
    /// lines.
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*; block_on(async {
    /// # let module = Emulator::of::<Lcd4004>();
    /// # let lines = [Line::Command, Line::Enable(0), Line::Enable(1)];
    /// # let [rs, e1, e2] = lines.map(|line| module.pin(line));
    /// use panelkit_boards::Lcd4004;
    /// use panelkit_transports::Parallel4;
    ///
    /// let bus = Parallel4::with_enables(module.port::<4>(), rs, [e1, e2], module.delay());
    /// let mut display = Lcd4004::new(bus, module.delay()).init().await.unwrap();
    /// display.write_str("\n\n\nHello").await.unwrap();
    /// assert_eq!(module.glass().text()[3].trim(), "Hello");
    /// # });
    /// ```
    pub fn with_enables(port: Port, dc: Pin, enables: [Pin; ENABLES], delay: Delay) -> Self {
        Self::assemble(port, enables, None, Lines::new(dc, [], delay))
    }
}

impl<
    K: Protocol,
    Port: IoPort,
    Pin: OutputPin,
    Delay: DelayNs,
    const SELECTS: usize,
    const STROBES: usize,
> Parallel<K, Port, Pin, Delay, SELECTS, WriteOnly, STROBES>
{
    /// Adds reads, with `read` on RD or R/W.
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*;
    /// # let module = oled();
    /// # let lines = [Line::Command, Line::Write, Line::Read, Line::Select(0)];
    /// # let [dc, wr, rd, cs] = lines.map(|line| module.pin(line));
    /// use panelkit_transports::Parallel8080;
    ///
    /// let bus = Parallel8080::new(module.port::<8>(), dc, wr, [cs], module.delay());
    /// assert!(!bus.can_read());
    /// assert!(bus.with_read(rd).can_read());
    /// ```
    pub fn with_read(
        self,
        read: Pin,
    ) -> Parallel<K, Port, Pin, Delay, SELECTS, ReadWrite, STROBES> {
        Parallel::assemble(self.port, self.strobes, Some(read), self.lines)
    }
}

impl<K, Port, Pin, Delay, const SELECTS: usize, A, const STROBES: usize>
    Parallel<K, Port, Pin, Delay, SELECTS, A, STROBES>
where
    K: Protocol,
    Port: OutputPort,
    Pin: OutputPin,
    Delay: DelayNs,
    A: Access<Port>,
{
    /// Returns the pins and the delay.
    pub fn release(self) -> ParallelParts<Port, Pin, Delay, SELECTS, STROBES> {
        ParallelParts {
            port: self.port,
            dc: self.lines.dc,
            strobes: self.strobes,
            read: self.read,
            selects: self.lines.selects,
            delay: self.lines.delay,
        }
    }

    fn assemble(
        port: Port,
        strobes: [Pin; STROBES],
        read: Option<Pin>,
        lines: Lines<Pin, Delay, SELECTS>,
    ) -> Self {
        const {
            assert!(
                Port::WIDTH == K::WIDTH,
                "the port is not as wide as this bus"
            )
        };
        Self {
            port,
            strobes,
            read,
            lines,
            kind: PhantomData,
        }
    }

    /// Drives WR, or the selected controller's E.
    #[inline(always)]
    fn strobe(&mut self, active: bool) -> Result<(), Pin::Error> {
        let index = if STROBES == 1 {
            0
        } else {
            self.lines.selected.into()
        };
        let strobe = self.strobes.get_mut(index);
        strobe.map_or(Ok(()), |pin| pin.set_state((active == K::ENABLE).into()))
    }

    /// Drives RD or R/W to the level for reading if `active`, and to the idle level otherwise.
    fn read_line(&mut self, active: bool) -> Result<(), Pin::Error> {
        let line = self.read.as_mut();
        line.map_or(Ok(()), |pin| pin.set_state((active == K::ENABLE).into()))
    }

    fn read_strobe(&mut self, active: bool) -> Result<(), Pin::Error> {
        if K::ENABLE {
            self.strobe(active)
        } else {
            self.read_line(active)
        }
    }

    #[inline(always)]
    fn send(
        &mut self,
        link: impl Link,
        channel: Channel,
        words: impl Iterator<Item = u16>,
    ) -> Result<(), Error<Port::Error, Pin::Error>> {
        let cycle = write_cycle(&link.interface().timing);
        self.lines.open(link, channel).map_err(Error::Pin)?;
        let mut last = None;
        for word in words {
            // Runs of one value are common, and setting pins one by one is slow.
            if last.replace(word) != Some(word) {
                self.port.write(word).map_err(Error::Bus)?;
            }
            self.strobe(true).map_err(Error::Pin)?;
            self.lines.wait(cycle.before);
            self.strobe(false).map_err(Error::Pin)?;
            self.lines.wait(cycle.after);
        }
        self.lines.close(link, cycle.after).map_err(Error::Pin)
    }

    /// Ends a transfer whose last strobe ended `elapsed` nanoseconds ago, and leaves the lines
    /// ready for a write.
    fn stand_down(
        &mut self,
        link: impl Link,
        elapsed: u32,
    ) -> Result<(), Error<Port::Error, Pin::Error>> {
        self.lines.close(link, elapsed).map_err(Error::Pin)?;
        self.read_line(false).map_err(Error::Pin)?;
        A::listen(&mut self.port, false).map_err(Error::Bus)
    }
}

impl<K, Port, Pin, Delay, const SELECTS: usize, A, const STROBES: usize> Bus
    for Parallel<K, Port, Pin, Delay, SELECTS, A, STROBES>
where
    K: Protocol,
    Port: OutputPort,
    Pin: OutputPin,
    Delay: DelayNs,
    A: Access<Port>,
{
    type Error = Error<Port::Error, Pin::Error>;
    type Kind = K;

    /// Returns 0: a transfer over plain pins never yields, so it cannot be dropped halfway.
    fn drain_time(&self, _bytes: usize) -> u32 {
        0
    }

    async fn write(
        &mut self,
        link: impl Link,
        channel: Channel,
        bytes: &[u8],
    ) -> Result<(), Self::Error> {
        if self.sends_nibbles() {
            let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0x0F]);
            return self.send(link, channel, nibbles.map(u16::from));
        }
        self.send(link, channel, bytes.iter().map(|byte| (*byte).into()))
    }

    fn sends_nibbles(&self) -> bool {
        K::WIDTH == 4
    }

    async fn write_nibble(&mut self, link: impl Link, nibble: u8) -> Result<(), Self::Error> {
        if !self.sends_nibbles() {
            return Ok(());
        }
        self.send(
            link,
            Channel::Command,
            [u16::from(nibble & 0x0F)].into_iter(),
        )
    }

    async fn write_pixels(&mut self, link: impl Link, bytes: &[u8]) -> Result<(), Self::Error> {
        let words = bytes.chunks(K::WIDTH.div_ceil(8));
        let join = |word: &[u8]| word.iter().fold(0, |high, low| high << 8 | u16::from(*low));
        self.send(link, Channel::Data, words.map(join))
    }

    async fn recover(&mut self, link: impl Link) -> Result<(), Self::Error> {
        let timing = &link.interface().timing;
        let (write, read) = (write_cycle(timing), read_cycle(timing));
        let after = write.after.max(read.after);
        // A strobe that a failed pin left active still gets a whole cycle.
        self.lines.wait(write.before.max(read.before));
        let idle = if K::ENABLE { 0 } else { u16::MAX };
        self.strobes.write(idle).map_err(Error::Pin)?;
        self.read_strobe(false).map_err(Error::Pin)?;
        self.lines.wait(after);
        self.stand_down(link, after)
    }

    fn can_read(&self) -> bool {
        A::READS
    }

    async fn read(
        &mut self,
        link: impl Link,
        channel: Channel,
        bytes: &mut [u8],
    ) -> Result<(), Self::Error> {
        if !A::READS {
            return Ok(());
        }
        let cycle = read_cycle(&link.interface().timing);
        A::listen(&mut self.port, true).map_err(Error::Bus)?;
        if K::ENABLE {
            self.read_line(true).map_err(Error::Pin)?;
        }
        self.lines.open(link, channel).map_err(Error::Pin)?;
        for byte in bytes {
            for _ in 0..8_usize.div_ceil(K::WIDTH) {
                self.read_strobe(true).map_err(Error::Pin)?;
                self.lines.wait(cycle.before);
                let levels = A::sample(&mut self.port).map_err(Error::Bus)? as u8;
                *byte = byte.unbounded_shl(K::WIDTH as u32) | levels;
                self.read_strobe(false).map_err(Error::Pin)?;
                self.lines.wait(cycle.after);
            }
        }
        self.stand_down(link, cycle.after)
    }

    fn can_query(&self) -> bool {
        A::READS
    }

    async fn query(
        &mut self,
        link: impl Link,
        opcode: u8,
        _dummy_clocks: u8,
        bytes: &mut [u8],
    ) -> Result<(), Self::Error> {
        self.write(link, Channel::Command, &[opcode]).await?;
        self.read(link, Channel::Data, &mut [0]).await?;
        self.read(link, Channel::Data, bytes).await
    }

    fn can_select(&self, link: impl Link) -> bool {
        match STROBES {
            1 => Lines::<Pin, Delay, SELECTS>::can_select(link),
            _ => link.interface().selects.len() <= STROBES,
        }
    }

    fn select(&mut self, controller: u8) {
        self.lines.selected = controller;
    }
}

impl<
    K: Protocol,
    Port: IoPort,
    Pin: OutputPin,
    Delay: DelayNs,
    const SELECTS: usize,
    const STROBES: usize,
> ReadBus for Parallel<K, Port, Pin, Delay, SELECTS, ReadWrite, STROBES>
{
}
