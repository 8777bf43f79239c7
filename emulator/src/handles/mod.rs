//! The MCU's side: embedded-hal pins, buses and delays that drive the [wires](crate::wires).

mod delay;
pub(crate) mod hal;
mod pin;

pub use delay::Delay;
pub use hal::Hal;
pub use pin::{Pin, Port, Pwm};

use std::time::Duration;

use crate::{
    BusError, BusKind, Emulator, Fault, Line, LineChange,
    bench::nanos,
    fault::Call,
    wires::{Wires, line::Lines},
};

/// # Pins and buses
///
/// Every handle works both blocking and async, and none ever sleeps. The module starts out wired
/// for its first bus, and moves to another when a handle needs it. Where that is ambiguous, as for
/// three-wire SPI in bytes, say which with [`set_bus`](Self::set_bus). A handle for something that
/// the module lacks gives [`BusError::NotWired`] when used.
impl Emulator {
    /// Wires the module for `bus`, for good.
    ///
    /// # Errors
    ///
    /// [`BusError::NoSuchBus`] if the board does not bring it out.
    pub fn set_bus(&self, bus: BusKind) -> Result<(), BusError> {
        self.lock().fix_bus(bus.into())
    }

    /// The bus that the module is wired for.
    pub fn bus(&self) -> BusKind {
        self.lock().bus.name.into()
    }

    /// A pin on `line`, which rests at its idle level until it is set.
    pub fn pin(&self, line: Line) -> Pin {
        Pin::new(self.with_lines(line.bit()), line)
    }

    /// The data lines as one port: D0 up, or the D4 to D7 of a 4-bit bus.
    pub fn port<const WIDTH: usize>(&self) -> Port<WIDTH> {
        Port::new(self)
    }

    /// A PWM channel on the backlight.
    pub fn backlight_pwm(&self) -> Pwm {
        Pwm::new(self.clone())
    }

    /// A delay that moves the virtual clock on.
    pub fn delay(&self) -> Delay {
        Delay::new(self.clone())
    }

    /// How long each call to a pin or a port takes. At first it is no time, as on the fastest MCU.
    pub fn set_pin_time(&self, time: Duration) {
        self.lock().module.bench.pin_time = nanos(time);
    }

    /// The backlight, from 0 (dark) to 255; `None` until a pin or PWM has set it.
    pub fn backlight(&self) -> Option<u8> {
        self.lock().backlight
    }

    /// Makes something go wrong, along with any other kinds of fault in force.
    pub fn inject(&self, fault: Fault) {
        self.lock().module.bench.faults.add(fault);
    }

    /// Withdraws every fault.
    pub fn clear_faults(&self) {
        self.lock().module.bench.faults = Default::default();
    }

    /// A clone for a handle on `lines`.
    pub(crate) fn with_lines(&self, lines: Lines) -> Self {
        // If the module lacks them, each call to the handle says so.
        let _ = self.lock().connect(lines);
        self.clone()
    }

    /// Counts a call to a peripheral on `lines`, and finds its fate.
    pub(crate) async fn bus_call(&self, lines: Lines, is_async: bool) -> Result<Call, BusError> {
        let call = {
            let mut wires = self.lock();
            wires.connect(lines)?;
            wires.module.bench.counters.bus_calls += 1;
            wires.module.bench.faults.next_call(is_async)
        };
        call.pause().await;
        call.starts().map(|()| call)
    }
}

/// # Waveforms
///
/// With [`advance`](Self::advance), these play a logic analyser's capture into the module, or make
/// one.
impl Emulator {
    /// Sets the level of `line` now.
    ///
    /// # Errors
    ///
    /// [`BusError::NotWired`] if the module lacks the line.
    pub fn set_line(&self, line: Line, high: bool) -> Result<(), BusError> {
        let mut wires = self.lock();
        wires
            .connect(line.bit())
            .map(|()| wires.set_line(line, high))
    }

    /// Gives `line` the level that it had when a capture began, which is no edge.
    ///
    /// # Errors
    ///
    /// [`BusError::NotWired`] if the module lacks the line.
    pub fn preset_line(&self, line: Line, high: bool) -> Result<(), BusError> {
        let mut wires = self.lock();
        wires
            .connect(line.bit())
            .map(|()| wires.preset(line.bit(), if high { !0 } else { 0 }))
    }

    /// Starts a record of every line in use, those of SPI and I2C handles included.
    pub fn record_waveform(&self) {
        let mut wires = self.lock();
        wires.waveform.get_or_insert_default();
        wires.record();
    }

    /// Empties that record, which goes on.
    pub fn take_waveform(&self) -> Vec<LineChange> {
        let waveform = &mut self.lock().waveform;
        waveform
            .as_mut()
            .map(|waveform| std::mem::take(&mut waveform.changes))
            .unwrap_or_default()
    }
}

/// The period of a clock of `hz`, rounded up to a nanosecond for each of its halves at least.
pub(crate) fn period_of(hz: u32) -> u64 {
    1_000_000_000_u64.div_ceil(hz.max(1).into()).max(2)
}

/// Runs `first` edge by edge. Returns whether more of the same may skip the edges, which is far
/// quicker: nobody records them, and they would only repeat times that have just passed.
pub(crate) fn proves_clock(wires: &mut Wires, first: impl FnOnce(&mut Wires)) -> bool {
    let before = wires.module.bench.findings.total;
    first(wires);
    wires.waveform.is_none() && wires.module.bench.findings.total == before
}
