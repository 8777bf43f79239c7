//! Tests of the descriptions in this repository.

use std::collections::{BTreeSet, HashSet};

use crate::SHIPPED;

#[test]
fn each_loads_and_is_named_as_its_file() {
    let mut reports = BTreeSet::new();
    for (name, loaded) in SHIPPED.names().zip(SHIPPED.load_all()) {
        match loaded {
            Ok(description) => assert_eq!(description.name(), name),
            Err(error) => drop(reports.insert(error.to_string())),
        }
    }
    assert!(
        reports.is_empty(),
        "{}",
        Vec::from_iter(reports).join("\n\n")
    );
}

#[test]
fn no_name_or_alias_is_taken_twice() {
    let mut taken = HashSet::new();
    for description in SHIPPED.load_all().flatten() {
        let about = description.about();
        for name in about.aliases.iter().chain([&about.name]) {
            assert!(taken.insert(name.clone()), "{name}");
        }
    }
}
