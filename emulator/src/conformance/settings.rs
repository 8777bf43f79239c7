//! The settings of a display, and that it refuses exactly those it lacks.

use std::sync::Arc;

use panelkit_codegen::model::{Board, MemoryModel, Role};
use panelkit_hal::{Error, Rotation, board::Board as _};
use panelkit_transports::block_on;

use super::session::{Outcome, Session, ensure, run};
use crate::rig::{Graphic, Rig, Shade};

/// Each setting is asked for the value that it has, so nothing changes.
pub(super) fn unsupported<D: Graphic>(session: &mut Session<'_, D>) -> Outcome {
    let (can, contrast) = (
        session.display.capabilities(),
        session.rig.loaded().default_contrast(),
    );
    let board = session.rig.emulator().board();
    let has = |role| board.chip.register_for(role).is_some();
    let has_sequence = |name| {
        board
            .sequences
            .get(name)
            .is_some_and(|steps| !steps.is_empty())
    };
    // Capabilities that merely agree with the driver could hide a feature of the chip.
    let described = [
        ("contrast", can.contrast, has(Role::Contrast)),
        ("invert", can.invert, has(Role::Invert)),
        ("sleep", can.sleep, has_sequence("sleep")),
        ("standby", can.standby, has_sequence("standby")),
        ("icons", can.icons != 0, board.icons),
    ];
    if let Some((name, ..)) = described
        .iter()
        .find(|(_, claimed, described)| claimed != described)
    {
        return Err(format!(
            "the capabilities and the description disagree on `{name}`"
        ));
    }
    let display = &mut session.display;
    let calls = [
        (
            "set_blanking",
            can.blanking,
            block_on(display.set_blanking(false)),
        ),
        (
            "set_contrast",
            can.contrast,
            block_on(display.set_contrast(contrast)),
        ),
        (
            "set_brightness",
            can.brightness,
            block_on(display.set_brightness(255)),
        ),
        (
            "set_inverted",
            can.invert,
            block_on(display.set_inverted(false)),
        ),
        (
            "set_scroll",
            can.scroll_lines != 0,
            block_on(display.set_scroll(0)),
        ),
        (
            "set_icon",
            can.icons != 0,
            block_on(display.set_icon(0, false)),
        ),
        ("standby", can.standby, block_on(display.standby())),
        ("sleep", can.sleep, block_on(display.sleep())),
    ];
    for (name, possible, done) in calls {
        if done
            != if possible {
                Ok(())
            } else {
                Err(Error::Unsupported)
            }
        {
            return Err(format!(
                "{name} gave {done:?}, while its capability is {possible}"
            ));
        }
    }
    if can.sleep || can.standby {
        run("wake", display.wake())?;
    }
    session.expect("settings that change nothing")
}

pub(super) fn invert_and_blanking<D: Graphic>(session: &mut Session<'_, D>) -> Outcome {
    let can = session.display.capabilities();
    for inverted in [true, false]
        .into_iter()
        .filter(|_| can.invert || can.blanking)
    {
        let mut shown = session.picture.clone();
        if can.invert {
            run("set_inverted", session.display.set_inverted(inverted))?;
            shown = shown.inverted(if inverted { D::Color::FULL } else { 0 });
            session.expect_other("set_inverted", &shown)?;
        }
        if can.blanking {
            run("set_blanking", session.display.set_blanking(true))?;
            session.expect_dark("blanking")?;
            run("set_blanking", session.display.set_blanking(false))?;
            session.expect_other("unblanking", &shown)?;
        }
    }
    Ok(())
}

/// A voltage above the rating is a finding, so the ends of the scale only have to be reached.
pub(super) fn contrast<D: Graphic>(session: &mut Session<'_, D>) -> Outcome {
    if !session.display.capabilities().contrast {
        return Ok(());
    }
    let emulator = session.rig.emulator();
    let register = || {
        emulator
            .board()
            .chip
            .number(&emulator.state(0)?, Role::Contrast)
    };
    let own = register();
    let mut reached = Vec::new();
    for level in [0, 255, session.rig.loaded().default_contrast()] {
        run("set_contrast", session.display.set_contrast(level))?;
        reached.push(register());
    }
    ensure(
        reached[0] < reached[1],
        "contrast 255 is no darker than contrast 0",
    )?;
    ensure(
        reached[2] == own,
        "the default contrast is not the one that init sets",
    )?;
    session.expect("contrast")
}

