//! Reads a chip's `answers` and `vendor`, which describe opcodes beyond its `commands`.

use super::{Item, scope::Scope};
use crate::{
    model::{Answer, Chip, Command, State, Vendor},
    wording::suggest,
};

/// The maximum bytes in an answer.
const LENGTH: usize = 32;

/// Reads `answers`. An inherited answer is dropped if the chip lacks its command, and so is an
/// inherited bit whose register is gone. A parent can then gain answers without breaking a child.
pub(super) fn answers(item: Item, scope: &Scope, commands: &[Command]) -> Option<Vec<Answer>> {
    let answers = item.map(|name, item| {
        item.check_identifier(name, &item.node.key);
        item.keys(|keys| {
            let opcode = keys.need("opcode", |item| Some((item.byte()?, item)));
            let dummy_clocks = keys.or_default("dummy_clocks", |item| item.integer(0..=16));
            let bytes = keys.or_default("bytes", |item| match item.list(Item::byte)? {
                bytes if bytes.len() <= LENGTH => Some(bytes),
                _ => item.fail(
                    "this answer is too long",
                    format!("give at most {LENGTH} bytes"),
                ),
            });
            let bits = keys.or_default("bits", |item| {
                item.map(|key, item| bit(key, item, scope, bytes.len()))
            });
            let when = keys.get("when", |item| {
                if scope.is_outdated(item) {
                    None
                } else {
                    scope.state(item)
                }
            });
            let (opcode, place) = opcode?;
            if commands.iter().any(|command| command.accepts(opcode)) {
                let (name, bits) = (name.to_owned(), bits.into_iter().flatten().collect());
                return Some(Some(Answer {
                    name,
                    opcode,
                    dummy_clocks,
                    when: when.unwrap_or_default(),
                    bytes,
                    bits,
                }));
            }
            if place.report.is_own(place.span()) && place.report.is_intact(&["commands"]) {
                return place.fail(
                    format!("no command has the opcode {opcode:02X}h"),
                    "add the read command to `commands`",
                );
            }
            Some(None)
        })
    })?;
    Some(answers.into_iter().flatten().collect())
}

/// Reads the entry `key` of the `bits` of an answer with `length` bytes.
fn bit(key: &str, item: Item, scope: &Scope, length: usize) -> Option<Option<(usize, State)>> {
    match key.parse().ok().filter(|bit| *bit < 8 * length) {
        _ if scope.is_outdated(item) => Some(None),
        Some(bit) => Some(Some((bit, scope.state(item)?))),
        None if !item.report.is_own(item.span()) => Some(None),
        None => item.fail_key(
            format!("the answer has no bit `{key}`"),
            format!("use a number below {}, or give more `bytes`", 8 * length),
        ),
    }
}

/// Reads `vendor` for a `chip` whose registers and reset state are known.
pub(super) fn vendor(item: Item, chip: &Chip) -> Option<Vendor> {
    item.keys(|keys| {
        let opcodes = keys.or_default("opcodes", |item| {
            let opcodes = item.outputs()?.into_iter().map(u8::try_from);
            let opcodes = opcodes.collect::<Result<_, _>>().ok();
            opcodes.or_else(|| item.fail("an opcode is one byte", "use 0x00 to 0xFF"))
        });
        let page = keys.get("page", |item| {
            let name = item.text()?;
            if chip.commands.iter().any(|command| command.writes(name)) {
                return Some((name.to_owned(), chip.reset_state().0.get(name)?.clone()));
            }
            let names = chip.registers.iter().map(|register| register.name.as_str());
            item.fail(
                format!("no command writes a register `{name}`"),
                suggest(name, names),
            )
        });
        Some(Vendor { opcodes, page })
    })
}
