//! Converts between the uniform contrast scale and a chip's contrast register.

/// The codes of a contrast register that keep within the chip's rating.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contrast {
    pub lowest: u16,
    pub highest: u16,
    /// The board's setting.
    pub typical: u16,
    pub curve: Option<Curve>,
}

/// The LCD voltage as `base + code * step`, in microvolts at 25 C, with their changes per degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Curve {
    pub base: i32,
    pub step: i32,
    pub base_drift: i32,
    pub step_drift: i32,
    /// The maximum rated voltage.
    pub limit: i32,
}

impl Contrast {
    pub const DEFAULT: Self = Self {
        lowest: 0,
        highest: 0,
        typical: 0,
        curve: None,
    };

    const fn codes(&self) -> u32 {
        self.highest.saturating_sub(self.lowest) as u32 + 1
    }

    /// Returns the register code for a level from 0 to 255.
    #[inline]
    pub const fn code(&self, level: u8) -> u16 {
        self.lowest
            .saturating_add(((level as u32 * self.codes()) >> 8) as u16)
    }

    /// Returns the lowest level that maps to `code`.
    pub fn level(&self, code: u16) -> u8 {
        let scaled = (u32::from(code.saturating_sub(self.lowest)) << 8) + self.codes() - 1;
        u8::try_from(scaled.checked_div(self.codes()).unwrap_or(0)).unwrap_or(u8::MAX)
    }

    pub(crate) fn compensate(&self, level: u8, celsius: i8, glass_ppm: i16) -> u8 {
        const MILLION: i64 = 1_000_000;
        let Some(curve) = self.curve else {
            return level;
        };
        let warmer = i64::from(celsius) - 25;
        let at_room = i64::from(curve.base) + i64::from(curve.step) * i64::from(self.code(level));
        let wanted = at_room + at_room * i64::from(glass_ppm) / 1000 * warmer / (MILLION / 1000);
        let base = i64::from(curve.base) + i64::from(curve.base_drift) * warmer;
        let step = i64::from(curve.step) + i64::from(curve.step_drift) * warmer;
        let nearest = (wanted - base + step / 2).checked_div(step);
        let rated = (i64::from(curve.limit) - base).checked_div(step);
        let Some((nearest, rated)) = nearest.zip(rated) else {
            return level;
        };
        let code = nearest.min(rated).min(self.highest.into());
        self.level(u16::try_from(code).unwrap_or(0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 64 codes of 0.1 V from 5 V, rated for 10 V.
    const CURVE: Curve = Curve {
        base: 5_000_000,
        step: 100_000,
        base_drift: 0,
        step_drift: 0,
        limit: 10_000_000,
    };
    const CONTRAST: Contrast = Contrast {
        highest: 63,
        curve: Some(CURVE),
        ..Contrast::DEFAULT
    };

    #[test]
    fn levels_spread_evenly_over_the_codes() {
        let contrast = Contrast {
            lowest: 10,
            highest: 12,
            ..Contrast::DEFAULT
        };
        assert_eq!(
            [0, 85, 86, 170, 171, 255].map(|level| contrast.code(level)),
            [10, 10, 11, 11, 12, 12]
        );
        assert_eq!([10, 11, 12].map(|code| contrast.level(code)), [0, 86, 171]);
    }

    #[test]
    fn cold_glass_gets_more_voltage_up_to_the_rating() {
        // Level 120 is code 30, or 8 V. 25 degrees at 0.2 % add 0.4 V, which is four codes.
        assert_eq!(CONTRAST.compensate(120, 0, -2000), 34 * 4);
        // Level 196 is 9.9 V, and the rating is reached at code 50.
        assert_eq!(CONTRAST.compensate(196, 0, -2000), 50 * 4);
    }

    #[test]
    fn the_drift_of_the_chip_is_subtracted() {
        // The chip adds the 0.4 V by itself.
        let curve = Some(Curve {
            base_drift: -16_000,
            ..CURVE
        });
        assert_eq!(
            Contrast { curve, ..CONTRAST }.compensate(120, 0, -2000),
            120
        );
    }
}
