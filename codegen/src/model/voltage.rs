//! Computes the LCD voltage from register values, and finds register values for a voltage.

use super::{Board, Kind, Role, State, Value, Volts};

/// The temperature at which datasheets state their figures.
const ROOM_CELSIUS: f64 = 25.0;

/// How a chip makes its LCD voltage. All voltages are magnitudes.
#[derive(Clone, Debug, PartialEq)]
pub struct Voltage {
    pub rating: Volts,
    /// Up to this voltage, exceeding the rating is a warning and not an error.
    pub warn_up_to: f64,
    /// The formula, or `None` if the voltage is made outside the chip.
    pub formula: Option<Formula>,
    /// The reference voltage, or `None` if the board has to state it.
    pub reference: Option<Reference>,
    /// The reference's relative change per degree: -0.05 %/C is -0.0005.
    pub drift: f64,
    /// The states that have another reference or drift. The last one that holds applies.
    pub references: Vec<ReferenceRule>,
    /// The gain for each code of the `Ratio` register; `None` where the resistors set it.
    pub ratios: Vec<Option<f64>>,
    pub resistors: Option<Resistors>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Formula {
    Scaled {
        divisor: f64,
    },
    /// `full_scale` is in amperes, and `drift` in amperes per degree.
    Current {
        full_scale: f64,
        drift: f64,
    },
    /// `step` is in volts.
    Linear {
        step: f64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reference {
    Volts(f64),
    Supply,
}

/// A state in which a chip has another reference voltage or drift.
#[derive(Clone, Debug, PartialEq)]
pub struct ReferenceRule {
    pub when: State,
    pub reference: Option<Reference>,
    pub drift: Option<f64>,
}

/// An external divider, in ohms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Resistors {
    pub ra: f64,
    pub rb: f64,
}

impl Board {
    /// Returns the LCD voltage that the registers in `state` produce at `celsius`, if the chip
    /// makes its own and the description has the figures for it.
    pub fn lcd_voltage(&self, state: &State, celsius: f64) -> Option<f64> {
        let chip = &self.chip;
        let voltage = chip.voltage.as_ref()?;
        let warmer = celsius - ROOM_CELSIUS;
        let rules = || (voltage.references.iter().rev()).filter(|rule| state.satisfies(&rule.when));
        let internal = rules()
            .find_map(|rule| rule.reference)
            .or(voltage.reference);
        let reference = match self.reference.map(Reference::Volts).or(internal)? {
            Reference::Volts(volts) => volts,
            Reference::Supply => self.supply,
        };
        let drift = 1.0 + rules().find_map(|rule| rule.drift).unwrap_or(voltage.drift) * warmer;
        let resistors = self.resistors.or(voltage.resistors);
        let ratio = chip.number(state, Role::Ratio).unwrap_or(0) as usize;
        let internal = voltage.ratios.get(ratio).copied().flatten();
        let gain = (internal.filter(|_| self.resistors.is_none()))
            .or(resistors.map(|r| 1.0 + r.rb / r.ra));
        let steps = f64::from(*self.codes(Role::Contrast).last()?);
        let contrast = f64::from(chip.number(state, Role::Contrast).unwrap_or(0));
        Some(match voltage.formula? {
            Formula::Scaled { divisor } => {
                gain? * reference * drift * (1.0 - (steps - contrast) / divisor)
            }
            Formula::Current {
                full_scale,
                drift: per_degree,
            } => {
                let current = (full_scale + per_degree * warmer) * contrast / steps.max(1.0);
                gain? * reference * drift + resistors?.rb * current
            }
            Formula::Linear { step } => gain.unwrap_or(1.0) * (reference + contrast * step) * drift,
        })
    }

    /// Returns [`Self::lcd_voltage`] at 25 C, the temperature at which ratings are checked.
    pub fn room_voltage(&self, state: &State) -> Option<f64> {
        self.lcd_voltage(state, ROOM_CELSIUS)
    }

    /// Returns the maximum `Contrast` value that stays within the rating, with the other registers
    /// as in `state`.
    pub fn highest_safe_contrast(&self, state: &State) -> Option<u32> {
        let limit = self
            .chip
            .voltage
            .as_ref()
            .map_or(f64::INFINITY, |v| v.rating.max);
        self.codes(Role::Contrast).into_iter().rfind(|contrast| {
            let state = self.with(state, Role::Contrast, *contrast);
            self.room_voltage(&state).is_none_or(|volts| volts <= limit)
        })
    }

    /// Returns `state` with the `Ratio` and `Contrast` values that come nearest to `volts` within
    /// the rating. Registers named in `fixed` are not changed.
    ///
    /// Of the ratios that come within half a contrast step, the one that leaves the contrast
    /// nearest to the middle is chosen, so that there is room to adjust both ways.
    pub fn aim(&self, state: &State, fixed: &State, volts: f64) -> Option<State> {
        let rating = self.chip.voltage.as_ref()?.rating;
        let open = |role| match self.chip.register_for(role) {
            Some(register) if fixed.0.contains_key(&register.name) => {
                state.number(&register.name).into_iter().collect()
            }
            _ => self.codes(role),
        };
        let top = *self.codes(Role::Contrast).last()?;
        let mut best: Option<((bool, f64), State)> = None;
        for ratio in open(Role::Ratio) {
            let state = self.with(state, Role::Ratio, ratio);
            let at = |contrast| self.room_voltage(&self.with(&state, Role::Contrast, contrast));
            let Some(step) = at(1).zip(at(0)).map(|(one, zero)| one - zero) else {
                continue;
            };
            let nearest = (open(Role::Contrast).into_iter())
                .filter_map(|contrast| {
                    Some((contrast, at(contrast).filter(|v| rating.contains(*v))?))
                })
                .map(|(contrast, reached)| (contrast, (reached - volts).abs()))
                .min_by(|a, b| a.1.total_cmp(&b.1));
            let Some((contrast, error)) = nearest else {
                continue;
            };
            let missed = error > step / 2.0 + f64::EPSILON;
            let rank = (
                missed,
                if missed {
                    error
                } else {
                    f64::from((2 * contrast).abs_diff(top))
                },
            );
            if best.as_ref().is_none_or(|(best, _)| rank < *best) {
                best = Some((rank, self.with(&state, Role::Contrast, contrast)));
            }
        }
        best.map(|(_, state)| state)
    }

    /// Returns every value of the register with `role` in ascending order, or only 0 if there is no
    /// such register.
    fn codes(&self, role: Role) -> Vec<u32> {
        let mut codes = match self.chip.register_for(role).map(|register| &register.kind) {
            Some(Kind::Number { min, max }) => (*min..=(*max).min(u16::MAX.into())).collect(),
            Some(Kind::Choice(variants)) => variants.iter().map(|variant| variant.code).collect(),
            _ => vec![0],
        };
        codes.sort_unstable();
        codes
    }

    /// Returns a copy of `state` with `value` in the register that has `role`, if there is one.
    pub fn with(&self, state: &State, role: Role, value: u32) -> State {
        let mut state = state.clone();
        if let Some(register) = self.chip.register_for(role) {
            state.set(&register.name, Value::Number(value));
        }
        state
    }
}
