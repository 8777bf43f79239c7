use panelkit_codegen::model::Resistors;

use super::*;
use crate::{catalogue::Catalogue, root};

fn load() -> (Catalogue, Evidence) {
    (
        Catalogue::load(&root()).unwrap(),
        Evidence::load(&root()).unwrap(),
    )
}

#[test]
fn every_command_gives_the_bytes_of_its_source() {
    let (catalogue, evidence) = load();
    let problems: Vec<String> = catalogue
        .chips()
        .flat_map(|chip| evidence.judge(chip))
        .collect();
    assert!(problems.is_empty(), "{}", problems.join("\n"));
    for name in evidence.0.keys() {
        assert!(
            catalogue.chips().any(|chip| chip.about.name == *name),
            "{name}.tsv is of no chip"
        );
    }
}

/// Flips each fixed bit of each command in turn. `--nocapture` prints how many flips each kind of
/// source catches.
#[test]
fn every_mutated_opcode_is_caught() {
    let (catalogue, evidence) = load();
    let mut caught: HashMap<Option<u8>, u32> = HashMap::new();
    let mut missed = Vec::new();
    for chip in catalogue.chips() {
        for (index, command) in chip.commands.iter().enumerate() {
            let parent = chip
                .parent
                .as_ref()
                .and_then(|parent| parent.command(&command.name));
            // An inherited pattern is in the parent's file, and is mutated there.
            if parent.is_some_and(|parent| parent.bits == command.bits) {
                continue;
            }
            let about = |row: &&Row| matches!(&row.subject, Subject::Commands(names) if names.contains(&command.name));
            let mut mutant = Arc::new(Chip::clone(chip));
            for bit in (0..command.mask.len() * 8)
                .filter(|bit| command.mask[bit / 8] >> (bit % 8) & 1 == 1)
            {
                Arc::make_mut(&mut mutant).commands[index].base[bit / 8] ^= 1 << (bit % 8);
                let objecting = evidence
                    .rows(chip)
                    .iter()
                    .filter(about)
                    .filter(|row| row.contradiction(&mutant).is_some());
                let best = objecting.map(|row| row.grade as u8).min();
                *caught.entry(best).or_default() += 1;
                if best.is_none() {
                    missed.push(format!("{} {} bit {bit}", chip.about.name, command.name));
                }
                Arc::make_mut(&mut mutant).commands[index].base[bit / 8] ^= 1 << (bit % 8);
            }
        }
    }
    let total: u32 = caught.values().sum();
    for grade in [Grade::Datasheet, Grade::Driver, Grade::Inferred] {
        println!(
            "caught by {grade:?}: {} of {total}",
            caught.get(&Some(grade as u8)).unwrap_or(&0)
        );
    }
    assert!(total > 1000);
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}

#[test]
fn the_datasheets_worked_voltages_reproduce() {
    let (catalogue, _) = load();
    let rows = table(&root().join("chips/evidence/voltages/examples.tsv")).unwrap();
    assert!(rows.len() > 50);
    let mut wrong = Vec::new();
    for (place, columns) in rows {
        let [chip, settings, overrides, celsius, volts, tolerance, _] = &columns[..] else {
            panic!("{place}")
        };
        let chip = catalogue
            .chips()
            .find(|known| known.about.name == *chip)
            .unwrap();
        let given = |key: &str, unit: &str| {
            let value = overrides
                .split(',')
                .find_map(|pair| pair.strip_prefix(key)?.strip_prefix('='))?;
            Some(
                value
                    .strip_suffix(unit)
                    .unwrap()
                    .trim()
                    .parse::<f64>()
                    .unwrap(),
            )
        };
        let mut board = Board::bare(chip.clone());
        board.resistors = given("ra", "kohm")
            .zip(given("rb", "kohm"))
            .map(|(ra, rb)| Resistors {
                ra: ra * 1e3,
                rb: rb * 1e3,
            });
        board.reference = given("reference", "V");
        let mut state = board.settings.clone();
        state.assign(&arguments(chip, settings).unwrap());
        let found = board.lcd_voltage(&state, celsius.parse().unwrap()).unwrap();
        if (found - volts.parse::<f64>().unwrap()).abs() > tolerance.parse().unwrap() {
            wrong.push(format!("{place}: {found:.3} V, not {volts} V"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
