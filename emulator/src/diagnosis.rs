//! Diagnoses why a glass is blank or wrong.

use panelkit_codegen::model::{Blank, BlankCause, Role};

use crate::{
    Finding, FindingKind,
    controller::EmulatedController,
    memory::Usage,
    module::{Module, only},
    supply::ROUNDING,
};

/// Below this fraction of the board's nominal voltage, an STN glass shows almost nothing.
const FAINT: f64 = 0.75;

type Cause = (FindingKind, String);

/// Returns the reasons why the module does not show its picture, with root causes first.
pub(crate) fn diagnose(module: &Module) -> Vec<Finding> {
    let finding =
        |controller, (kind, message)| Finding::new(kind, module.bench.now, controller, message);
    if module
        .controllers
        .iter()
        .any(EmulatedController::is_held_in_reset)
    {
        return vec![finding(None, held_in_reset(module))];
    }
    if let Some((kind, message)) = module.undriven {
        return vec![finding(None, (kind, message.into()))];
    }
    if let Some(cause) = wrong_address(module) {
        return vec![finding(None, cause)];
    }
    let reversed = module
        .controllers
        .iter()
        .find_map(|controller| bit_order(module, controller));
    let mut findings: Vec<_> = reversed
        .map(|cause| finding(None, cause))
        .into_iter()
        .collect();
    for (controller, view) in module.views() {
        let causes = (power(controller).into_iter())
            .chain(voltage(module, controller))
            .chain(controller.core.usage(&view).and_then(memory));
        findings.extend(causes.map(|cause| finding(Some(controller.index), cause)));
    }
    findings
}

fn held_in_reset(module: &Module) -> Cause {
    let mut message = String::from(
        "the reset line rests at the level that resets the chip. Leave it at the other level after the pulse",
    );
    let buses = &module.board.chip.buses;
    if let Some(high) = buses.iter().find(|bus| bus.reset_high)
        && buses.iter().any(|bus| !bus.reset_high)
    {
        let name = high.name.as_str();
        message += &format!(
            ": on this chip the line also selects the bus, and rests low for the {name} bus only"
        );
    }
    (FindingKind::HeldInReset, message)
}

fn wrong_address(module: &Module) -> Option<Cause> {
    let stray = module
        .bench
        .stray_address
        .filter(|_| module.controllers[0].opening.is_empty())?;
    let own = module.board.buses.iter().find_map(|bus| bus.address)?;
    let message = format!(
        "the I2C traffic went to the address {stray:02X}h, and the module is at {own:02X}h. Use {own:02X}h as a 7-bit address"
    );
    Some((FindingKind::WrongAddress(stray), message))
}

/// Plays the first commands to a fresh module in both bit orders. Returns a cause if the reversed
/// order makes clearly more sense.
fn bit_order(module: &Module, controller: &EmulatedController) -> Option<Cause> {
    let play = |order: fn(u8) -> u8| {
        let mut scratch = Module::new(module.board.clone());
        scratch.bench.ignores_timing = true;
        let mut came_on = false;
        for (channel, byte) in &controller.opening {
            scratch.write(only(controller.index), *channel, &[order(*byte)], 0);
            let state = &scratch.controllers[usize::from(controller.index)]
                .registers
                .state;
            came_on |= !controller.chip.is_off(state);
        }
        let faults = scratch.bench.findings.list.iter().filter(|finding| {
            use FindingKind::{FactoryTest, OutOfRange, UndefinedCommand};
            matches!(
                finding.kind,
                UndefinedCommand(_) | FactoryTest(_) | OutOfRange(_)
            )
        });
        (faults.count(), came_on)
    };
    let ((faults, came_on), (reversed_faults, reversed_on)) =
        (play(|byte| byte), play(u8::reverse_bits));
    let only_reversed_works = reversed_on && !came_on && reversed_faults <= faults;
    let far_cleaner = faults >= 3 && reversed_faults * 4 <= faults;
    (only_reversed_works || far_cleaner).then(|| {
        let message = "the commands make sense only with their bits reversed. Swap MSB first \
                       and LSB first, or check the order of the data lines";
        (FindingKind::BitOrder, message.into())
    })
}

