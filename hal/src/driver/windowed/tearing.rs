//! Waits for a windowed chip's TE output.

use embassy_futures::select::{Either, select};
use embedded_hal_async::delay::DelayNs;

use super::Windowed;
use crate::{
    Error, Stage, VerticalBlank,
    board::{Supports, WindowedBoard},
    bus::TearingBus,
    driver::Controlled,
};

/// Longer than a frame at 8 Hz, the lowest rate in the ILI9341's datasheet.
const TIME_OUT_MS: u32 = 200;

impl<S: WindowedBoard + Supports<B::Kind>, B: TearingBus, D: DelayNs> VerticalBlank
    for Windowed<S, B, D>
{
    async fn vertical_blank(&mut self) -> Result<(), Error<B::Error>> {
        let steps = self.controller.board.program_on_bus().start_tearing;
        if steps.is_empty() {
            return Err(Error::Unsupported);
        }
        // The command is sent every time, so that the driver need not know whether a reset has
        // switched the output off.
        self.ready().await?;
        let plan = self.controller.plan(steps);
        self.carry_out(Some(plan)).await?;
        let controller = &mut self.controller;
        let time_out = controller.delay.delay_ms(TIME_OUT_MS);
        match select(controller.bus.wait_for_blank(), time_out).await {
            Either::First(edge) => edge.map_err(Error::at(Stage::Scan)),
            Either::Second(()) => Err(Error::Timeout),
        }
    }
}
