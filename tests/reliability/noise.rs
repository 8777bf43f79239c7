//! A controller that was scrambled, or that does not answer.

use embedded_graphics::{prelude::*, primitives::Rectangle};
use panelkit_emulator::{
    Fault,
    conformance::{Stroke, frame_for},
    rig::{Graphic, Rig},
};
use panelkit_hal::{
    Error, Rotation,
    frame::{Diffed, mode},
};
use panelkit_transports::block_on;

use crate::{common, harness::State};

fn scramble_and_refresh<D: Graphic>(rig: &Rig) {
    let mut lcd: Diffed<D, _> = frame_for::<_, mode::Double>(common::start::<D>(rig));
    // Not the settings after a reset, so that those do not pass by luck.
    block_on(lcd.set_rotation(Rotation::Deg180)).unwrap();
    for optional in [
        block_on(lcd.set_inverted(true)),
        block_on(lcd.set_icon(2, true)),
        block_on(lcd.set_scroll(0)),
    ] {
        assert!(matches!(optional, Ok(()) | Err(Error::Unsupported)));
    }
    Stroke::Textured(Rectangle::new(Point::zero(), Size::new(30, 20)), 1).draw(&mut lcd);
    block_on(lcd.flush()).unwrap();
    let before = State::of(rig);
    for seed in 0..8 {
        rig.emulator().scramble(seed);
        block_on(lcd.refresh()).unwrap();
        before.require(rig, || format!("{rig:?} after noise {seed}"));
    }
}

#[test]
fn one_refresh_undoes_any_noise() {
    common::on_representatives!(scramble_and_refresh);
}

fn try_to_start<D: Graphic>(rig: &Rig) -> Result<(), String> {
    block_on(D::build(rig).init())
        .map(drop)
        .map_err(|error| error.to_string())
}

#[test]
fn an_absent_i2c_device_is_an_error() {
    let rig = common::rig("ssd1306-128x64", "i2c");
    rig.emulator().inject(Fault::Absent);
    let error = common::visit!(rig, try_to_start -> Result<(), String>).unwrap_err();
    assert!(
        error.contains("starting up") && error.contains("NoAcknowledge(60)"),
        "{error}"
    );
}

/// These drivers wait for the datasheet's times and never poll.
#[test]
fn a_stuck_busy_flag_cannot_hang_a_display_with_dots() {
    let rig = common::rig("ks0108-128x64", "6800");
    rig.emulator().inject(Fault::StuckBusy);
    assert_eq!(
        common::visit!(rig, try_to_start -> Result<(), String>),
        Ok(())
    );
}
