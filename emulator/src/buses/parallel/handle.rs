//! A peripheral that makes the write strobes of an 8080 bus itself.

use std::{cell::RefCell, ops::Range};

use panelkit_hal::bus::Channel;
use panelkit_transports::{DmaPort, DmaPort16};

use crate::{
    BusError, Emulator, Line,
    handles::{passes_timing, period_of},
    wires::{
        Wires,
        line::{FIRST_DATA, Lines},
    },
};

/// The number of words in the deepest FIFO of an imitated HAL.
const DEEPEST_FIFO: usize = 17;

/// The nanoseconds that DMA takes to put a word into a FIFO that has room. The time is too short to
/// hide a missing set-up time.
const FETCH_TIME: u64 = 1;

/// A peripheral that drives WR and `WIDTH` data lines from a buffer. It implements [`DmaPort`], and
/// with sixteen lines also [`DmaPort16`]. [`Emulator::dma`] creates it.
///
/// A write returns as soon as its last word is in the FIFO. The FIFO drains as virtual time passes,
/// also after a failure or a drop. It is as deep as that of the imitated [`Hal`](crate::Hal)'s SPI
/// peripheral, and where that HAL's DMA outlives a dropped future, so does this one.
///
/// The peripheral does not pause before its first strobe or after its last, so the caller must
/// observe the set-up and hold times of the other lines. The emulator checks every strobe.
///
/// ```
/// # use panelkit_emulator::*;
/// # use panelkit_transports::{DmaPort, block_on};
/// # use std::time::Duration;
/// # let module = Emulator::of::<panelkit_boards::Ssd1306_128x64>();
/// # module.advance(Duration::from_millis(100));
/// block_on(module.dma::<8>().write(&[0xAF])).unwrap();
/// assert_eq!(module.register("display").unwrap(), "false");
/// module.advance(Duration::from_micros(1));
/// assert_eq!(module.register("display").unwrap(), "true");
/// ```
#[derive(Clone, Debug)]
pub struct Dma<const WIDTH: usize> {
    emulator: Emulator,
    /// The period of the strobe in nanoseconds, or `None` for the board's shortest.
    period: Option<u64>,
}

/// # Parallel buses by DMA
impl Emulator {
    /// Returns a peripheral for an 8080 bus of `WIDTH` data lines, which must be 8 or 16. Its
    /// strobe is the fastest that the board allows with WR low for half of each period. [`Dma`] has
    /// an example.
    pub fn dma<const WIDTH: usize>(&self) -> Dma<WIDTH> {
        const { assert!(matches!(WIDTH, 8 | 16), "an 8080 bus has 8 or 16 lines") };
        Dma {
            emulator: self.with_lines(Dma::<WIDTH>::LINES),
            period: None,
        }
    }
}

impl<const WIDTH: usize> Dma<WIDTH> {
    const DATA: Lines = ((1 << WIDTH) - 1) << FIRST_DATA;
    const LINES: Lines = Self::DATA | Line::Write.bit();

    /// Makes `hz` strobes a second.
    ///
    /// ```
    /// # use panelkit_emulator::*;
    /// # use panelkit_transports::{DmaPort, block_on};
    /// # let module = Emulator::of::<panelkit_boards::Ssd1306_128x64>();
    /// # module.advance(std::time::Duration::from_millis(100));
    /// // A write cycle of the SSD1306 takes at least 300 ns.
    /// let mut port = module.dma::<8>().with_strobe_hz(4_000_000);
    /// block_on(port.write(&[0x81, 40])).unwrap();
    /// block_on(port.flush()).unwrap();
    /// assert_eq!(module.findings()[0].kind, FindingKind::Timing("cycle"));
    /// ```
    #[must_use]
    pub fn with_strobe_hz(mut self, hz: u32) -> Self {
        self.period = Some(period_of(hz));
        self
    }

    fn strobe(&self, wires: &Wires) -> Strobe {
        Strobe {
            data: Self::DATA,
            period: self.period.unwrap_or(wires.limits.usual_period(0)),
        }
    }