fn power(controller: &EmulatedController) -> Vec<Cause> {
    let (chip, state) = (&controller.chip, &controller.registers.state);
    let mut causes = Vec::new();
    if chip.is_off(state) {
        let register = chip
            .register_for(Role::DisplayOn)
            .or(chip.register_for(Role::DisplayOff));
        let senders = senders(controller, register.map(|register| &register.name));
        causes.push((
            FindingKind::DisplayOff,
            format!("the display is off. Switch it on with {senders}"),
        ));
    } else if controller.registers.is(Role::AllOn) {
        let senders = senders(
            controller,
            chip.register_for(Role::AllOn)
                .map(|register| &register.name),
        );
        let message =
            format!("every pixel is forced on, whatever RAM holds. Undo that with {senders}");
        causes.push((FindingKind::AllDotsOn, message));
    }
    for (cause, kind, words) in [
        (
            BlankCause::PowerSave,
            FindingKind::PowerSave,
            "the chip is in power save",
        ),
        (
            BlankCause::Oscillator,
            FindingKind::OscillatorOff,
            "the oscillator is not running",
        ),
        (
            BlankCause::Supply,
            FindingKind::SupplyOff,
            "the supply for the glass is not running",
        ),
        (
            BlankCause::NoCommons,
            FindingKind::NoCommons,
            "no commons are selected, so no row is driven",
        ),
    ] {
        let holding: Vec<&Blank> = controller
            .supply
            .blanks(state)
            .filter(|b| b.cause == cause)
            .collect();
        if !holding.is_empty() {
            let states: Vec<_> = holding
                .iter()
                .map(|blank| controller.show_state(&blank.when))
                .collect();
            let senders = senders(
                controller,
                holding.iter().flat_map(|blank| blank.when.0.keys()),
            );
            causes.push((
                kind,
                format!(
                    "{words} ({}). Change that with {senders}",
                    states.join(", ")
                ),
            ));
        }
    }
    causes
}

/// Lists the commands that can change one of `registers`, each as in `set_power (0010_1brf)`.
fn senders<'a>(
    controller: &EmulatedController,
    registers: impl IntoIterator<Item = &'a String>,
) -> String {
    let registers: Vec<_> = registers.into_iter().collect();
    let state = &controller.registers.state;
    let commands = controller.chip.commands.iter().filter(|command| {
        registers.iter().any(|name| {
            command.fields.iter().any(|field| field.register == **name)
                || command
                    .sets
                    .0
                    .get(*name)
                    .is_some_and(|value| state.0.get(*name) != Some(value))
        })
    });
    let names: Vec<_> = commands
        .map(|command| format!("{} ({})", command.name, command.bits))
        .collect();
    if names.is_empty() {
        "the wake sequence".into()
    } else {
        names.join(" or ")
    }
}

fn voltage(module: &Module, controller: &EmulatedController) -> Option<Cause> {
    if let Some(message) = controller.over_voltage() {
        return Some((FindingKind::OverVoltage, message));
    }
    let (board, volts) = (&module.board, controller.supply.volts?);
    let minimum = controller.chip.voltage.as_ref()?.rating.min;
    let usual = board
        .room_voltage(&board.settings_of(controller.wiring()))
        .unwrap_or(minimum);
    (volts < minimum - ROUNDING || volts < usual * FAINT).then(|| {
        let message = format!(
            "the LCD voltage is only {volts:.2} V, and this glass is meant for {usual:.2} V. \
             Raise the ratio or the contrast"
        );
        (FindingKind::UnderVoltage, message)
    })
}

fn memory(usage: Usage) -> Option<Cause> {
    const OFFSETS: &str = "Check the column offset, the mirroring and the start line";
    if usage.written == 0 {
        let message = "no data reached RAM, which holds noise after power-up. Check the command line (A0, D/C or RS)";
        Some((FindingKind::RamNeverWritten, message.into()))
    } else if usage.shown > 0
        && (usage.shown_written == 0 || (usage.shown_lit == 0 && usage.lit > 0))
    {
        let message =
            format!("the picture went to a part of RAM that the glass does not show. {OFFSETS}");
        Some((FindingKind::OutsideWindow, message))
    } else if usage.shown_written < usage.shown {
        let fix = if usage.written > usage.shown_written {
            OFFSETS
        } else {
            "Clear RAM before switching on"
        };
        let noisy = usage.shown - usage.shown_written;
        let message = format!(
            "{noisy} of {} pixels show RAM that was never written, which is noise. {fix}",
            usage.shown
        );
        Some((FindingKind::RamPartlyWritten, message))
    } else {
        None
    }
}
