//! Reads a windowed chip's RAM, ID and status.

use core::ops::Range;

use embedded_hal_async::delay::DelayNs;

use super::Windowed;
use crate::{
    Error, Stage,
    board::{Reads, Supports, WindowedBoard},
    bus::{Bus, ReadBus},
    driver::{Controlled, Uninit, notes},
    format::Packing,
    spec::{Step, flags},
};

/// The number of colour pixels that are read at a time.
const PIXELS: u16 = 16;

impl<S: WindowedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Windowed<S, B, D> {
    /// Whether RAM can be read on this bus.
    #[inline(always)]
    pub(super) fn can_fetch(&self) -> bool {
        let controller = &self.controller;
        if S::Format::READS_AS_WRITTEN {
            controller.can_read()
        } else {
            controller.bus.can_query() && controller.board.interface().reads_colors
        }
    }

    /// Fills `to` from the `bytes` of the one row in `rows`, on a grey chip.
    pub(super) async fn read_as_written(
        &mut self,
        rows: &mut Range<u16>,
        bytes: &Range<u16>,
        to: &mut [u8],
    ) -> Result<(), Error<B::Error>> {
        self.open(rows, bytes, self.spec().read_memory).await?;
        let dummies = self.controller.board.program_on_bus().dummy_reads;
        let read = self.controller.receive(dummies, to).await;
        self.controller.conclude(Stage::Read, read)
    }

    /// Fills `to` from `row`, starting at the byte `offset`, on a colour chip.
    pub(super) async fn read_colors(
        &mut self,
        row: u16,
        mut offset: u16,
        to: &mut [u8],
    ) -> Result<(), Error<B::Error>> {
        let opcode = self.spec().read_memory.ok_or(Error::Unsupported)?;
        let program = self.controller.board.program_on_bus();
        self.change_for_read(program.begin_read, true).await?;
        let mut buffer = [[0; 3]; PIXELS as usize];
        for piece in to.chunks_mut(const { PIXELS as usize * S::Format::BITS.div_ceil(8) as usize })
        {
            let bytes = offset..offset + piece.len() as u16;
            self.open(&mut (row..row + 1), &bytes, None).await?;
            let pixels = usize::from(S::Format::column_of(piece.len() as u16));
            let answer = buffer.get_mut(..pixels).unwrap_or_default();
            self.ask(opcode, answer.as_flattened_mut()).await?;
            for (x, pixel) in (0..PIXELS).zip(answer) {
                S::Format::set(piece, x, 0, S::Format::from_bytes(*pixel));
            }
            offset = bytes.end;
        }
        self.change_for_read(program.end_read, false).await
    }

    /// Runs `steps`, after which the chip's settings differ from the driver's if `is_reading`. A
    /// read that is dropped then leaves them to be repaired.
    async fn change_for_read(
        &mut self,
        steps: &'static [Step],
        is_reading: bool,
    ) -> Result<(), Error<B::Error>> {
        if !steps.is_empty() {
            self.controller.state.mark(flags::STALE, false);
            let plan = self.controller.plan(steps);
            self.carry_out(Some(plan)).await?;
            self.controller.state.mark(flags::STALE, is_reading);
        }
        Ok(())
    }

    /// Sends `opcode`, reads its answer, and closes the transfer that the caller has opened.
    async fn ask(&mut self, opcode: u8, answer: &mut [u8]) -> Result<(), Error<B::Error>> {
        let mut known = self.spec().dummy_clocks.iter();
        let dummy_clocks = known
            .find(|entry| entry.0 == opcode)
            .map_or(0, |entry| entry.1);
        let controller = &mut self.controller;
        controller.owe(answer.len().saturating_add(3), 0);
        let link = controller.link();
        let read = controller
            .bus
            .query(link, opcode, dummy_clocks, answer)
            .await;
        controller.conclude(Stage::Read, read)
    }
}

