//! Reads the keys that every description has, and the `look` of chips and boards.

use super::{Item, keys::Keys};
use crate::{
    limits,
    model::{About, Look},
    names,
    syntax::Data,
};

pub(super) fn about(root: Item, keys: &mut Keys) -> About {
    // The library has already followed `extends`, and refused a newer `format`.
    keys.item("extends");
    keys.get("format", |item| item.integer(1..=limits::FORMAT));
    About {
        warnings: Default::default(),
        lowered: None,
        name: keys.need("name", name).unwrap_or_default(),
        aliases: keys.or_default("aliases", |item| item.list(name)),
        doc: keys.or_default("doc", Item::prose),
        sources: keys.or_default("source", |item| match item.node.data {
            Data::List(_) => item.list(Item::prose),
            _ => Some(vec![item.prose()?]),
        }),
        inferred: root.node.inferred(),
        file: root.span().file.clone(),
    }
}

/// Reads the name or an alias of a description.
fn name(item: Item) -> Option<String> {
    let name = item.text()?;
    if !names::is_name(name) {
        let help = format!(
            "use up to {} lower-case letters and digits, with `-` between words and a letter first",
            limits::NAME
        );
        return item.fail(format!("`{name}` cannot be a name"), help);
    }
    Some(name.to_owned())
}

/// Reads a `look`. A colour that is left out comes from `base`.
pub(super) fn look(item: Item, base: Look) -> Option<Look> {
    item.keys(|keys| {
        Some(Look {
            on: keys.get("on", colour).unwrap_or(base.on),
            off: keys.get("off", colour).unwrap_or(base.off),
        })
    })
}

/// Reads a colour of the form `#rrggbb`.
fn colour(item: Item) -> Option<[u8; 3]> {
    let text = item.text()?;
    let hex = text
        .strip_prefix('#')
        .filter(|hex| hex.len() == 6 && !hex.starts_with('+'));
    match hex
        .and_then(|hex| u32::from_str_radix(hex, 16).ok())
        .map(u32::to_be_bytes)
    {
        Some([_, red, green, blue]) => Some([red, green, blue]),
        None => item.fail(
            format!("\"{text}\" is not a colour"),
            "write it like \"#9db48c\"",
        ),
    }
}
