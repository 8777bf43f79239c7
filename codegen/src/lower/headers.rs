//! Adapts a program to a bus that sends each command in one transaction, behind a header.

use panelkit_hal::{
    bus::{MAX_HELD, NOP},
    spec::{Program, Step},
};

use super::Obstacle;
use crate::model::{self, Board, Role};

/// Returns `program` with a [`NOP`] wherever a command is not followed by another. The transport
/// holds each command back until the next opcode.
pub(super) fn end_commands(program: Program) -> Program {
    Program {
        repair: with_ends(program.repair),
        set_contrast: with_ends(program.set_contrast),
        set_blanking: with_ends(program.set_blanking),
        set_inverted: with_ends(program.set_inverted),
        set_orientation: with_ends(program.set_orientation),
        set_start_line: with_ends(program.set_start_line),
        set_brightness: with_ends(program.set_brightness),
        start_tearing: with_ends(program.start_tearing),
        sleep: with_ends(program.sleep),
        standby: with_ends(program.standby),
        wake: with_ends(program.wake),
        shutdown: with_ends(program.shutdown),
        ..program
    }
}

fn with_ends(steps: &[Step]) -> &'static [Step] {
    let is_byte = |step: &Step| {
        matches!(
            step,
            Step::Command(_) | Step::Data(_) | Step::Insert(..) | Step::Zeros(..)
        )
    };
    let mut ended = Vec::new();
    for run in steps.chunk_by(|a, b| is_byte(a) && is_byte(b)) {
        ended.extend(run);
        ended.extend(is_byte(&run[0]).then_some(Step::Command(NOP)));
    }
    ended.leak()
}

/// Returns the reason why the transport could not carry the board's commands, if there is one.
pub(super) fn obstacle(board: &Board) -> Option<Obstacle> {
    let chip = &board.chip;
    let opcode = |role| chip.action(role).map(|command| command.base.as_slice());
    if !chip.parameters_are_data
        || [Role::WriteMemory, Role::ContinueMemory].map(opcode)
            != [Some(&[0x2C][..]), Some(&[0x3C][..])]
    {
        return Some(Obstacle::new(
            &["buses"],
            "quad SPI needs a chip whose parameters are data, and that writes pixels with 2Ch and 3Ch",
            "extend `mipi-dcs`, and keep its `write_memory` and `continue_memory`",
        ));
    }
    let length = |step: &model::Step| match step {
        model::Step::Send(name, _) => chip.command(name).map_or(0, |command| command.base.len()),
        model::Step::Raw(bytes) => bytes.len(),
        _ => 0,
    };
    board.sequences.iter().find_map(|(name, steps)| {
        let index = steps.iter().position(|step| length(step) > 1 + MAX_HELD)?;
        Some(Obstacle::new(
            &["sequences", name, &index.to_string()],
            format!("on quad SPI, a command can have at most {MAX_HELD} parameters"),
            "leave the command out, or use another bus",
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::{Step::*, *};

    #[test]
    fn a_command_is_ended_before_a_wait_and_at_the_end() {
        assert_eq!(
            with_ends(&[
                Command(0x28),
                Command(0x10),
                Wait(5),
                Wait(5),
                Command(0x51),
                Data(9)
            ]),
            [
                Command(0x28),
                Command(0x10),
                Command(0),
                Wait(5),
                Wait(5),
                Command(0x51),
                Data(9),
                Command(0)
            ]
        );
    }
}
