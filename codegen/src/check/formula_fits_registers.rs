//! Checks that the voltage formula gives a voltage for every value of the `Ratio` and `Contrast`
//! registers.

use crate::{
    limits,
    model::{Chip, Formula, Kind, Role},
    report::{Problem, Report},
    wording::count,
};

pub(super) fn check(chip: &Chip, report: &Report) {
    let problems = report.count();
    let ratio = maximum(chip, Role::Ratio, limits::RATIO, report);
    let contrast = maximum(chip, Role::Contrast, limits::CONTRAST, report);
    let Some(voltage) = &chip.voltage else { return };
    let field = |role| {
        chip.register_for(role)
            .map(|r| report.declaration(chip, &r.name))
    };
    let (gains, codes) = (
        voltage.ratios.len(),
        ratio.map_or(1, |ratio| ratio as usize + 1),
    );
    if gains != 0 && gains != codes && report.count() == problems {
        let message = match ratio {
            Some(_) => format!(
                "there are {} for the {codes} codes of the `Ratio` register",
                count(gains, "ratio")
            ),
            None => format!("there are {gains} ratios, but no register has the role `Ratio`"),
        };
        let problem = Problem::new(
            report.at(&["voltage", "ratios"]),
            message,
            "give one gain for each code",
        );
        let lost = chip.parent.as_deref().and_then(|parent| {
            Some(report.declaration(parent, &parent.register_for(Role::Ratio)?.name))
        });
        report.add(problem.also(field(Role::Ratio).or(lost), "the register"));
    }
    if let (Some(Formula::Scaled { divisor }), Some(steps)) = (voltage.formula, contrast)
        && divisor < f64::from(steps)
    {
        let message =
            format!("with a divisor of {divisor}, a low contrast gives a negative voltage");
        let place = report.at(&["voltage", "formula", "divisor"]);
        let problem = Problem::new(
            place,
            message,
            format!("use at least {steps}, the maximum contrast"),
        );
        report.add(problem.also(field(Role::Contrast), "the register"));
    }
    if report.count() > problems {
        report.damage("voltage");
    }
}

/// Returns the maximum value of the register with `role`. If that exceeds `limit`, reports it and
/// returns `None`.
fn maximum(chip: &Chip, role: Role, limit: u32, report: &Report) -> Option<u32> {
    let register = chip.register_for(role)?;
    let maximum = match &register.kind {
        Kind::Number { max, .. } => *max,
        Kind::Choice(variants) => variants.iter().map(|variant| variant.code).max()?,
        _ => return None,
    };
    if maximum > limit {
        let message = format!(
            "`{}` goes up to {maximum}, but a `{role:?}` register may only go up to {limit}",
            register.name
        );
        report.add(Problem::new(
            report.declaration(chip, &register.name),
            message,
            "narrow it with `max`",
        ));
        report.damage("voltage");
        return None;
    }
    Some(maximum)
}
