//! What electrical noise does to a controller.

use fastrand::Rng;
use panelkit_codegen::model::Role;

use super::EmulatedController;

impl EmulatedController {
    /// Corrupts the registers and RAM, and may leave a byte or command half received. An
    /// over-voltage that results is not reported, because it is not the driver's fault.
    pub(crate) fn scramble(&mut self, rng: &mut Rng) {
        let settings = self.board.settings_of(self.wiring());
        let hit = self.registers.scramble(&settings, rng);
        self.core.scramble(&self.chip, rng);
        if self.registers.has(Role::EightBit) {
            let halfway = !self.registers.is(Role::EightBit) && rng.bool();
            self.half_byte = halfway.then(|| rng.u8(..) & 0xF0);
        }
        self.supply.update(&self.board, &self.registers.state);
        let long: Vec<_> = (self.chip.commands.iter().enumerate())
            .filter(|(_, command)| command.base.len() > 1 && command.action != Some(Role::Test))
            .filter(|(_, command)| self.registers.state.satisfies(&command.when))
            .filter(|(_, command)| {
                command
                    .fields
                    .iter()
                    .all(|field| hit.contains(&field.register))
            })
            .collect();
        self.pending = rng
            .choice(long)
            .filter(|_| rng.bool())
            .map(|(position, command)| {
                (
                    position,
                    command.base[..rng.usize(1..command.base.len())].to_vec(),
                )
            });
    }
}