pub(super) fn scrolling<D: Graphic>(session: &mut Session<'_, D>) -> Outcome {
    for rotation in [Rotation::Deg180, Rotation::Deg0] {
        session.turn(rotation)?;
        session.cover()?;
        let ring = session.display.capabilities().scroll_lines;
        for lines in [1, session.rng.u16(..), 0]
            .into_iter()
            .filter(|_| ring != 0)
        {
            // A start line register that is narrower than RAM cannot reach every position.
            let is_narrow = session.rig.loaded().program().last_start_line < ring - 1;
            match block_on(session.display.set_scroll(lines)) {
                Err(Error::OutOfRange) if is_narrow && lines != 0 => continue,
                done => run("set_scroll", async { done })?,
            }
            session.expect_other(
                &format!("scrolling by {lines}"),
                &session.picture.scrolled(lines, ring),
            )?;
        }
    }
    Ok(())
}

pub(super) fn icons<D: Graphic>(session: &mut Session<'_, D>) -> Outcome {
    let count = session.display.capabilities().icons;
    if count == 0 {
        return Ok(());
    }
    let beyond = block_on(session.display.set_icon(count, true));
    ensure(
        beyond == Err(Error::OutOfRange),
        "an icon beyond the row was taken",
    )?;
    let mut lit = vec![false; count.into()];
    // Icons belong to the glass, so they stay where they are as the picture turns.
    for (rotation, icon) in Rotation::ALL
        .into_iter()
        .rev()
        .zip([0, count - 1, count / 3, 0])
    {
        session.turn(rotation)?;
        lit[usize::from(icon)] ^= true;
        run(
            "set_icon",
            session.display.set_icon(icon, lit[usize::from(icon)]),
        )?;
        ensure(
            session.rig.emulator().glass().icons() == lit,
            &format!("the icons are wrong at {rotation:?}"),
        )?;
    }
    session.cover()?;
    session.expect("drawing beside icons")
}

/// Drives a module whose glass is a few outputs away from where its board file says.
pub(super) fn offset<D: Graphic>(rig: &Rig) -> Outcome {
    let board = rig.emulator().board();
    if !matches!(board.chip.model, MemoryModel::Paged | MemoryModel::Windowed) || board.width < 16 {
        return Ok(());
    }
    let reaches_all = rig.loaded().program().last_start_line >= board.chip.ram.lines - 1;
    let movable = board.chip.model == MemoryModel::Windowed
        || (board.chip.register_for(Role::StartLine).is_some() && reaches_all);
    let rows = if movable && board.height > 8 { 2 } else { 0 };
    let [described, real] =
        [false, true].map(|from_start| Arc::new(trimmed(&board, 4, rows, from_start)));
    let (from, to) = (&described.controllers[0], &real.controllers[0]);
    let mut scan = from.chip.scan(&board.settings_of(from));
    scan.mirror_y = false;
    let line = |common| scan.line(common).unwrap_or(0) as i16;
    let segments = to.segments[0] as i16 - from.segments[0] as i16;
    let commons = line(to.commons[0]) - line(from.commons[0]);

    let rig = Rig::mismatched(&described, real, rig.wiring()).map_err(|error| error.to_string())?;
    let mut session = Session::<D>::start(&rig)?;
    run("set_offset", session.display.set_offset(segments, commons))?;
    for rotation in [Rotation::Deg0, Rotation::Deg90, Rotation::Deg180] {
        session.turn(rotation)?;
        session.cover()?;
        session.expect(&format!("an offset of ({segments}, {commons})"))?;
    }
    Ok(())
}

/// `board` without some of each controller's columns and rows, at their start or their end.
fn trimmed(board: &Board, columns: u16, rows: u16, from_start: bool) -> Board {
    let mut board = board.clone();
    for controller in &mut board.controllers {
        for (outputs, count) in [
            (&mut controller.segments, columns),
            (&mut controller.commons, rows),
        ] {
            if from_start {
                outputs.rotate_left(count.into());
            }
            outputs.truncate(outputs.len() - usize::from(count));
        }
        board.width -= columns;
    }
    board.height -= rows;
    board
}
