//! A name for [`Parallel`] on each kind of parallel bus.

use panelkit_hal::bus::kind;

use super::Parallel;
use crate::port::WriteOnly;

/// Eight data lines with active-low strobes: WR, and with reads RD. See [`Parallel`].
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # use {panelkit_chips::Ssd1306, panelkit_transports::Parallel8080};
/// # let module = Emulator::of::<Ssd1306>();
/// # let [dc, wr, cs] = [Line::Command, Line::Write, Line::Select(0)].map(|line| module.pin(line));
/// let bus = Parallel8080::new(module.port::<8>(), dc, wr, [cs], module.delay());
/// Ssd1306::new(bus, module.delay()).init().await.unwrap();
/// assert_eq!(module.findings(), []);
/// # });
/// ```
pub type Parallel8080<Port, Pin, Delay, const SELECTS: usize = 1, A = WriteOnly> =
    Parallel<kind::Parallel8080, Port, Pin, Delay, SELECTS, A, 1>;

/// Eight data lines with an active-high strobe E, and with reads R/W. See [`Parallel`].
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # use {panelkit_chips::Ssd1306, panelkit_transports::Parallel6800};
/// # let module = Emulator::of::<Ssd1306>();
/// # let [dc, e, cs] = [Line::Command, Line::Enable(0), Line::Select(0)].map(|line| module.pin(line));
/// let bus = Parallel6800::new(module.port::<8>(), dc, e, [cs], module.delay());
/// Ssd1306::new(bus, module.delay()).init().await.unwrap();
/// assert_eq!(module.findings(), []);
/// # });
/// ```
pub type Parallel6800<
    Port,
    Pin,
    Delay,
    const SELECTS: usize = 1,
    A = WriteOnly,
    const ENABLES: usize = 1,
> = Parallel<kind::Parallel6800, Port, Pin, Delay, SELECTS, A, ENABLES>;

/// [`Parallel8080`] with sixteen data lines. A pixel takes one strobe; commands, their parameters
/// and reads use the low eight lines. See [`Parallel`].
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # use {panelkit_chips::St7735, panelkit_transports::Parallel16};
/// # let module = Emulator::of::<St7735>();
/// # let [dc, wr, cs] = [Line::Command, Line::Write, Line::Select(0)].map(|line| module.pin(line));
/// let bus = Parallel16::new(module.port::<16>(), dc, wr, [cs], module.delay());
/// St7735::new(bus, module.delay()).init().await.unwrap();
/// assert_eq!(module.findings(), []);
/// # });
/// ```
pub type Parallel16<Port, Pin, Delay, const SELECTS: usize = 1, A = WriteOnly> =
    Parallel<kind::Parallel16, Port, Pin, Delay, SELECTS, A, 1>;

/// [`Parallel6800`] with four data lines, on D4 to D7 of a character module. Such a module has no
/// select lines, so pass `[]` for them. See [`Parallel`].
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # use panelkit_transports::Parallel4;
/// # let module = Emulator::of::<Lcd1602>();
/// # let [rs, e] = [Line::Command, Line::Enable(0)].map(|line| module.pin(line));
/// let bus = Parallel4::new(module.port::<4>(), rs, e, [], module.delay());
/// assert!(bus.sends_nibbles());
/// # });
/// ```
pub type Parallel4<Port, Pin, Delay, A = WriteOnly, const ENABLES: usize = 1> =
    Parallel<kind::FourBit, Port, Pin, Delay, 0, A, ENABLES>;
