//! A controller's registers, with quick access by role.

use std::sync::Arc;

use fastrand::Rng;
use panelkit_codegen::model::{Board, Chip, Command, Controller, Flip, Kind, Role, State, Value};

pub(crate) struct Registers {
    chip: Arc<Chip>,
    /// The value of every register, in the chip's order, so that an index identifies a register.
    pub(crate) state: State,
    /// For each role, the indices of the registers that have the role.
    players: Vec<Vec<usize>>,
    flips: Vec<Flipper>,
}

/// A register bit that inverts a flag role while the bit differs from its value after the board's
/// start-up. That value is the baseline because a board describes its glass as it looks after
/// start-up.
struct Flipper {
    flip: Flip,
    /// The index of the register. `started` is its value after start-up.
    position: usize,
    started: u32,
}

impl Registers {
    pub(crate) fn new(board: &Board, wiring: &Controller) -> Self {
        let chip = wiring.chip.clone();
        let mut flips = Vec::new();
        for (position, register) in chip.registers.iter().enumerate() {
            let fields = chip.commands.iter().flat_map(|command| &command.fields);
            for field in fields.filter(|field| field.register == register.name) {
                flips.extend(field.flips.iter().map(|flip| Flipper {
                    flip: Flip {
                        bit: flip.bit + field.shift,
                        ..*flip
                    },
                    position,
                    started: board.started(wiring, &register.name).unwrap_or(0),
                }));
            }
        }
        let roles = Role::ALL;
        let mut players = vec![Vec::new(); roles.len()];
        for (position, register) in chip.registers.iter().enumerate() {
            for role in roles.iter().filter(|role| register.plays(**role)) {
                players[*role as usize].push(position);
            }
        }
        Self {
            state: chip.reset_state(),
            players,
            flips,
            chip,
        }
    }

    fn at(&self, position: usize) -> u32 {
        match self.state.0[position] {
            Value::Number(number) => number,
            Value::Bytes(_) => 0,
        }
    }

    /// Returns the value of the register that has the numeric `role`.
    pub(crate) fn number(&self, role: Role) -> Option<u32> {
        Some(self.at(*self.players[role as usize].first()?))
    }

    /// Sets the register that has the numeric `role`, if there is one.
    pub(crate) fn set(&mut self, role: Role, value: u32) {
        if let Some(position) = self.players[role as usize].first() {
            self.state.0[*position] = Value::Number(value);
        }
    }

    /// Whether any register has `role`.
    pub(crate) fn has(&self, role: Role) -> bool {
        !self.players[role as usize].is_empty()
    }

    /// Whether any register turns the flag `role` on.
    pub(crate) fn is(&self, role: Role) -> bool {
        let is_on = (self.players[role as usize].iter())
            .any(|at| self.chip.registers[*at].turns_on(role, self.at(*at)));
        let is_flipped = self.flips.iter().any(|flipper| {
            let differences = self.at(flipper.position) ^ flipper.started;
            flipper.flip.role == role && differences.unbounded_shr(flipper.flip.bit) & 1 == 1
        });
        is_on != is_flipped
    }

    /// Whether a field of `command` writes the register that has the numeric `role`.
    pub(crate) fn written_by(&self, command: &Command, role: Role) -> bool {
        self.players[role as usize].first().is_some_and(|at| {
            let name = &self.chip.registers[*at].name;
            command.fields.iter().any(|field| field.register == *name)
        })
    }

    /// Returns each register's name and value as text.
    pub(crate) fn show(&self) -> Vec<(String, String)> {
        let pairs = self.chip.registers.iter().zip(self.state.0.values());
        pairs
            .map(|(register, value)| (register.name.clone(), register.kind.show(value)))
            .collect()
    }

    /// Writes a random value to each register that a `configure` sequence must restore, and returns
    /// their names. Those are the registers that have a role, appear in a condition, or have a
    /// value in the board's `settings`.
    ///
    /// A register that may be written only with the display off is spared, because no refresh can
    /// restore it.
    pub(crate) fn scramble(&mut self, settings: &State, rng: &mut Rng) -> Vec<String> {
        let mut hit = Vec::new();
        let chip = &self.chip;
        let named: Vec<&State> = (chip.blank.iter().map(|blank| &blank.when))
            .chain(chip.scan.iter().map(|rule| &rule.when))
            .chain(chip.effects.iter().map(|effect| &effect.when))
            .chain(chip.commands.iter().map(|command| &command.when))
            .chain(chip.ram.icons.iter().map(|icons| &icons.when))
            .chain([&chip.settings])
            .collect();
        let after_reset = chip.reset_state();
        for (position, register) in chip.registers.iter().enumerate() {
            let name = &register.name;
            if chip
                .commands
                .iter()
                .any(|c| c.only_while_off && c.writes(name))
            {
                continue;
            }
            if self.players.iter().flatten().any(|at| *at == position)
                || chip.vendor.is_page_register(name)
                || named.iter().any(|state| state.0.contains_key(name))
                || (settings.0.get(name)).is_some_and(|set| *set != after_reset.0[position])
            {
                self.state.0[position] = random_value(&register.kind, rng);
                hit.push(name.clone());
            }
        }
        hit
    }
}

fn random_value(kind: &Kind, rng: &mut Rng) -> Value {
    match kind {
        Kind::Flag => Value::Number(rng.u32(0..=1)),
        Kind::Number { min, max } => Value::Number(rng.u32(min..=max)),
        Kind::Choice(variants) => Value::Number(rng.choice(variants).map_or(0, |v| v.code)),
        Kind::Table { length } => Value::Bytes((0..*length).map(|_| rng.u8(..)).collect()),
    }
}
