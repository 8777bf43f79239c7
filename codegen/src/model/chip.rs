//! A display controller.

use std::{sync::Arc, time::Duration};

use indexmap::IndexMap;

use super::{
    About, Bus, BusName, BySupply, Command, Look, MemoryModel, Pixels, Register, ResetTiming, Role,
    ScanRule, State, Voltage, Volts,
};

/// A display controller, with everything that it inherits.
#[derive(Clone, Debug)]
pub struct Chip {
    pub about: About,
    pub parent: Option<Arc<Chip>>,
    pub model: MemoryModel,
    pub segments: u16,
    pub commons: u16,
    pub supply: Volts,
    pub ram: Ram,
    pub rom: Option<Arc<super::Rom>>,
    pub scan: Vec<ScanRule>,
    pub commands: Vec<Command>,
    pub parameters_are_data: bool,
    /// The bias of a chip that has no command for it.
    pub fixed_bias: Option<String>,
    /// Those that fields write and those declared on their own.
    pub registers: Vec<Register>,
    pub status: Vec<StatusBit>,
    pub reset: Reset,
    pub power_up: PowerUp,
    pub settings: State,
    pub effects: Vec<Effect>,
    pub blank: Vec<Blank>,
    pub oscillator: Option<Oscillator>,
    /// How often the host scans a raster chip.
    pub frame_rate_hz: Option<u32>,
    /// The preferred one first.
    pub buses: Vec<Bus>,
    pub voltage: Option<Voltage>,
    pub sequences: IndexMap<String, Vec<Step>>,
    pub look: Look,
}

impl Chip {
    pub fn command(&self, name: &str) -> Option<&Command> {
        self.commands.iter().find(|command| command.name == name)
    }

    pub fn register(&self, name: &str) -> Option<&Register> {
        self.registers.iter().find(|register| register.name == name)
    }

    /// The first register that plays `role`.
    pub fn register_for(&self, role: Role) -> Option<&Register> {
        self.registers.iter().find(|register| register.plays(role))
    }

    /// The first command with the action `role`.
    pub fn action(&self, role: Role) -> Option<&Command> {
        self.commands
            .iter()
            .find(|command| command.action == Some(role))
    }

    pub fn bus(&self, name: BusName) -> Option<&Bus> {
        self.buses.iter().find(|bus| bus.name == name)
    }

    /// How long a driver waits after `command`.
    pub fn wait_after(&self, command: &Command) -> Duration {
        self.at_slowest(command.time).max(command.settle)
    }

    /// How long something that typically takes `time` may take on the slowest part.
    pub fn at_slowest(&self, time: Duration) -> Duration {
        self.oscillator
            .map_or(time, |o| time * o.typical_hz / o.slowest_hz)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Ram {
    pub columns: u16,
    pub lines: u16,
    pub first_column: u16,
    pub icons: Option<Icons>,
    pub at_end: AtEnd,
    /// Whether `MirrorX` acts only on later data, and whether `MirrorY` does.
    pub mirror_on_write: bool,
    pub mirror_y_on_write: bool,
    /// How RAM packs pixels, if the memory model leaves that to the description.
    pub pixels: Option<Pixels>,
    pub dummy_reads: u8,
    pub dummy_after_write: bool,
    pub write_time: Duration,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Icons {
    pub page: u8,
    pub when: State,
    pub inverts: bool,
}

/// What the pointer does after the last column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtEnd {
    Stop,
    Hold,
    Wrap,
    NextPage,
    NextPageWithIcons,
}

#[derive(Clone, Debug, PartialEq)]
pub struct StatusBit {
    pub name: String,
    pub doc: String,
    /// The lowest bit.
    pub bit: u8,
    pub width: u8,
    pub shows: Shows,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shows {
    State(State),
    Busy,
    Resetting,
    Pointer,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Reset {
    pub pin: bool,
    /// As written; [`Chip::reset_state`] has every register.
    pub hardware: State,
    pub software: State,
    pub timing: BySupply<ResetTiming>,
}

/// The times that a module needs once, after it gets its supply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PowerUp {
    /// From power-up to the first command.
    pub first_command: Duration,
    /// The same, where the module has to reset the chip by itself.
    pub without_reset: Duration,
    /// From the first switch-on to the next display data.
    pub after_switch_on: Duration,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Effect {
    pub when: State,
    pub sets: State,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Blank {
    pub when: State,
    pub cause: BlankCause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlankCause {
    PowerSave,
    Oscillator,
    Supply,
    NoCommons,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Oscillator {
    pub typical_hz: u32,
    pub slowest_hz: u32,
}

/// One step of a sequence.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// A command, and the registers that the step gives a value itself.
    Send(String, State),
    Wait(Duration),
    Reset,
    Run(String),
}
