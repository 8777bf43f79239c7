//! Scenes for sleep, noise, a restart of the MCU, and shutdown.

use panelkit_hal::Error;

use super::{Outcome, ensure, require, screen::Start, session::Session};
use crate::EventKind;

pub(super) fn sleep_and_standby(session: &mut Session<'_>) -> Outcome {
    let can = session.display.capabilities();
    for (step, possible) in [("sleep", can.sleep), ("standby", can.standby)] {
        if !possible {
            continue;
        }
        let display = &mut session.display;
        let done = if step == "sleep" {
            display.sleep()
        } else {
            display.standby()
        };
        require(step, done)?;
        session.expect_dark(step)?;
        ensure(
            session.rig.emulator().backlight() == Some(0),
            "the backlight is lit in sleep",
        )?;
        if step == "sleep" {
            // Neither drawing nor a setting may wake the display, and neither may be lost.
            session.cover()?;
            if can.invert {
                require("set_inverted", session.display.set_inverted(false))?;
            }
            session.expect_dark("drawing in sleep")?;
        }
        require("wake", session.display.wake())?;
        session.expect(&format!("waking from {step}"))?;
        ensure(
            session.rig.emulator().backlight() == Some(255),
            "the backlight stayed dark after waking",
        )?;
    }
    if can.sleep {
        // No setting changes during this sleep, so the wake sequence alone must restore the
        // picture.
        require("sleep", session.display.sleep())?;
        require("wake", session.display.wake())?;
        session.expect("the wake sequence")?;
    }
    Ok(())
}

pub(super) fn refresh(session: &mut Session<'_>) -> Outcome {
    let emulator = session.rig.emulator();
    require("refresh", session.display.refresh())?;
    session.expect("refresh")?;
    let (settings, glass) = (session.rig.settings(), emulator.glass());
    emulator.scramble(session.rng.u64(..));
    require("refresh", session.display.refresh())?;
    // Noise may make the chip misread the first bytes, which is not the driver's fault.
    emulator.clear_findings();
    session.repaint()?;
    session.expect("refresh after noise")?;
    ensure(
        emulator.glass() == glass,
        "refresh after noise left the icons wrong",
    )?;
    match session
        .rig
        .settings()
        .into_iter()
        .zip(settings)
        .find(|(now, before)| now != before)
    {
        Some((now, before)) => Err(format!(
            "refresh after noise left {now} instead of {before}"
        )),
        None => Ok(()),
    }
}

pub(super) fn attach(session: &mut Session<'_>) -> Outcome {
    let emulator = session.rig.emulator();
    emulator.record_events();
    session.display = session.rig.visit(Start::Attach)?;
    let reset = emulator
        .take_events()
        .iter()
        .any(|event| event.kind == EventKind::Reset);
    ensure(!reset, "attach reset the chip")?;
    session.expect("attach")
}

pub(super) fn shutdown(session: &mut Session<'_>) -> Outcome {
    match session.display.shutdown() {
        Err(Error::Unsupported) if !session.display.capabilities().blanking => return Ok(()),
        done => done.map_err(|error| format!("shutdown: {error}"))?,
    }
    session.expect_dark("shutdown")?;
    ensure(
        session.rig.emulator().backlight() == Some(0),
        "the backlight is lit after shutdown",
    )?;
    session.repaint()?;
    session.expect("starting again after shutdown")
}
