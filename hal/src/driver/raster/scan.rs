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

/// The bytes that are shifted out at a time.
const PIECE: u16 = 40;

/// The coarsest timer tick allowed for, in nanoseconds: a little under that of 32,768 Hz.
const TICK: u32 = 30_000;

/// The scan of a raster board, from [`Raster::split`].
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

    /// Scans the panel without end, and sends each line that has changed as its turn comes.
    ///
    /// A scan that stops leaves a steady voltage on the glass, which ruins it. So dropping this
    /// future blanks the panel, and other work must not hold it up for longer than a frame: keep
    /// that short, or run this at a higher priority. It yields at least once a frame.
    ///
    /// # Errors
    ///
    /// If a pin fails; the panel is then blanked. Call it again to go on with nothing lost.
    pub async fn run(&mut self) -> Result<Infallible, Error<B::Error>> {
        let shared = SharedFrame::new(self.driver.board, &self.frame);
        let mut scan = ActiveScan {
            driver: &mut self.driver,
            shared,
            polarity: false,
        };
        scan.driver.rest().await?;
        // This ends any line that was cut short. It may store rubbish, so all lines follow.
        scan.pulse(true)?;
        shared.resend();
        let mut backlight = None;
        loop {
            // Read first, so that what was drawn before unblanking is sent before it shows.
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

    /// Gives back the bus and the delay. The panel is blank.
    pub fn release(self) -> (B, D) {
        self.driver.release()
    }
}

/// A scan under way. However it ends, it blanks the panel.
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

    /// Sends all of `line`: a chip that gets no clock would stay in self-refresh.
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
        // Claimed before the wish is read again, so that a shutdown cannot slip in between.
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
        // There is nobody to tell if this fails, and nothing else to try.
        let _ = self.driver.bus.set_blank(true);
        self.shared.set(Field::Showing, 0);
    }
}

/// The wait after each line. Rows that are driven for unequal times differ in contrast, so each
/// line waits alike; and for whole ticks, as a timer would round up to a frame rate that flickers.
fn pause_for(line_time: u32) -> u32 {
    if line_time < TICK {
        line_time
    } else {
        line_time - line_time % TICK
    }
}
