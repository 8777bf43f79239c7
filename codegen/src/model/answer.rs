//! What a colour chip returns after a read command.

use super::{Chip, Role, State};

/// The bytes that follow one read command.
#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    pub name: String,
    pub opcode: u8,
    /// The clocks between the opcode and the first bit on a serial bus.
    pub dummy_clocks: u8,
    /// The state that the chip must be in. A driver enters it for a read of RAM, and leaves it again.
    pub when: State,
    /// The fixed bits. The answer to `ReadMemory` has none, since it comes from RAM.
    pub bytes: Vec<u8>,
    /// The bits that are set while a state holds. Bit 0 is the lowest of the last byte.
    pub bits: Vec<(usize, State)>,
}

impl Answer {
    /// The names of the answers that the driver has methods for.
    pub const ID: &str = "id";
    pub const STATUS: &str = "status";

    /// Returns the bytes that a chip in `state` answers with.
    pub fn bytes_in(&self, state: &State) -> Vec<u8> {
        let mut bytes = self.bytes.clone();
        for (bit, _) in self.bits.iter().filter(|(_, shows)| state.satisfies(shows)) {
            bytes[self.bytes.len() - 1 - bit / 8] |= 1 << (bit % 8);
        }
        bytes
    }
}

impl Chip {
    pub fn answer(&self, name: &str) -> Option<&Answer> {
        self.answers.iter().find(|answer| answer.name == name)
    }

    /// Returns the answer to the command that reads RAM.
    pub fn memory_answer(&self) -> Option<&Answer> {
        self.answer_to(self.action(Role::ReadMemory)?.base[0])
    }

    pub fn answer_to(&self, opcode: u8) -> Option<&Answer> {
        self.answers.iter().find(|answer| answer.opcode == opcode)
    }
}
