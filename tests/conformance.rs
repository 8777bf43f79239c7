//! The conformance suite on every shipped chip and board, on every bus that it has.

mod common;

use std::sync::Arc;

use panelkit_codegen::model::Board;
use panelkit_emulator::{
    BusKind,
    conformance::{check, check_rig},
    rig::{Rig, Wiring},
};

#[test]
fn every_board_conforms_on_every_bus() {
    let failures = check(&common::boards());
    let report: Vec<_> = failures.iter().map(ToString::to_string).collect();
    assert!(
        failures.is_empty(),
        "{} failures:\n{}",
        failures.len(),
        report.join("\n")
    );
}

#[test]
fn every_bus_has_a_transport() {
    for board in common::boards() {
        let wired: Vec<BusKind> = Wiring::of(&board).into_iter().map(Wiring::bus).collect();
        for bus in &board.buses {
            assert!(
                wired.contains(&bus.name.into()),
                "{} lacks {:?}",
                board.about.name,
                bus.name
            );
        }
    }
}

#[test]
fn a_glass_that_is_one_segment_off_fails() {
    let described = common::board("ea-dogm128-6");
    let mut real = Board::clone(&described);
    let segments = &mut real.controllers[0].segments;
    let step = if segments.contains(&0) { 1 } else { -1 };
    segments
        .iter_mut()
        .for_each(|segment| *segment = segment.wrapping_add_signed(step));
    let rig = Rig::mismatched(&described, Arc::new(real), Wiring::of(&described)[0]).unwrap();
    assert!(check_rig(&rig).unwrap_err().contains("pixels are wrong"));
}
