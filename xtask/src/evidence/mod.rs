//! Checks a chip's commands against literal bytes from sources outside its description.
//!
//! `chips/evidence/README.md` has the format.

#[cfg(test)]
mod tests;

use std::{collections::HashMap, fs, path::Path, sync::Arc};

use anyhow::{Context, Result, bail};
use panelkit_codegen::model::{Board, Chip, Command, Kind, State, Step, Value};

use crate::catalogue::{files, stem};

/// The kind of source that a row comes from, with the most reliable first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Grade {
    Datasheet,
    Driver,
    Inferred,
}

/// One line of an evidence file: the bytes that commands or a sequence must encode to.
#[derive(Debug)]
struct Row {
    /// The file and line.
    place: String,
    subject: Subject,
    arguments: String,
    bytes: Vec<u8>,
    grade: Grade,
}

#[derive(Debug)]
enum Subject {
    Commands(Vec<String>),
    Sequence(String),
}

/// The rows of each chip that has a file.
pub(crate) struct Evidence(HashMap<String, Vec<Row>>);

impl Evidence {
    /// Reads every evidence file in the checkout at `root`.
    pub(crate) fn load(root: &Path) -> Result<Self> {
        let mut chips = HashMap::new();
        for path in files(&root.join("chips/evidence"), "tsv")? {
            let parse =
                |(place, columns): (String, Vec<String>)| row(&place, &columns).context(place);
            chips.insert(
                stem(&path),
                table(&path)?
                    .into_iter()
                    .map(parse)
                    .collect::<Result<_>>()?,
            );
        }
        Ok(Self(chips))
    }

    /// Returns a message for each row that `chip` contradicts, and for each of its commands that
    /// has no row.
    pub(crate) fn judge(&self, chip: &Arc<Chip>) -> Vec<String> {
        let mut problems: Vec<String> = self
            .rows(chip)
            .iter()
            .filter_map(|row| row.contradiction(chip))
            .collect();
        for command in chip
            .commands
            .iter()
            .filter(|command| self.grade(chip, command).is_none())
        {
            let (chip, command) = (&chip.about.name, &command.name);
            problems.push(format!(
                "chips/evidence/{chip}.tsv: `{command}` has no bytes from outside the description"
            ));
        }
        problems
    }

    /// Counts the chip's commands by their best source, for the support table.
    pub(crate) fn summary(&self, chip: &Chip) -> String {
        let grades: Vec<_> = chip
            .commands
            .iter()
            .filter_map(|command| self.grade(chip, command))
            .collect();
        let names = [
            (Grade::Datasheet, "datasheet"),
            (Grade::Driver, "driver"),
            (Grade::Inferred, "inferred"),
        ];
        let counts = names
            .map(|(grade, name)| (grades.iter().filter(|other| **other == grade).count(), name));
        let parts: Vec<String> = counts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, name)| format!("{count} {name}"))
            .collect();
        if parts.is_empty() {
            "no commands".to_owned()
        } else {
            parts.join(", ")
        }
    }

    fn rows(&self, chip: &Chip) -> &[Row] {
        self.0.get(&chip.about.name).map_or(&[], Vec::as_slice)
    }

    /// Returns the best source for `command`, from the chip's own rows or those of ancestors that
    /// encode it the same way.
    fn grade(&self, chip: &Chip, command: &Command) -> Option<Grade> {
        let about = |row: &&Row| matches!(&row.subject, Subject::Commands(names) if names.contains(&command.name));
        let own = self.rows(chip).iter().filter(about).map(|row| row.grade);
        let inherited = chip.parent.as_deref().and_then(|parent| {
            let theirs = parent
                .command(&command.name)
                .filter(|theirs| same_encoding(command, theirs))?;
            self.grade(parent, theirs)
        });
        own.chain(inherited).min()
    }
}

/// Whether two commands have the same fixed bits and the same layout of fields.
fn same_encoding(a: &Command, b: &Command) -> bool {
    let layout = |command: &Command| -> Vec<_> {
        // A narrower range changes no byte, but other codes for a choice do.
        let codes = |kind: &Kind| matches!(kind, Kind::Choice(_)).then(|| kind.clone());
        command
            .fields
            .iter()
            .map(|f| {
                (
                    f.positions.clone(),
                    f.shift,
                    f.offset,
                    f.active_low,
                    codes(&f.kind),
                )
            })
            .collect()
    };
    a.base == b.base && layout(a) == layout(b)
}

/// Reads a tab-separated file, and returns the place and the columns of each row.
fn table(path: &Path) -> Result<Vec<(String, Vec<String>)>> {
    let text =
        fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    let lines = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('#'));
    let name = path.file_name().unwrap_or_default().display();
    Ok(lines
        .map(|(number, line)| {
            (
                format!("chips/evidence/{name}:{number}"),
                line.split('\t').map(str::to_owned).collect(),
            )
        })
        .collect())
}

