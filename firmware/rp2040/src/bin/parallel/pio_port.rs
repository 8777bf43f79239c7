//! The data lines and the write strobe of an 8080 bus, on one PIO state machine that DMA feeds.

use core::convert::Infallible;

use embassy_rp::pio::program::pio_asm;
use embassy_rp::pio::{Common, Config, Direction, Instance, Pin, ShiftDirection, StateMachine};
use embassy_rp::{clocks::clk_sys_freq, dma, gpio::Level};
use panelkit::{hal::bus::Timing, transports::DmaPort};

pub struct PioPort<'d, P: Instance, const SM: usize> {
    machine: StateMachine<'d, P, SM>,
    channel: dma::Channel<'d>,
}

impl<'d, P: Instance, const SM: usize> PioPort<'d, P, SM> {
    /// Starts `machine` with the fastest strobe that `timing` allows. The `data` pins must be
    /// consecutive, with D0 first.
    pub fn new(
        common: &mut Common<'d, P>,
        mut machine: StateMachine<'d, P, SM>,
        channel: dma::Channel<'d>,
        data: &[Pin<'d, P>; 8],
        wr: &Pin<'d, P>,
        timing: &Timing,
    ) -> Self {
        // WR is the side-set pin. It also rises when `pull` has to wait for a byte, so the chip has
        // latched the last byte whenever the machine is stalled.
        let code = pio_asm!(".side_set 1", "pull side 1", "out pins, 8 side 0");
        let mut config = Config::default();
        config.use_program(&common.load_program(&code.program), &[wr]);
        config.set_out_pins(&data.each_ref());
        config.shift_out.direction = ShiftDirection::Right;
        config.clock_divider = divider(timing).into();
        machine.set_config(&config);
        machine.set_pins(Level::High, &[wr]);
        machine.set_pin_dirs(Direction::Out, &[wr]);
        machine.set_pin_dirs(Direction::Out, &data.each_ref());
        machine.set_enable(true);
        Self { machine, channel }
    }
}

/// Returns how many system clocks each of the two instructions must take. The divider is a whole
/// number, because a fractional one makes some strobes shorter than the average.
fn divider(timing: &Timing) -> u16 {
    let low = timing.pulse.max(timing.setup);
    let high = timing.gap.max(timing.hold);
    let half = timing.cycle.div_ceil(2).max(low).max(high);
    let clocks = (half * clk_sys_freq().div_ceil(1_000_000)).div_ceil(1_000);
    clocks.clamp(1, u16::MAX.into()) as u16
}

impl<P: Instance, const SM: usize> DmaPort for PioPort<'_, P, SM> {
    type Error = Infallible;

    /// If this future is dropped, embassy-rp aborts the DMA transfer, and the state machine goes on
    /// to send the bytes in its FIFO.
    async fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        let fifo = self.machine.tx();
        fifo.dma_push(&mut self.channel, bytes, false).await;
        Ok(())
    }

    /// Spins, because at most five strobes remain and a stall raises no interrupt.
    async fn flush(&mut self) -> Result<(), Infallible> {
        let fifo = self.machine.tx();
        while !fifo.empty() {}
        // The flag may be left from a stall before the last byte. Reading it clears it.
        fifo.stalled();
        while !fifo.stalled() {}
        Ok(())
    }
}