    /// Runs one call that sends `count` words, of which `word` returns each.
    async fn send(&self, count: usize, word: impl Fn(usize) -> u16) -> Result<(), BusError> {
        let emulator = &self.emulator;
        let mut call = emulator.bus_call(Self::LINES, true).await?;
        let (strobe, overrun) = {
            let wires = &*emulator.lock();
            (self.strobe(wires), wires.mcu.hal.spi_overrun())
        };
        // However the call ends, the peripheral goes on to send what is in its FIFO.
        let fifo = scopeguard::guard(RefCell::new(Vec::new()), |fifo| {
            let mcu = &mut emulator.lock().mcu;
            for word in fifo.into_inner() {
                mcu.later(strobe.period, move |wires| strobe.send(wires, word));
            }
        });
        let fetch = |part: Range<usize>| {
            let (wires, fifo) = (&mut *emulator.lock(), &mut *fifo.borrow_mut());
            wires.finish_backlog();
            let (before, depth) = (fifo.len(), overrun.min(DEEPEST_FIFO));
            fifo.extend(part.map(&word));
            let filled = fifo.len().min(depth) - before;
            wires.module.bench.advance(FETCH_TIME * filled as u64);
            let excess = fifo.len().saturating_sub(depth);
            strobe.send_all(wires, fifo.drain(..excess).as_slice());
        };
        let abandon = |fetched| {
            if overrun > DEEPEST_FIFO {
                fifo.borrow_mut().extend((fetched..count).map(&word));
            }
        };
        call.transfer(count, fetch, abandon).await?;
        call.ends()
    }
}

impl<const WIDTH: usize> DmaPort for Dma<WIDTH> {
    type Error = BusError;

    async fn write(&mut self, bytes: &[u8]) -> Result<(), BusError> {
        self.send(bytes.len(), |at| bytes[at].into()).await
    }

    async fn flush(&mut self) -> Result<(), BusError> {
        let call = self.emulator.bus_call(Self::LINES, true).await?;
        self.emulator.lock().finish_backlog();
        call.ends()
    }
}

impl DmaPort16 for Dma<16> {
    async fn write_words(&mut self, bytes: &[u8]) -> Result<(), BusError> {
        let (pairs, _) = bytes.as_chunks();
        self.send(pairs.len(), |at| u16::from_be_bytes(pairs[at]))
            .await
    }
}

/// Converts words to edges.
#[derive(Clone, Copy)]
struct Strobe {
    data: Lines,
    /// The period in nanoseconds.
    period: u64,
}

impl Strobe {
    /// Sends `word` as soon as the previous strobe's period is over, and returns as WR rises.
    fn send(self, wires: &mut Wires, word: u16) {
        if let Some(fell) = wires.edge(Line::Write, false) {
            let bench = &mut wires.module.bench;
            bench.advance(self.period.saturating_sub(bench.now - fell));
        }
        wires.drive(self.data);
        wires.set_group(self.data, Lines::from(word) << FIRST_DATA);
        wires.set_line(Line::Write, false);
        wires.module.bench.advance(self.period / 2);
        wires.set_line(Line::Write, true);
    }

    /// Sends `words`. Once two strobes have shown that the timing is right, a run of pixels skips
    /// its edges.
    fn send_all(self, wires: &mut Wires, mut words: &[u16]) {
        if let [first, second, middle @ .., _] = words {
            words = &words[2..];
            let start = |wires: &mut Wires| {
                self.send(wires, *first);
                self.send(wires, *second);
            };
            if passes_timing(wires, start) && takes_pixels(wires) {
                self.send_whole(wires, middle);
                words = &words[middle.len()..];
            }
        }
        words.iter().for_each(|word| self.send(wires, *word));
    }

    /// Delivers `pixels` without edges, and returns when the next strobe is due.
    fn send_whole(self, wires: &mut Wires, pixels: &[u16]) {
        let bytes: Vec<u8> = match wires.bus.name.data_lines() {
            16 => pixels.iter().flat_map(|word| word.to_be_bytes()).collect(),
            _ => pixels.iter().map(|word| *word as u8).collect(),
        };
        let time = self.period.saturating_mul(pixels.len() as u64);
        let pace = time / bytes.len().max(1) as u64;
        let module = &mut wires.module;
        module.write(wires.select.controllers, Channel::Data, &bytes, pace);
        let rounding = time - pace * bytes.len() as u64;
        module.bench.advance(rounding + self.period.div_ceil(2));
    }
}

/// Returns whether the selected controllers take whole words as pixels.
fn takes_pixels(wires: &Wires) -> bool {
    wires.is_selected()
        && wires.channel() == Channel::Data
        && !wires.module.awaits_parameter(wires.select.controllers)
        && !wires.module.board.chip.model.shows_text()
}
