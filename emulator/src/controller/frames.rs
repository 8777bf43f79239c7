//! The boundaries of commands on a bus whose chip select delimits them.

use super::EmulatedController;
use crate::{FindingKind, bench::Bench};

impl EmulatedController {
    /// Starts a frame, whose first byte is an opcode whatever came before.
    pub(crate) fn begin_frame(&mut self) {
        self.pending = None;
    }

    /// Whether a command is waiting for more bytes.
    pub(crate) fn is_inside_command(&self) -> bool {
        self.pending.is_some()
    }

    /// Ends a transaction that began with a header. A command that lacks bytes takes effect as if
    /// the next one had begun.
    pub(crate) fn end_transaction(&mut self, bench: &mut Bench) {
        if let Some((finding, message)) = self.unfinished() {
            bench.report(finding, Some(self.index), || message);
        }
        self.cut_short(bench);
    }

    /// Ends a frame. A command that lacks bytes is reported, and is not executed.
    pub(crate) fn end_frame(&mut self, bench: &mut Bench) {
        if let Some((command, bytes)) = self.pending.take() {
            let command = &self.chip.commands[command];
            bench.report(FindingKind::UnfinishedCommand(bytes[0]), Some(self.index), || {
                format!(
                    "chip select ended after {} of the {} bytes of {}. Keep the chip selected for the whole command",
                    bytes.len(),
                    command.base.len(),
                    command.name
                )
            });
        }
        let (core, mut context) = self.with_core(bench);
        core.end_frame(&mut context);
    }
}
