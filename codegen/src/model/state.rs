//! Register values, and how commands change them.

use indexmap::IndexMap;

use super::{Chip, Command, Kind, Role};

/// The value of a register: 0 or 1 for a flag, a number, a choice's code, or a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(u32),
    Bytes(Vec<u8>),
}

/// Values of some or all of a chip's registers, by name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State(pub IndexMap<String, Value>);

impl State {
    pub fn number(&self, register: &str) -> Option<u32> {
        match self.0.get(register)? {
            Value::Number(number) => Some(*number),
            Value::Bytes(_) => None,
        }
    }

    pub fn set(&mut self, register: &str, value: Value) {
        match self.0.get_mut(register) {
            Some(slot) => *slot = value,
            None => drop(self.0.insert(register.to_owned(), value)),
        }
    }

    /// Copies every value of `other` into this state.
    pub fn assign(&mut self, other: &Self) {
        for (register, value) in &other.0 {
            self.set(register, value.clone());
        }
    }

    /// Whether every register in `condition` has the same value in this state.
    pub fn satisfies(&self, condition: &Self) -> bool {
        (condition.0.iter()).all(|(register, value)| self.0.get(register) == Some(value))
    }
}

impl Chip {
    /// Returns the value of every register after a hardware reset.
    pub fn reset_state(&self) -> State {
        let mut state = State::default();
        for register in &self.registers {
            let value = match register.kind {
                Kind::Table { length } => Value::Bytes(vec![0; length]),
                _ => Value::Number(0),
            };
            state.set(&register.name, value);
        }
        for field in self.commands.iter().flat_map(|command| &command.fields) {
            if !field.partial && !matches!(field.kind, Kind::Table { .. }) {
                state.set(&field.register, Value::Number(field.value_of(0)));
            }
        }
        state.assign(&self.reset.software);
        state.assign(&self.reset.hardware);
        state
    }

    /// Applies `command` to `state`, including the chip's `effects`. `values` has one value for
    /// each field.
    pub fn apply(&self, state: &mut State, command: &Command, values: &[Value]) {
        for (field, value) in command.fields.iter().zip(values) {
            let value = match value {
                Value::Number(part) if field.partial => {
                    let rest = state.number(&field.register).unwrap_or(0) & !field.register_mask();
                    Value::Number(rest | part << field.shift)
                }
                whole => whole.clone(),
            };
            state.set(&field.register, value);
        }
        state.assign(&command.sets);
        if command.action == Some(Role::Reset) {
            state.assign(&self.reset.software);
        }
        for effect in &self.effects {
            if state.satisfies(&effect.when) {
                state.assign(&effect.sets);
            }
        }
    }

    /// Whether any register turns the flag `role` on.
    pub fn is(&self, state: &State, role: Role) -> bool {
        self.registers.iter().any(|register| {
            register.plays(role)
                && register.turns_on(role, state.number(&register.name).unwrap_or(0))
        })
    }

    /// Returns the value of the register that has the numeric `role`.
    pub fn number(&self, state: &State, role: Role) -> Option<u32> {
        state.number(&self.register_for(role)?.name)
    }

    /// Whether the display is blanked, by `DisplayOff` being on or `DisplayOn` being off.
    pub fn is_off(&self, state: &State) -> bool {
        self.is(state, Role::DisplayOff)
            || (self.register_for(Role::DisplayOn).is_some() && !self.is(state, Role::DisplayOn))
    }
}
