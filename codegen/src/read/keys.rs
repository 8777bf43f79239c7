//! Reads a struct key by key. A key that the reader never asks for is reported as unknown.

use super::Item;
use crate::{
    report::Problem,
    syntax::Data,
    wording::{nearest, suggest},
};

/// The keys of one struct.
pub(crate) struct Keys<'a> {
    item: Item<'a>,
    known: Vec<&'static str>,
    missing: Vec<&'static str>,
}

impl<'a> Item<'a> {
    /// Reads `(key: value, ...)`. `read` must ask for every key before it returns early, or the
    /// remaining keys are reported as unknown.
    pub(crate) fn keys<T>(self, read: impl FnOnce(&mut Keys<'a>) -> Option<T>) -> Option<T> {
        match &self.node.data {
            Data::Struct(name, _) if name.is_empty() => self.named_keys(read),
            _ => self.expected("keys in round brackets", "(key: value)"),
        }
    }

    /// Reads `Name(key: value, ...)` as [`Self::keys`] does, after [`Self::variant`] has read the
    /// name.
    pub(super) fn named_keys<T>(self, read: impl FnOnce(&mut Keys<'a>) -> Option<T>) -> Option<T> {
        if let Data::Tuple(name, _) = &self.node.data {
            let message = format!("the values of `{name}` need their keys");
            return self.fail(message, format!("write it like `{name}(key: value)`"));
        }
        let mut keys = Keys {
            item: self,
            known: Vec::new(),
            missing: Vec::new(),
        };
        let value = read(&mut keys);
        keys.finish();
        value
    }
}

impl<'a> Keys<'a> {
    /// Marks the optional `key` as known, and returns its value unread.
    pub(super) fn item(&mut self, key: &'static str) -> Option<Item<'a>> {
        self.known.push(key);
        self.item.peek(key)
    }

    /// Reads an optional key.
    pub(crate) fn get<T>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(Item<'a>) -> Option<T>,
    ) -> Option<T> {
        self.item(key).and_then(read)
    }

    /// Reads an optional key whose default is empty, zero or false.
    pub(crate) fn or_default<T: Default>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(Item<'a>) -> Option<T>,
    ) -> T {
        self.get(key, read).unwrap_or_default()
    }

    /// Reads a required key.
    pub(crate) fn need<T>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(Item<'a>) -> Option<T>,
    ) -> Option<T> {
        let item = self.item(key);
        if item.is_none() {
            self.missing.push(key);
        }
        item.and_then(read)
    }

    /// Reports the unknown keys and the missing ones.
    fn finish(mut self) {
        #[cfg(test)]
        super::vocabulary::note_keys(&self.known);
        let item = self.item;
        let entries = item.node.entries().into_iter().flatten();
        for key in &self.missing {
            item.child(key, item.node).damage();
        }
        for (key, node) in entries.filter(|(key, _)| !self.known.contains(&key.as_str())) {
            let known = self.known.iter().copied();
            if let Some(meant) = nearest(key, known.clone()) {
                item.child(meant, node).damage();
                // Do not also report the misspelt key as missing. A misspelt `extends` explains
                // every missing key.
                self.missing
                    .retain(|missing| *missing != meant && meant != "extends");
            }
            let message = format!("`{key}` is not a key here");
            item.child(key, node)
                .report(Problem::new(&node.key, message, suggest(key, known)));
        }
        for key in self.missing {
            let removal = item.node.entries().and_then(|entries| entries.get(key));
            let span = removal.map_or(item.span(), |node| &node.span);
            item.report.add(Problem::new(
                span,
                format!("`{key}` is missing"),
                format!("add `{key}: ...`"),
            ));
        }
    }
}