/// # Reads
///
/// These methods need a colour chip and a transport that can read it.
///
/// ## Errors
///
/// Each returns [`Error::Unsupported`] if the chip lacks the command or the transport cannot send
/// it, and [`Error::Bus`] if the bus fails. The next call then repairs the chip. If the module has
/// no data output, the answer is whatever the MCU reads on an open line, usually all 00h or FFh.
impl<S: WindowedBoard + Reads<B::Kind>, B: ReadBus, D: DelayNs> Windowed<S, B, D> {
    /// Reads the three bytes of the module's ID. A board's constant `ID` holds the datasheet's value,
    /// but a module's maker can program another.
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*; block_on(async { let (module, bus, delay) = readable_tft_parts();
    /// let mut display = St7789_135x240::new(bus, delay).init().await.unwrap();
    /// assert_eq!(display.read_id().await.unwrap(), [0x85, 0x85, 0x52]);
    /// # });
    /// ```
    pub async fn read_id(&mut self) -> Result<[u8; 3], Error<B::Error>> {
        let mut id = [0; 3];
        let opcode = self.spec().read_id.ok_or(Error::Unsupported)?;
        self.query(opcode, &mut id).await.map(|()| id)
    }

    /// Reads the 32 bits of the display status, numbered as in the datasheet.
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*; block_on(async { let (module, bus, delay) = readable_tft_parts();
    /// const DISPLAY_ON: u32 = 1 << 10;
    /// let mut display = St7789_135x240::new(bus, delay).init().await.unwrap();
    /// assert_ne!(display.read_status().await.unwrap() & DISPLAY_ON, 0);
    /// # });
    /// ```
    pub async fn read_status(&mut self) -> Result<u32, Error<B::Error>> {
        let mut status = [0; 4];
        let opcode = self.spec().read_status.ok_or(Error::Unsupported)?;
        self.query(opcode, &mut status).await?;
        Ok(u32::from_be_bytes(status))
    }

    /// Sends any read command, and fills `answer` with what follows the dummy bits. The command
    /// need not be one of this board's chip, so it can tell that another chip was fitted.
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*; block_on(async { let (module, bus, delay) = readable_tft_parts();
    /// let mut display = St7789_135x240::new(bus, delay).init().await.unwrap();
    /// let mut power_mode = [0];
    /// display.query(0x0A, &mut power_mode).await.unwrap();
    /// assert_eq!(power_mode, [0x9C]);
    /// # });
    /// ```
    pub async fn query(&mut self, opcode: u8, answer: &mut [u8]) -> Result<(), Error<B::Error>> {
        if !(self.controller.bus.can_query() && self.controller.board.interface().readable) {
            return Err(Error::Unsupported);
        }
        self.controller.open().await?;
        self.ask(opcode, answer).await
    }
}

impl<S: WindowedBoard + Reads<B::Kind>, B: ReadBus, D: DelayNs> Uninit<Windowed<S, B, D>> {
    /// Reads the ID before the chip is started, so that firmware can choose among boards. The first
    /// read waits for the module to power up, and releases the reset pin.
    ///
    /// # Errors
    ///
    /// Those of [the driver's reads](Windowed#reads).
    ///
    /// ```
    /// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
    /// # use setup::*; block_on(async { let (module, bus, delay) = readable_tft_parts();
    /// let mut driver = St7789_135x240::new(bus, delay);
    /// assert_eq!(driver.read_id().await.unwrap(), St7789_135x240::ID);
    /// // Otherwise, pass `driver.release()` to another board's `new`.
    /// driver.init().await.unwrap();
    /// # assert_eq!(module.findings(), []);
    /// # });
    /// ```
    pub async fn read_id(&mut self) -> Result<[u8; 3], Error<B::Error>> {
        self.before_first_read().read_id().await
    }

    /// Does [`Windowed::query`] before the chip is started, as [`read_id`](Self::read_id) does.
    ///
    /// # Errors
    ///
    /// Those of [the driver's reads](Windowed#reads).
    pub async fn query(&mut self, opcode: u8, answer: &mut [u8]) -> Result<(), Error<B::Error>> {
        self.before_first_read().query(opcode, answer).await
    }

    /// Makes the first read begin with the wait after power-up and a repair, which releases the
    /// reset pin but changes neither a setting nor the backlight.
    fn before_first_read(&mut self) -> &mut Windowed<S, B, D> {
        let controller = &mut self.0.controller;
        if !controller.state.has_note(notes::RECOVERED) {
            controller
                .state
                .note(notes::RECOVERED | notes::PROBED, true);
            controller.state.mark(flags::CUT, true);
            controller.owe(0, controller.board.program_on_bus().start_wait);
        }
        &mut self.0
    }
}
