//! Sends whole bytes to the controllers, without pins or a bus.

use std::time::Duration;

use panelkit_hal::bus::Channel;

use crate::{Emulator, bench::nanos, module::only};

/// The longest reset recovery time that [`Emulator::reset`] ignores. Whole bytes take no time here,
/// while a real bus would spend about this long on the first byte.
const UNRECORDED: Duration = Duration::from_micros(10);

/// # Whole bytes
///
/// These methods pass bytes straight to the controllers. They bypass the pins and take no time. The
/// bytes count as arriving long after power-up.
impl Emulator {
    /// Resets the chip with a pulse of valid length. If the chip's recovery time is more than
    /// 10 us, [`advance`](Self::advance) the clock past it before sending a byte.
    ///
    /// ```
    /// # use panelkit_emulator::*;
    /// # let module = Emulator::of::<panelkit_boards::Ssd1306_128x64>();
    /// module.command(&[0xAF]);
    /// module.reset();
    /// assert_eq!(module.register("display").unwrap(), "false");
    /// ```
    pub fn reset(&self) {
        let module = &mut self.lock().module;
        let recovery = module
            .board
            .chip
            .reset
            .timing
            .at(module.board.supply)
            .recovery;
        module.hold_reset();
        module.release_reset(if recovery > UNRECORDED {
            nanos(recovery)
        } else {
            0
        });
    }

    /// Advances the virtual clock by `time`.
    ///
    /// ```
    /// # use panelkit_emulator::*;
    /// # use std::time::Duration;
    /// # let module = Emulator::of::<panelkit_boards::Ssd1306_128x64>();
    /// module.advance(Duration::from_secs(60));
    /// assert_eq!(module.now(), Duration::from_secs(60));
    /// ```
    pub fn advance(&self, time: Duration) {
        self.lock().pass(nanos(time));
    }

    /// Chooses the controllers that receive whole bytes from here on. Controllers are numbered from
    /// the left, and the default is controller 0. A number that the module lacks is ignored.
    ///
    /// ```
    /// # use panelkit_emulator::*;
    /// let module = Emulator::of::<panelkit_boards::Ks0108_128x64>();
    /// module.select(&[1]);
    /// module.command(&[0x3F]); // Display on.
    /// assert_ne!(module.registers(0), module.registers(1));
    /// ```
    pub fn select(&self, controllers: &[u8]) {
        self.lock().module.addressed = controllers.iter().fold(0, |all, one| all | only(*one));
    }

    /// Sends bytes as commands.
    ///
    /// ```
    /// # use panelkit_emulator::*;
    /// # let module = Emulator::of::<panelkit_boards::Ssd1306_128x64>();
    /// module.command(&[0x81, 200]);
    /// assert_eq!(module.register("contrast").unwrap(), "200");
    /// ```
    pub fn command(&self, bytes: &[u8]) {
        self.write(Channel::Command, bytes);
    }

    /// Sends bytes as data.
    ///
    /// ```
    /// # use panelkit_emulator::*;
    /// # let module = Emulator::of::<panelkit_boards::Ssd1306_128x64>();
    /// module.data(&[0xFF; 3]);
    /// assert_eq!(module.register("column").unwrap(), "3");
    /// ```
    pub fn data(&self, bytes: &[u8]) {
        self.write(Channel::Data, bytes);
    }

    /// Reads the status byte.
    ///
    /// ```
    /// # use panelkit_emulator::*;
    /// # let module = Emulator::of::<panelkit_boards::Lcd1602>();
    /// module.command(&[0x01]); // Clear Display keeps the chip busy.
    /// assert_eq!(module.read_status() & 0x80, 0x80);
    /// ```
    pub fn read_status(&self) -> u8 {
        self.read(Channel::Command)
    }

    /// Reads a byte of data. On a chip that needs dummy reads, the first bytes are not from RAM.
    ///
    /// ```
    /// # use panelkit_emulator::*;
    /// # let module = Emulator::of::<panelkit_chips::Splc501c>();
    /// module.data(&[0x5A]);
    /// module.command(&[0x10, 0x00]); // Back to column 0.
    /// let _dummy = module.read_data();
    /// assert_eq!(module.read_data(), 0x5A);
    /// ```
    pub fn read_data(&self) -> u8 {
        self.read(Channel::Data)
    }

    fn write(&self, channel: Channel, bytes: &[u8]) {
        let module = &mut self.lock().module;
        module.bench.ignores_power_up = true;
        module.write(module.addressed, channel, bytes, 0);
    }

    fn read(&self, channel: Channel) -> u8 {
        let module = &mut self.lock().module;
        module.read(module.addressed, channel)
    }
}
