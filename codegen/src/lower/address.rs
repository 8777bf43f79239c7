//! Address commands as templates, which a driver fills in at run time.

use std::time::Duration;

use panelkit_hal::spec::{AddressByte, PagedSpec};

use super::{
    Obstacle,
    writer::{Writer, move_bit},
};
use crate::model::{Board, Command, Role, Value};

/// Returns the templates of the bytes that move the pointer, and the longest busy time of those
/// commands.
pub(crate) fn pointer_commands(writer: &mut Writer<'_>) -> (Vec<AddressByte>, Duration) {
    let board = writer.board;
    let chip = &board.chip;
    let registers = [Role::Page, Role::Column].map(|role| chip.register_for(role));
    let mut commands: Vec<&Command> = registers
        .into_iter()
        .flatten()
        .flat_map(|r| writer.writers_of(r))
        .collect();
    commands.dedup();
    let mut bytes = Vec::new();
    for command in &commands {
        match address_bytes(board, command) {
            Some(more) if bytes.len() + more.len() <= PagedSpec::MAX_ADDRESS => bytes.extend(more),
            _ => writer.problems.push(Obstacle::new(
                &["commands", &command.name],
                "the driver cannot set addresses with this command",
                format!(
                    "addresses must take at most {} command bytes, with one run of address bits in each, \
                     no `offset`, and a `when` that holds under the settings",
                    PagedSpec::MAX_ADDRESS
                ),
            )),
        }
    }
    let time = commands
        .iter()
        .map(|command| command.time)
        .max()
        .unwrap_or_default();
    (bytes, chip.at_slowest(time))
}

/// Returns `command` as a template for a page and a column. The driver sends every address byte as
/// a command, so a command with data parameters has no template.
fn address_bytes(board: &Board, command: &Command) -> Option<Vec<AddressByte>> {
    if board.chip.parameters_are_data && command.base.len() > 1 {
        return None;
    }
    template(board, command, [Role::Page, Role::Column])
}

/// Returns `command` as a template that the driver fills from the word `high << 16 | low`, where
/// `high` and `low` are the values of the two roles.
///
/// Returns `None` if the command's `when` does not hold under the settings, if an address field has
/// an `offset`, or if one byte would need two different rotations of the word.
pub(crate) fn template(
    board: &Board,
    command: &Command,
    [high, low]: [Role; 2],
) -> Option<Vec<AddressByte>> {
    if !board.settings.satisfies(&command.when) {
        return None;
    }
    let lowest_bit = |register: &str| match board.chip.register(register)?.role? {
        role if role == high => Some(16),
        role if role == low => Some(0),
        _ => None,
    };
    let values: Option<Vec<Value>> = (command.fields.iter())
        .map(|field| match lowest_bit(&field.register) {
            Some(_) => (field.offset == 0).then_some(Value::Number(0)),
            None => field.value_in(&board.settings),
        })
        .collect();
    let mut bytes: Vec<_> = command
        .encode(&values?)
        .into_iter()
        .map(|base| AddressByte(base, 0, 0))
        .collect();
    for field in &command.fields {
        let Some(lowest) = lowest_bit(&field.register) else {
            continue;
        };
        for (bit, position) in (field.shift..u16::BITS).zip(field.positions.iter().rev()) {
            let (rotate, mask) = move_bit(lowest + bit, *position);
            let AddressByte(base, earlier, bits) = bytes[position / 8];
            if bits != 0 && earlier != rotate {
                return None;
            }
            bytes[position / 8] = AddressByte(base, rotate, bits | mask);
        }
    }
    Some(bytes)
}
