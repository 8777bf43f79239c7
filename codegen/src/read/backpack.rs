//! Reads a `Backpack(...)`.

use super::{
    Item,
    about::about,
    bus::{i2c_address, is_high},
};
use crate::{
    Description,
    model::{Backpack, Expander},
};

const EXPANDERS: &[(&str, Expander)] = &[
    ("Pcf8574", Expander::Pcf8574),
    ("Mcp23008", Expander::Mcp23008),
    ("Hc595", Expander::Hc595),
];

/// For each of the expander's pins, the key that uses it.
#[derive(Default)]
struct Taken([Option<&'static str>; 8]);

impl Taken {
    /// Reads the pin for `key`, and reports it if another key already uses it.
    fn pin(&mut self, item: Item, key: &'static str) -> Option<u8> {
        let pin = item.integer(0..=7_u8)?;
        match self.0[usize::from(pin)].replace(key) {
            // A module with two controllers may use the R/W pin as the second enable.
            Some(other) if (other, key) != ("read_write", "second_enable") => item.fail(
                format!("pin {pin} is already used by `{other}`"),
                "give each line a pin of its own",
            ),
            _ => Some(pin),
        }
    }
}

pub(crate) fn backpack(root: Item, parent: Option<&Description>) -> Option<Backpack> {
    root.named_keys(|keys| {
        let about = about(root, keys);
        let expander = keys.need("expander", |item| item.word("expander", EXPANDERS));
        let address = match expander {
            Some(Expander::Pcf8574 | Expander::Mcp23008) => keys.need("address", i2c_address),
            Some(Expander::Hc595) => keys.get("address", |item| {
                item.fail_key("a shift register has no I2C address", "remove it")
            }),
            None => keys.get("address", i2c_address),
        };
        let mut taken = Taken::default();
        let [rs, enable] = ["rs", "enable"].map(|key| keys.need(key, |item| taken.pin(item, key)));
        let data = keys.need("data", |item| {
            let pins = item.list(|item| taken.pin(item, "data"))?;
            if !item.report.is_intact(&["data"]) {
                return None;
            }
            let message = format!("`data` has {} pins", pins.len());
            (pins.try_into().ok()).or_else(|| item.fail(message, "give four pins, for D4 to D7"))
        });
        let [backlight, read_write, second_enable] = ["backlight", "read_write", "second_enable"]
            .map(|key| keys.get(key, |item| taken.pin(item, key)));
        let backlight_high = keys.get("backlight_level", is_high).unwrap_or(true);
        Some(Backpack {
            about,
            parent: match parent {
                Some(Description::Backpack(parent)) => Some(parent.clone()),
                _ => None,
            },
            expander: expander?,
            address,
            rs: rs?,
            read_write,
            enable: enable?,
            second_enable,
            data: data?,
            backlight,
            backlight_high,
        })
    })
}
