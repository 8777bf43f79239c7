//! The half of a raster driver that runs the scan.

use core::{convert::Infallible, sync::atomic::AtomicU8};

use embassy_futures::yield_now;
use embedded_hal_async::delay::DelayNs;

use super::{
    Raster,
    shared::{Field, SharedFrame, SharedLine},
};
use crate::{
    Error, Stage,
    board::{RasterBoard, Supports},
    bus::{Channel, RasterBus, kind},
    format::span,
};

/// The number of bytes that are shifted out at a time.
const PIECE: u16 = 40;

/// The longest supported timer tick in nanoseconds: a little under the period of 32,768 Hz.
const TICK: u32 = 30_000;

/// The half of a raster driver that scans the panel, from [`Raster::split`].
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # use panelkit_boards::S1d15700_320x200 as Panel;
/// # use panelkit_hal::driver::RasterFrame;
/// # let module = Emulator::of::<Panel>();
/// # let driver = Panel::new(raster_bus(&module), module.delay()).init().await.unwrap();
/// # static FRAME: RasterFrame<{ Panel::FRAME_BYTES }> = RasterFrame::new();
/// let (display, mut scan) = driver.split(&FRAME).unwrap();
/// let application = async {
///     while !display.is_settled() {
///         embassy_futures::yield_now().await;
///     }
/// };
/// embassy_futures::select::select(scan.run(), application).await;
/// assert_eq!(module.findings(), []);
/// # });
/// ```
#[derive(Debug)]
pub struct RasterRefresh<S, B, D, M> {
    driver: Raster<S, B, D>,
    frame: M,
}

impl<S, B, D, M> RasterRefresh<S, B, D, M>
where
    S: RasterBoard + Supports<kind::Raster>,
    B: RasterBus,
    D: DelayNs,
    M: AsRef<[AtomicU8]>,
{
    pub(super) fn new(driver: Raster<S, B, D>, frame: M) -> Self {
        Self { driver, frame }
    }

    /// Scans the panel forever, and sends each changed line when the scan reaches it.
    ///
    /// A stopped scan leaves a DC voltage on the glass, which damages it. Dropping this future
    /// therefore blanks the panel. Other work must not delay the future for longer than a frame:
    /// keep such work short, or run the scan at a higher priority. The future yields at least once
    /// a frame.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] if a pin fails. The panel is then blanked and the picture is kept; call `run`
    /// again to continue.
    pub async fn run(&mut self) -> Result<Infallible, Error<B::Error>> {
        let shared = SharedFrame::new(self.driver.board, &self.frame);
        let mut scan = ActiveScan {
            driver: &mut self.driver,
            shared,
            polarity: false,
        };
        scan.driver.rest().await?;
        // This pulse ends any line that was cut short. It may latch garbage, so all lines are sent
        // again.
        scan.pulse(true)?;
        shared.resend();
        let mut backlight = None;
        loop {
            // The settings are read before the scan, so that whatever was drawn before unblanking
            // is sent before the panel shows.
            let wanted = shared.get(Field::Wanted) != 0;
            let brightness = shared.get(Field::Brightness);
            scan.frame().await?;
            let (link, bus) = (scan.driver.link(), &mut scan.driver.bus);
            if bus.has_backlight() && backlight.replace(brightness) != Some(brightness) {
                let set = bus.set_backlight(link, brightness).await;
                set.map_err(Error::at(Stage::Backlight))?;
            }
            scan.show(wanted)?;
            yield_now().await;
        }
    }

    /// Returns the bus and the delay. The panel is blank.
    pub fn release(self) -> (B, D) {
        self.driver.release()
    }
}

/// A scan in progress. Dropping it blanks the panel.
struct ActiveScan<'a, S, B: RasterBus, D> {
    driver: &'a mut Raster<S, B, D>,
    shared: SharedFrame<'a>,
    polarity: bool,
}

impl<S: RasterBoard + Supports<kind::Raster>, B: RasterBus, D: DelayNs> ActiveScan<'_, S, B, D> {
    async fn frame(&mut self) -> Result<(), Error<B::Error>> {
        let pause = pause_for(self.driver.board.raster().line_time);
        self.polarity ^= true;
        for (row, line) in self.shared.lines().enumerate() {
            if line.take() {
                self.shift(&line).await?;
            }
            self.pulse(row == 0)?;
            self.driver.delay.delay_ns(pause).await;
        }
        Ok(())
    }

    /// Sends the whole `line`, because a chip that receives no clock would stay in its self-refresh
    /// mode.
    async fn shift(&mut self, line: &SharedLine<'_>) -> Result<(), Error<B::Error>> {
        let (mut offset, end) = (0, self.driver.board.raster().line_bytes);
        let mut buffer = [0; PIECE as usize];
        while offset < end {
            let piece = span(&mut buffer, 0..PIECE.min(end - offset));
            line.load(offset, piece);
            let sent = self
                .driver
                .bus
                .write(self.driver.link(), Channel::Data, piece);
            sent.await.map_err(Error::at(Stage::Write))?;
            offset += piece.len() as u16;
        }
        Ok(())
    }

    fn pulse(&mut self, first: bool) -> Result<(), Error<B::Error>> {
        let done = self
            .driver
            .bus
            .pulse_line(self.driver.link(), first, self.polarity);
        done.map_err(Error::at(Stage::Scan))
    }

    fn show(&mut self, wanted: bool) -> Result<(), Error<B::Error>> {
        // `Showing` is set before `Wanted` is read again, so that a concurrent shutdown cannot
        // finish in between.
        if wanted {
            self.shared.set(Field::Showing, 1);
        }
        let show = wanted && self.shared.get(Field::Wanted) != 0;
        self.driver
            .bus
            .set_blank(!show)
            .map_err(Error::at(Stage::Blanking))?;
        self.shared.set(Field::Showing, show.into());
        Ok(())
    }
}

impl<S, B: RasterBus, D> Drop for ActiveScan<'_, S, B, D> {
    fn drop(&mut self) {
        // A destructor cannot report a failure, and has no other way to blank the panel.
        let _ = self.driver.bus.set_blank(true);
        self.shared.set(Field::Showing, 0);
    }
}

/// Returns the wait after each line, in nanoseconds.
///
/// # Errors
///
/// very line waits equally long, because rows that are driven for unequal times differ in contrast.
/// The wait is rounded down to whole ticks, because a timer would round it up and lower the frame
/// rate until the panel flickers.
fn pause_for(line_time: u32) -> u32 {
    if line_time < TICK {
        line_time
    } else {
        line_time - line_time % TICK
    }
}
