//! A board's `segment_names`.

use std::collections::{BTreeMap, HashSet};

use super::{Item, lacks};
use crate::model::{Digit, MemoryModel, Place, SegmentNames};

const PARTS: [char; 8] = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'p'];

/// Reads one string for each column, with a name for each row.
pub(super) fn segment_names(
    item: Item,
    model: Option<MemoryModel>,
    size: Option<Place>,
) -> Option<SegmentNames> {
    let mut digits: BTreeMap<u8, [Option<Place>; 8]> = BTreeMap::new();
    let (mut symbols, mut seen, mut columns) = (Vec::new(), HashSet::new(), 0..=u16::MAX);
    let mut sound = true;
    let mut column = |item: Item| {
        let (x, names) = (columns.next()?, item.text()?.split_whitespace());
        for (y, name) in (0..=u16::MAX).zip(names).filter(|(_, name)| *name != "-") {
            if let Some((width, height)) = size.filter(|size| x >= size.0 || y >= size.1) {
                let mend = format!("give at most {width} strings of {height} names");
                return item.fail(format!("`{name}` lies outside the glass"), mend);
            }
            if !seen.insert(name.to_owned()) {
                return item.fail(
                    format!("`{name}` is given twice"),
                    "give each segment a name of its own",
                );
            }
            if !name.starts_with(|first: char| first.is_ascii_digit()) {
                item.check_identifier(name, item.span());
                symbols.push((name.to_owned(), (x, y)));
            } else if let Some((digit, part)) = part_of_digit(name) {
                digits.entry(digit).or_default()[part] = Some((x, y));
            } else {
                let mend =
                    "write the digit's number, from 1, and then `a` to `g`, or `p` for its point";
                return item.fail(format!("`{name}` is no part of a digit"), mend);
            }
        }
        Some(())
    };
    item.list(|item| {
        sound &= column(item).is_some();
        Some(())
    })?;
    if let Some(others) = lacks(model, |model| model.names_segments) {
        return item.fail_key(
            format!("only a {others} chip drives named segments"),
            "remove it",
        );
    }
    let last = digits.keys().next_back().copied().unwrap_or(0);
    let digit = |number: u8| {
        let [bars @ .., point] = digits.get(&number).copied().unwrap_or_default();
        if let Some(missing) = bars.iter().position(Option::is_none) {
            let mend = format!("name the bars `a` to `g` of each digit from 1 to {last}");
            return item.fail(
                format!("no segment is named `{number}{}`", PARTS[missing]),
                mend,
            );
        }
        Some(Digit {
            bars: bars.map(Option::unwrap_or_default),
            point,
        })
    };
    // A faulty column would only be reported again, as a missing bar.
    let digits = sound.then(|| (1..=last).map(digit).collect::<Option<_>>())??;
    Some(SegmentNames { digits, symbols })
}

/// The digit and the index into [`PARTS`] of a name such as `2g`.
fn part_of_digit(name: &str) -> Option<(u8, usize)> {
    let part = PARTS.iter().position(|part| name.ends_with(*part))?;
    let number = &name[..name.len() - 1];
    Some((
        number.parse().ok().filter(|_| !number.starts_with('0'))?,
        part,
    ))
}
