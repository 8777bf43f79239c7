//! Reads a `Rom(...)`.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use super::{
    Item, References,
    about::about,
    item::{Mistake, mistake},
};
use crate::{
    Description, DescriptionKind,
    model::{MemoryModel, Rom, RomCode},
};

/// The maximum number of characters that one code may stand for.
const LOOKALIKES: usize = 16;

/// Loads the ROM that `item` names. Only a character chip may have one.
pub(super) fn rom_named(
    item: Item,
    model: Option<MemoryModel>,
    references: &dyn References,
) -> Option<Arc<Rom>> {
    if model.is_some_and(|model| !model.shows_text()) {
        return item.fail_key("only a character chip has a `rom`", "remove it");
    }
    match references.load(item, DescriptionKind::Rom)? {
        Description::Rom(rom) => Some(rom),
        _ => None,
    }
}

pub(crate) fn rom(root: Item, parent: Option<&Description>) -> Option<Rom> {
    root.named_keys(|keys| {
        let about = about(root, keys);
        let mut owners = HashMap::new();
        let mut codes = BTreeMap::new();
        keys.need("codes", |item| {
            item.map(|key, item| {
                let code = code(key, item)?;
                codes.insert(code, entry(item, code, &mut owners)?)
            })
        });
        let fallback = keys.need("fallback", |item| {
            let text = item.text()?;
            let only = text.parse().ok();
            let code = only.and_then(|character| owners.get(&character).copied());
            if code.is_none() && item.report.is_intact(&["codes"]) {
                let message = format!("\"{}\" is not a character of this ROM", text.escape_debug());
                return item.fail(message, "give one that `codes` has, such as \"?\"");
            }
            code
        });
        Some(Rom {
            about,
            parent: match parent {
                Some(Description::Rom(parent)) => Some(parent.clone()),
                _ => None,
            },
            fallback: fallback?,
            codes,
        })
    })
}

/// Parses a key of `codes`. Only capital hex digits are allowed, so that a child's key always
/// matches its parent's.
fn code(key: &str, item: Item) -> Option<u8> {
    let code = u8::from_str_radix(key, 16).ok();
    match code.filter(|code| format!("{code:02X}") == key) {
        Some(code) if code >= Rom::FIRST_CODE => Some(code),
        Some(_) => item.fail_key(
            format!("the code {key} shows glyph RAM"),
            format!("start at \"{:02X}\"", Rom::FIRST_CODE),
        ),
        None => item.fail_key(
            format!("\"{}\" is not a character code", key.escape_debug()),
            "write two hex digits in capitals, like \"5C\"",
        ),
    }
}

/// Reads the `text` and `dots` of one code.
fn entry(item: Item, code: u8, owners: &mut HashMap<char, u8>) -> Option<RomCode> {
    item.keys(|keys| {
        let text = keys.or_default("text", |item| {
            item.parsed("A", |text| claim(text, code, owners))
        });
        let dots = keys.or_default("dots", |item| item.parsed("0E 11 11 1F 11 11 11", dots));
        Some(RomCode { text, dots })
    })
}

/// Records in `owners` that `code` shows the characters of `text`. Fails if one of them already has
/// a code.
fn claim(text: &str, code: u8, owners: &mut HashMap<char, u8>) -> Result<String, Mistake> {
    if text.chars().count() > LOOKALIKES {
        return mistake(
            "one code stands for too many characters",
            format!("give up to {LOOKALIKES}"),
        );
    }
    for character in text.chars() {
        let shown = character.escape_debug();
        if character.is_control() {
            return mistake(format!("'{shown}' is a control character"), "remove it");
        }
        if let Some(other) = owners.insert(character, code) {
            let message = format!("'{shown}' has two codes, {other:02X} and {code:02X}");
            return mistake(message, "keep it in the `text` of one");
        }
    }
    Ok(text.to_owned())
}

/// Parses the rows of a character, which are written in hex.
fn dots(text: &str) -> Result<Vec<u8>, Mistake> {
    let row = |row: &str| match u8::from_str_radix(row, 16) {
        Ok(dots) if dots >> Rom::WIDTH == 0 => Ok(dots),
        _ => mistake(
            format!("\"{}\" is not a row of five dots", row.escape_debug()),
            "write each row in hex, from 00 to 1F",
        ),
    };
    let rows = text
        .split_whitespace()
        .map(row)
        .collect::<Result<Vec<_>, _>>()?;
    if rows.len() > Rom::TALL {
        return mistake(
            format!("the character has {} rows", rows.len()),
            format!("give up to {}", Rom::TALL),
        );
    }
    Ok(rows)
}
