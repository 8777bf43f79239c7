//! The conformance scenes that only paged chips have.

use embedded_graphics_core::{
    geometry::{Point, Size},
    primitives::Rectangle,
};
use panelkit_codegen::model::Role;
use panelkit_hal::{Block, Error, Rotation};

use crate::conformance::{Outcome, Session, ensure, require};

pub(super) fn read_modify_write(session: &mut Session<'_>) -> Outcome {
    let chip = session.rig.emulator().board().chip.clone();
    let possible =
        session.display.capabilities().read && chip.action(Role::ReadModifyWrite).is_some();
    let Size { width, height } = session.whole().size;
    let block = Block {
        rows: 0..1,
        bytes: 0..width as u16,
    };
    match session.display.toggle(block) {
        Err(Error::Unsupported) if !possible => return Ok(()),
        Ok(()) if possible => {}
        other => return Err(format!("read-modify-write returned {other:?}")),
    }
    // The first page of RAM is at the top or the bottom of the glass, depending on the wiring of
    // the commons.
    let toggled = |top: u32| {
        let band = Rectangle::new(Point::new(0, top as i32), Size::new(width, 8));
        let mut picture = session.picture.clone();
        picture.paint(&band, |x, y| {
            let before = session
                .picture
                .get(band.top_left + Point::new(x as i32, y as i32));
            before.unwrap_or(0) ^ session.full
        });
        session.expect_other("read-modify-write", &picture)
    };
    toggled(0).or_else(|_| toggled(height.saturating_sub(8)))?;
    session.cover()
}

pub(super) fn icons(session: &mut Session<'_>) -> Outcome {
    let count = session.display.capabilities().icons;
    if count == 0 {
        return Ok(());
    }
    let beyond = session.display.set_icon(count, true);
    ensure(
        beyond == Err(Error::OutOfRange),
        "an icon beyond the row was accepted",
    )?;
    let mut lit = vec![false; count.into()];
    // Icons belong to the glass, so they stay in place when the picture is rotated.
    for (rotation, icon) in Rotation::ALL
        .into_iter()
        .rev()
        .zip([0, count - 1, count / 3, 0])
    {
        session.rotate(rotation)?;
        lit[usize::from(icon)] ^= true;
        require(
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
