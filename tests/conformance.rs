//! The conformance suite: a short pass for every shipped chip and board, and the exhaustive pass
//! for representatives of each memory model. `cargo xtask verify` gives all of them the latter.

mod common;

use std::sync::Arc;

use panelkit_codegen::model::Board;
use panelkit_emulator::{
    BusKind,
    conformance::{Failure, check, check_briefly, check_rig, check_rig_briefly},
    rig::{Rig, Wiring},
};

#[test]
fn every_board_passes_the_short_suite() {
    assert_none(&check_briefly(&common::boards()));
}

#[test]
fn every_memory_model_conforms_on_every_bus() {
    let boards = common::representatives();
    println!(
        "{:?}",
        Vec::from_iter(boards.iter().map(|board| &board.about.name))
    );
    for board in common::boards() {
        for wiring in Wiring::of(&board) {
            let stands_in = |other: &Arc<Board>| {
                other.chip.model == board.chip.model && Wiring::of(other).contains(&wiring)
            };
            assert!(
                boards.iter().any(stands_in),
                "nothing represents {} on {wiring}",
                board.about.name
            );
        }
    }
    assert_none(&check(&boards));
}

#[track_caller]
fn assert_none(failures: &[Failure]) {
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
    let real = Arc::new(real);
    for check in [check_rig, check_rig_briefly] {
        let rig = Rig::mismatched(&described, real.clone(), Wiring::of(&described)[0]).unwrap();
        assert!(check(&rig).unwrap_err().contains("pixels are wrong"));
    }
}
