//! The merge stage: applies `extends` by merging a description's tree over its parent's.

use super::{Data, Entries, Node};

/// The top-level keys that apply only to the file that they are in.
const NOT_INHERITED: [&str; 5] = ["format", "name", "aliases", "doc", "extends"];
/// Keys whose map is a table of codes, which makes sense only as a whole.
const REPLACED_WHOLE: [&str; 2] = ["values", "bias"];

/// Returns `child` merged with all that it inherits from `parent`.
pub(crate) fn extend(parent: &Node, child: Node) -> Node {
    let mut parent = parent.clone();
    forget_removals(&mut parent);
    if let Data::Struct(_, entries) = &mut parent.data {
        entries.retain(|key, _| !NOT_INHERITED.contains(&key.as_str()));
    }
    merge(parent, child)
}

/// Deletes the `None` entries from a parent's tree, since they have already had their effect.
fn forget_removals(node: &mut Node) {
    if let Data::Map(entries) | Data::Struct(_, entries) = &mut node.data {
        entries.retain(|_, value| !value.is_none());
        entries.values_mut().for_each(forget_removals);
    }
}

/// Merges maps, and structs of the same name, key by key. Any other value of the child replaces the
/// parent's.
fn merge(parent: Node, mut child: Node) -> Node {
    let (mut entries, changes, is_struct) = match (parent.data, &mut child.data) {
        (_, data @ Data::Nothing) => {
            *data = Data::Removed;
            return child;
        }
        _ if child.replaces => return child,
        (Data::Map(entries), Data::Map(changes)) => (entries, changes, false),
        (Data::Struct(old, entries), Data::Struct(new, changes))
            if new.is_empty() || *new == old =>
        {
            *new = old;
            (entries, changes, true)
        }
        _ => return child,
    };
    // An `Inferred` mark on a whole map would also cover the keys from the other file, so move each
    // mark down to the entries of its own file.
    if entries.keys().any(|key| !changes.contains_key(key)) {
        mark(changes, child.inferred.take());
    }
    mark(&mut entries, parent.inferred);
    for (key, change) in std::mem::take(changes) {
        let whole = is_struct && REPLACED_WHOLE.contains(&key.as_str()) && !change.is_none();
        match entries.get_mut(&key) {
            Some(slot) if !whole => *slot = merge(slot.clone(), change),
            _ => drop(entries.insert(key, change)),
        }
    }
    *changes = entries;
    child
}

/// Marks each entry as inferred for `reason`, unless it has a mark already.
fn mark(entries: &mut Entries, reason: Option<String>) {
    for value in entries
        .values_mut()
        .filter(|value| value.inferred.is_none())
    {
        value.inferred.clone_from(&reason);
    }
}
