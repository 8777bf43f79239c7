//! Checks that a board's `max_clock` lowers the clock of some bus, and that each `field_clock`
//! raises the clock of its bus.

use crate::{
    model::Board,
    report::{Problem, Report},
};

pub(super) fn check(board: &Board, report: &Report) {
    let serial = board.buses.iter().filter(|bus| bus.name.is_serial());
    let highest = serial.map(|bus| bus.highest_clock_hz(board.supply)).max();
    if let Some(hz) = board.max_clock_hz
        && highest.is_none_or(|highest| hz > highest)
    {
        let reason = highest.map_or("the board has no serial bus".to_owned(), |highest| {
            format!("the chip's own limit is {} MHz", f64::from(highest) / 1e6)
        });
        report.warn(Problem::new(
            report.at(&["max_clock"]),
            format!("`max_clock` has no effect: {reason}"),
            "remove it, or use `field_clock` if these modules commonly run faster than the datasheet allows",
        ));
    }
    for bus in &board.buses {
        let place = report.at(&["field_clock", bus.name.as_str()]);
        let limit = bus.highest_clock_hz(board.supply);
        if bus
            .field_clock
            .as_ref()
            .is_some_and(|clock| clock.hz <= limit)
            && report.is_own(place)
        {
            let message = "this clock is within the chip's own limit";
            report.add(Problem::new(place, message, "remove it"));
        }
    }
}
