//! How an SPI peripheral turns words into edges.

use crate::{Line, handles::passes_timing, wires::Wires};

/// How many bits of a word are sent before a drop aborts the word or deselects the chip. Any
/// partial word would do.
const BITS_BEFORE_ABORT: u32 = 3;

/// A word of a transfer.
pub(super) trait Bits: Copy + Default + Send + 'static {
    const COUNT: u32;
    fn widen(self) -> u16;
    fn narrow(bits: u16) -> Self;
    fn as_bytes(words: &[Self]) -> Option<&[u8]>;
}

impl Bits for u8 {
    const COUNT: u32 = 8;

    fn widen(self) -> u16 {
        self.into()
    }

    fn narrow(bits: u16) -> Self {
        bits as u8
    }

    fn as_bytes(words: &[u8]) -> Option<&[u8]> {
        Some(words)
    }
}

impl Bits for u16 {
    const COUNT: u32 = 9;

    fn widen(self) -> u16 {
        self & 0x1FF
    }

    fn narrow(bits: u16) -> Self {
        bits
    }

    fn as_bytes(_: &[u16]) -> Option<&[u8]> {
        None
    }
}

/// Converts words to edges. Times are in nanoseconds.
#[derive(Clone, Copy)]
pub(super) struct Clock {
    pub(super) period: u64,
    pub(super) idle: bool,
    pub(super) leading_takes: bool,
    pub(super) lsb_first: bool,
    /// The pause before the first edge. `trail` is the pause after the last edge.
    pub(super) lead: u64,
    pub(super) trail: u64,
}

impl Clock {
    /// Reorders a word so that the bit that is sent first is highest. The conversion is its own
    /// inverse.
    fn order<W: Bits>(self, bits: u16) -> u16 {
        if self.lsb_first {
            bits.reverse_bits() >> (16 - W::COUNT)
        } else {
            bits
        }
    }

    pub(super) fn exchange<W: Bits>(self, wires: &mut Wires, word: W, listens: bool) -> W {
        self.exchange_bits(wires, word, W::COUNT, listens)
    }

    /// Exchanges the first `count` bits of `word`.
    fn exchange_bits<W: Bits>(self, wires: &mut Wires, word: W, count: u32, listens: bool) -> W {
        let (sent, mut received) = (self.order::<W>(word.widen()), 0);
        for bit in (W::COUNT - count..W::COUNT).rev() {
            if !self.leading_takes {
                wires.set_line(Line::Sck, !self.idle);
            }
            wires.set_line(Line::Mosi, sent >> bit & 1 == 1);
            wires.module.bench.advance(self.period / 2);
            if listens {
                received |= u16::from(wires.sample(Line::Miso.bit()) != 0) << bit;
            }
            wires.set_line(Line::Sck, self.idle != self.leading_takes);
            wires.module.bench.advance(self.period - self.period / 2);
            if self.leading_takes {
                wires.set_line(Line::Sck, self.idle);
            }
        }
        W::narrow(self.order::<W>(received))
    }

    pub(super) fn send<W: Bits>(self, wires: &mut Wires, mut words: &[W]) {
        if let [first, middle @ .., _] = words {
            words = &words[1..];
            let takes_on_rise = self.idle != self.leading_takes;
            if passes_timing(wires, |wires| _ = self.exchange(wires, *first, false))
                && takes_on_rise == wires.takes_on_rise()
                && wires.is_selected()
                && !wires.serial_reads()
            {
                self.send_whole(wires, middle);
                words = &words[middle.len()..];
            }
        }
        for word in words {
            self.exchange(wires, *word, false);
        }
    }

    /// Does what the HAL does with the `rest` of a write whose future was dropped.
    pub(super) fn abandon<W: Bits>(self, wires: &mut Wires, rest: &[W]) {
        let overrun = wires.mcu.hal.spi_overrun();
        let mut words = rest.iter().copied();
        if (overrun == 0 || wires.mcu.deselects_on_drop)
            && let Some(word) = words.next()
        {
            self.exchange_bits(wires, word, BITS_BEFORE_ABORT, false);
        }
        for word in words.take(overrun) {
            let send = move |wires: &mut Wires| _ = self.exchange(wires, word, false);
            wires.mcu.later(self.period * u64::from(W::COUNT), send);
        }
    }

    fn send_whole<W: Bits>(self, wires: &mut Wires, words: &[W]) {
        let pace = self.period * u64::from(W::COUNT);
        if let Some(bytes) = W::as_bytes(words).filter(|_| !self.lsb_first) {
            return wires.shift_in_bytes(bytes, pace);
        }
        for word in words {
            wires.module.bench.advance(pace);
            wires.shift_in(self.order::<W>(word.widen()), W::COUNT);
        }
    }
}
