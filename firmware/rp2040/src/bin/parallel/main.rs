//! A 240x320 ILI9341 on an 8080 bus that PIO and DMA drive. The first picture is cut off by a
//! deadline, and the next call repairs the controller and draws the picture again.
//!
//! | Pico   | GP0 to GP7 | GP8 | GP17 | GP20 | GP21  | 3V3 |
//! |--------|------------|-----|------|------|-------|-----|
//! | Module | D0 to D7   | WR  | CS   | D/C  | RESET | RD  |
//!
//! GP14 goes high when the deadline is missed.

#![no_std]
#![no_main]

mod pio_port;

use app::screen::{self, Reading};
use embassy_executor::Spawner;
use embassy_futures::select::select;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::peripherals::{DMA_CH0, PIO0};
use embassy_rp::{bind_interrupts, dma, pio};
use embassy_time::Timer;
use embedded_hal::delay::DelayNs;
use panelkit::hal::{board::Supports, bus::kind, embassy::Delay};
use panelkit::{boards::Ili9341_240x320, prelude::*, transports::Dma8080};
use panic_halt as _;

use pio_port::PioPort;

bind_interrupts!(struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
    PIO0_IRQ_0 => pio::InterruptHandler<PIO0>;
});

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let cs = Output::new(p.PIN_17, Level::High);
    let dc = Output::new(p.PIN_20, Level::Low);
    let reset = Output::new(p.PIN_21, Level::High);
    let mut missed = Output::new(p.PIN_14, Level::Low);

    let pio::Pio {
        mut common, sm0, ..
    } = pio::Pio::new(p.PIO0, Irqs);
    let data = [
        common.make_pio_pin(p.PIN_0),
        common.make_pio_pin(p.PIN_1),
        common.make_pio_pin(p.PIN_2),
        common.make_pio_pin(p.PIN_3),
        common.make_pio_pin(p.PIN_4),
        common.make_pio_pin(p.PIN_5),
        common.make_pio_pin(p.PIN_6),
        common.make_pio_pin(p.PIN_7),
    ];
    let wr = common.make_pio_pin(p.PIN_8);
    let channel = dma::Channel::new(p.DMA_CH0, Irqs);
    let timing = &Supports::<kind::Parallel8080>::interface(Ili9341_240x320).timing;
    let port = PioPort::new(&mut common, sm0, channel, &data, &wr, timing);

    let bus = Dma8080::new(port, dc, [cs], Spin).with_reset(reset);
    let tft = Ili9341_240x320::new(bus, Delay).init().await.unwrap();
    let mut strips = tft.strips();

    let first =
        strips.render(|canvas| screen::draw_colour(canvas, canvas.visible(), Reading::FIRST));
    if select(first, Timer::after_millis(10)).await.is_second() {
        missed.set_high();
    }
    let again =
        strips.render(|canvas| screen::draw_colour(canvas, canvas.visible(), Reading::FIRST));
    again.await.unwrap();

    // Dropping the state machine would release its pins, and WR would float.
    core::future::pending().await
}

/// A delay that counts CPU cycles, because the set-up and hold times of the command and select
/// lines are shorter than a tick of the timer.
struct Spin;

impl DelayNs for Spin {
    fn delay_ns(&mut self, ns: u32) {
        // By default, the CPU runs at 125 MHz.
        const CYCLE_NS: u32 = 1_000 / 125;
        cortex_m::asm::delay(ns.div_ceil(CYCLE_NS));
    }
}
