//! Checks a command's own bytes, without regard to the chip's state.

use panelkit_codegen::model::{Command, Kind, Role, Value};

use crate::FindingKind;

/// Returns a finding if a complete command is a factory test, has a value out of range, or has a
/// fixed bit wrong.
pub(crate) fn objection(
    command: &Command,
    bytes: &[u8],
    values: &[Value],
) -> Option<(FindingKind, String)> {
    let (name, opcode) = (&command.name, bytes[0]);
    if command.action == Some(Role::Test) {
        let message = format!(
            "{opcode:02X}h starts a factory test, after which the chip may do anything. Do not send it"
        );
        return Some((FindingKind::FactoryTest(opcode), message));
    }
    let mut fields = command.fields.iter().zip(values);
    let message = if let Some((field, value)) = fields.find(|(f, value)| !f.kind.accepts(value)) {
        let allowed = match &field.kind {
            Kind::Number { min, max } => format!("{min} to {max}"),
            _ => "one of the codes in the datasheet".into(),
        };
        let value = field.kind.show(value);
        format!(
            "{name} ({opcode:02X}h) has {}={value}, which is out of range. Use {allowed}",
            field.name
        )
    } else if !command.matches(bytes) {
        format!(
            "{name} was sent as {bytes:02X?}, with a fixed bit wrong. Its pattern is {}",
            command.bits
        )
    } else {
        return None;
    };
    Some((FindingKind::OutOfRange(opcode), message))
}
