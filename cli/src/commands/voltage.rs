//! `panelkit voltage`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use panelkit_codegen::model::{Board, Kind, Role, State, Value};

use crate::{
    Done,
    catalogue::LIBRARY,
    terminal::{self, Outcome},
    words,
};

const EXAMPLES: &str = "\
Examples:
  panelkit voltage splc501c --ratio 5 --volume 32
  panelkit voltage ea-dogm128-6 --volts 9.5
  panelkit voltage ea-dogm128-6 --celsius -20";

/// Half of the last digit that is printed.
const ROUNDING: f64 = 0.0005;

/// Compute the LCD voltage for register values, or the best values for a voltage
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// A board, a chip or a RON file
    target: PathBuf,
    /// The code of the resistor ratio [default: the target's]
    #[arg(long, value_name = "N", value_parser = code)]
    ratio: Option<u32>,
    /// The electronic volume, or contrast [default: the target's]
    #[arg(long, value_name = "N", value_parser = code)]
    volume: Option<u32>,
    /// Find the ratio and volume that come nearest to this voltage; a value that is given stays
    /// fixed
    #[arg(long, value_name = "V", value_parser = volts)]
    volts: Option<f64>,
    /// The temperature of the chip
    #[arg(long, value_name = "DEGREES", default_value = "25", value_parser = celsius)]
    celsius: f64,
}

fn code(text: &str) -> Result<u32> {
    let code = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => text.parse(),
    };
    code.ok()
        .context("give the register's value, such as 32 or 0x20")
}

/// Parses a voltage and drops its sign, because datasheets of chips with a positive ground print
/// the voltage as negative.
fn volts(text: &str) -> Result<f64> {
    let volts = text
        .trim_end_matches(['V', 'v', ' '])
        .parse()
        .ok()
        .map(f64::abs);
    volts
        .filter(|volts| volts.is_finite())
        .context("give volts, such as 9.5")
}

fn celsius(text: &str) -> Result<f64> {
    let degrees = text
        .parse()
        .ok()
        .filter(|degrees| (-100.0..=200.0).contains(degrees));
    degrees.context("give degrees from -100 to 200")
}

impl Args {
    pub(super) fn run(self) -> Done {
        let board = LIBRARY.load_board(&self.target)?;
        let name = &board.chip.about.name;
        let voltage = board.chip.voltage.as_ref();
        let Some(rating) = voltage
            .filter(|voltage| voltage.formula.is_some())
            .map(|voltage| voltage.rating)
        else {
            let rating = voltage.map(|voltage| format!(". It is rated for {}", voltage.rating));
            bail!(
                "the {name} has no voltage formula: none of its registers sets an LCD voltage{}",
                rating.unwrap_or_default()
            );
        };
        let given = self.given(&board)?;
        let mut state = board.settings.clone();
        state.assign(&given);
        if let Some(wanted) = self.volts {
            state = self.aim(&board, state, &given, wanted)?;
        }
        let volts = self.voltage(&board, &state)?;
        let with: Vec<_> = [("ratio", Role::Ratio), ("volume", Role::Contrast)]
            .into_iter()
            .filter_map(|(option, role)| {
                Some(format!("{option} {}", board.chip.number(&state, role)?))
            })
            .collect();
        terminal::say(format!(
            "{volts:.3} V with {}, at {} C",
            with.join(" and "),
            self.celsius
        ));
        terminal::say(format!("The {name} is rated for {rating}."));
        print_commands(&board, &state);
        if self.ratio.is_some() && board.resistors.is_some() {
            terminal::note("this board has external resistors, so the ratio has no effect");
        }
        let highest = volts.max(self.volts.unwrap_or(0.0));
        let missed = self
            .volts
            .filter(|wanted| (wanted - volts).abs() > self.step(&board, &state) + ROUNDING);
        if highest > rating.max + ROUNDING {
            terminal::finding(format!(
                "{highest:.3} V is above the rating of {} V, and may damage the chip",
                rating.max
            ));
        } else if let Some(wanted) = missed {
            terminal::finding(format!(
                "no values within the rating give {wanted:.3} V; these come nearest"
            ));
        } else {
            if volts < rating.min - ROUNDING {
                terminal::note(format!("below {} V the glass may show nothing", rating.min));
            }
            return Ok(Outcome::Clean);
        }
        Ok(Outcome::Findings)
    }

    /// Returns the register values that the options set.
    fn given(&self, board: &Board) -> Result<State> {
        let mut given = State::default();
        for (option, role, value) in [
            ("ratio", Role::Ratio, self.ratio),
            ("volume", Role::Contrast, self.volume),
        ] {
            let Some(value) = value else { continue };
            let name = &board.chip.about.name;
            let register = (board.chip.register_for(role)).with_context(|| {
                format!("the {name} has no {option} register. Leave out --{option}")
            })?;
            let range = match &register.kind {
                Kind::Choice(variants) => {
                    let codes: Vec<_> = variants
                        .iter()
                        .map(|variant| format!("{} (for {})", variant.code, variant.name))
                        .collect();
                    codes.join(", ")
                }
                other => words::range(other),
            };
            ensure!(
                register.kind.accepts(&Value::Number(value)),
                "--{option} {value} is out of range: the {name} accepts {range}"
            );
            given.set(&register.name, Value::Number(value));
        }
        Ok(given)
    }

    fn voltage(&self, board: &Board, state: &State) -> Result<f64> {
        board.lcd_voltage(state, self.celsius).context(
            "with these values the voltage depends on parts outside the chip. Describe a board with its `resistors` or `reference`",
        )
    }

    /// Returns `state` with the values that come nearest to `wanted` volts at the chosen
    /// temperature.
    fn aim(&self, board: &Board, mut state: State, given: &State, wanted: f64) -> Result<State> {
        // `Board::aim` assumes 25 C, and the temperature drift depends a little on the values that
        // it finds, so search twice.
        let mut drift = 1.0;
        for _ in 0..2 {
            state = board.aim(&state, given, wanted / drift).unwrap_or(state);
            let volts = self.voltage(board, &state)?;
            drift = board
                .room_voltage(&state)
                .filter(|room| *room > 0.0)
                .map_or(1.0, |room| volts / room);
        }
        Ok(state)
    }

    /// Returns the change in volts for one step of the volume.
    fn step(&self, board: &Board, state: &State) -> f64 {
        let at =
            |volume| board.lcd_voltage(&board.with(state, Role::Contrast, volume), self.celsius);
        at(1).zip(at(0)).map_or(0.0, |(one, zero)| one - zero)
    }
}

/// Prints the commands that set the voltage.
fn print_commands(board: &Board, state: &State) {
    let chip = &board.chip;
    let sets_voltage = |name: &str| {
        matches!(
            chip.register(name).and_then(|register| register.role),
            Some(Role::Ratio | Role::Contrast)
        )
    };
    let commands = chip.commands.iter().filter(|command| {
        command
            .fields
            .iter()
            .any(|field| sets_voltage(&field.register))
    });
    let rows: Vec<_> = commands
        .map(|command| {
            let values: Vec<_> = command
                .fields
                .iter()
                .filter_map(|field| field.value_in(state))
                .collect();
            vec![words::hex(&command.encode(&values)), command.show(&values)]
        })
        .collect();
    terminal::table("  ", &rows);
}
