//! The benchmark's figures, and their comparison with the recorded ones.

use std::collections::BTreeMap;
use std::fmt::Write;

use anyhow::{Context, Result};

/// The percentage by which a figure may exceed the recorded one if the compiler is different.
const OTHER_COMPILER: u64 = 10;

/// Counts by program and measure, such as `st7565-scenes` and `fill cycles`. Less is better.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Figures {
    pub(super) compiler: String,
    counts: BTreeMap<(String, String), u64>,
}

impl Figures {
    pub(super) fn set(&mut self, program: &str, measure: &str, count: u64) {
        self.counts
            .insert((program.to_owned(), measure.to_owned()), count);
    }

    pub(super) fn get(&self, program: &str, measure: &str) -> Option<u64> {
        self.counts
            .get(&(program.to_owned(), measure.to_owned()))
            .copied()
    }

    /// Adds the figures in `text`, which is in the format of [`to_text`](Self::to_text).
    pub(super) fn read(&mut self, text: &str) -> Result<()> {
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            let context = || format!("`{line}` is not a program, a measure and a count");
            match *line.split('\t').collect::<Vec<_>>() {
                ["compiler", name] => name.clone_into(&mut self.compiler),
                [program, measure, count] => {
                    self.set(program, measure, count.parse().with_context(context)?);
                }
                _ => anyhow::bail!(context()),
            }
        }
        Ok(())
    }

    pub(super) fn to_text(&self) -> String {
        let mut text = format!("compiler\t{}\n", self.compiler);
        for ((program, measure), count) in &self.counts {
            let _ = writeln!(text, "{program}\t{measure}\t{count}");
        }
        text
    }

    /// Returns a message for each of panelkit's figures that is worse than in `recorded`, or is
    /// missing on either side.
    pub(super) fn regressions(&self, recorded: &Self) -> Vec<String> {
        let slack = if self.compiler == recorded.compiler {
            0
        } else {
            OTHER_COMPILER
        };
        let mut keys: Vec<_> = self.counts.keys().chain(recorded.counts.keys()).collect();
        keys.retain(|(program, _)| program.starts_with("panelkit"));
        keys.sort();
        keys.dedup();
        let regression = |key: &(String, String)| {
            // No compiler changes what goes over the bus.
            let slack = if key.1.ends_with("bytes") { 0 } else { slack };
            let problem = match (self.counts.get(key), recorded.counts.get(key)) {
                (Some(now), Some(then)) if now * 100 <= then * (100 + slack) => return None,
                (Some(now), Some(then)) => format!("rose from {then} to {now}"),
                (Some(_), None) => "is not recorded".to_owned(),
                (None, _) => "is no longer measured".to_owned(),
            };
            Some(format!("{}: {} {problem}", key.0, key.1))
        };
        keys.into_iter().filter_map(regression).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Figures;

    fn figures(compiler: &str, lines: &str) -> Figures {
        let mut figures = Figures::default();
        figures
            .read(&format!("# comment\ncompiler\t{compiler}\n{lines}"))
            .unwrap();
        figures
    }

    fn regressions(compiler: &str, lines: &str) -> Vec<String> {
        let recorded = figures(
            "a",
            "panelkit\tflash\t100\npanelkit\tbytes\t100\npeer\tflash\t1",
        );
        figures(compiler, lines).regressions(&recorded)
    }

    #[test]
    fn the_same_compiler_gets_no_slack() {
        let found = regressions(
            "a",
            "panelkit\tflash\t101\npanelkit\tbytes\t99\npeer\tflash\t9",
        );
        assert_eq!(found, ["panelkit: flash rose from 100 to 101"]);
    }

    #[test]
    fn another_compiler_gets_slack_except_on_the_bus() {
        let found = regressions("b", "panelkit\tflash\t110\npanelkit\tbytes\t101");
        assert_eq!(found, ["panelkit: bytes rose from 100 to 101"]);
        assert_eq!(
            regressions("b", "panelkit\tflash\t111\npanelkit\tbytes\t100").len(),
            1
        );
    }

    #[test]
    fn a_figure_cannot_appear_or_vanish_unnoticed() {
        assert_eq!(
            regressions("a", "panelkit\tflash\t100\npanelkit\tram\t1"),
            [
                "panelkit: bytes is no longer measured",
                "panelkit: ram is not recorded"
            ]
        );
    }

    #[test]
    fn a_damaged_line_is_named() {
        let error = Figures::default()
            .read("panelkit\tflash\tmany")
            .unwrap_err();
        assert!(error.to_string().contains("flash\tmany"));
    }
}