/// Parses the columns of one row.
fn row(place: &str, columns: &[String]) -> Result<Row> {
    let [subject, arguments, bytes, source] = columns else {
        bail!("a row has four columns, separated by tabs")
    };
    Ok(Row {
        place: place.to_owned(),
        subject: match subject.strip_prefix("sequence ") {
            Some(name) => Subject::Sequence(name.to_owned()),
            None => Subject::Commands(subject.split('+').map(str::to_owned).collect()),
        },
        arguments: arguments.clone(),
        bytes: hex(bytes)?,
        grade: match source.split([' ', ',', ':']).next() {
            Some("datasheet") => Grade::Datasheet,
            Some("driver") => Grade::Driver,
            Some("inferred") => Grade::Inferred,
            _ => bail!("the source must start with `datasheet`, `driver` or `inferred`"),
        },
    })
}

fn hex(text: &str) -> Result<Vec<u8>> {
    let byte = |word| {
        u8::from_str_radix(word, 16).with_context(|| format!("`{word}` is not a byte in hex"))
    };
    text.split_whitespace().map(byte).collect()
}

/// Parses arguments such as `page=5,bias=1/9` into a state of `chip`.
fn arguments(chip: &Chip, text: &str) -> Result<State> {
    let mut state = State::default();
    for argument in text.split(',').filter(|argument| *argument != "-") {
        let (name, value) = argument
            .split_once('=')
            .context("an argument is `name=value`")?;
        let kind = &chip
            .register(name)
            .with_context(|| format!("the chip has no register `{name}`"))?
            .kind;
        let parsed = match kind {
            Kind::Flag => value
                .parse::<bool>()
                .ok()
                .map(|flag| Value::Number(flag.into())),
            Kind::Number { .. } => value.parse().ok().map(Value::Number),
            Kind::Choice(variants) => variants
                .iter()
                .find(|v| v.name == value)
                .map(|v| Value::Number(v.code)),
            Kind::Table { .. } => hex(value).ok().map(Value::Bytes),
        };
        state.set(
            name,
            parsed
                .filter(|parsed| kind.accepts(parsed))
                .with_context(|| format!("`{name}` cannot be `{value}`"))?,
        );
    }
    Ok(state)
}

impl Row {
    /// Returns a message if `chip` does not produce the row's bytes.
    fn contradiction(&self, chip: &Arc<Chip>) -> Option<String> {
        match self.encode(chip) {
            Ok(bytes) if bytes == self.bytes => None,
            Ok(bytes) => Some(format!(
                "{}: the description gives {bytes:02X?}, not {:02X?}",
                self.place, self.bytes
            )),
            Err(error) => Some(format!("{}: {error}", self.place)),
        }
    }

    /// Returns the bytes that `chip` produces for the row's subject and arguments.
    fn encode(&self, chip: &Arc<Chip>) -> Result<Vec<u8>> {
        let given = arguments(chip, &self.arguments)?;
        match &self.subject {
            Subject::Commands(names) => {
                let all: Result<Vec<_>> = names
                    .iter()
                    .map(|name| encode(chip, name, &given))
                    .collect();
                Ok(all?.concat())
            }
            Subject::Sequence(name) => {
                let mut settings = Board::bare(chip.clone()).settings;
                settings.assign(&given);
                encode_sequence(chip, name, &settings)
            }
        }
    }
}

/// Encodes the command `name` with the register values in `state`.
fn encode(chip: &Chip, name: &str, state: &State) -> Result<Vec<u8>> {
    let command = chip
        .command(name)
        .with_context(|| format!("the chip has no command `{name}`"))?;
    let values = command.fields.iter().map(|field| {
        field
            .value_in(state)
            .with_context(|| format!("`{}` has no value", field.register))
    });
    Ok(command.encode(&values.collect::<Result<Vec<_>>>()?))
}

/// Encodes the commands of the sequence `name`, and of the sequences that it runs.
fn encode_sequence(chip: &Chip, name: &str, settings: &State) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for step in chip
        .sequences
        .get(name)
        .with_context(|| format!("the chip has no sequence `{name}`"))?
    {
        match step {
            Step::Send(command, given) => {
                let mut state = settings.clone();
                state.assign(given);
                bytes.extend(encode(chip, command, &state)?);
            }
            Step::Run(other) => bytes.extend(encode_sequence(chip, other, settings)?),
            Step::Raw(raw) => bytes.extend(raw),
            _ => {}
        }
    }
    Ok(bytes)
}
