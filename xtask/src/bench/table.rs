//! Puts panelkit's figures beside the peers', the physical limits and the targets.

use anyhow::{Context, Result};

use super::figures::Figures;

/// A table: the same measures for several drivers.
pub(super) struct Table {
    pub(super) title: &'static str,
    /// The heading of each of panelkit's columns, and the name prefix of its programs.
    pub(super) ours: &'static [(&'static str, &'static str)],
    /// The peer crates. A crate's name is also the name prefix of its programs.
    pub(super) peers: &'static [&'static str],
    pub(super) rows: &'static [Row],
}

/// One row of a table: a measure, with its limit and its target.
pub(super) struct Row {
    pub(super) title: &'static str,
    /// The name suffix of panelkit's program, and the measure.
    pub(super) ours: (&'static str, &'static str),
    /// The name suffix and the measure for the peers, if they support this scene.
    pub(super) peers: Option<(&'static str, &'static str)>,
    pub(super) limit: Limit,
    pub(super) target: Target,
}

/// The physical limit of a measure, which no driver can beat.
pub(super) enum Limit {
    Unknown,
    Count(u64),
    /// A measure of the `floor` program, or of the datasheet.
    Floor(&'static str),
}

/// What panelkit must reach.
pub(super) enum Target {
    None,
    AtMost(u64),
    PercentOfBestPeer(u64),
    PercentOfLimit(u64),
}

impl Table {
    /// Returns the table in Markdown, and a message for each missed target.
    pub(super) fn render(&self, figures: &Figures) -> Result<(String, Vec<String>)> {
        let mut heading = vec![self.title.to_owned()];
        heading.extend(self.ours.iter().map(|(column, _)| (*column).to_owned()));
        heading.extend(self.peers.iter().map(|peer| format!("`{peer}`")));
        heading.extend(["Ratio", "Limit", "Target", "Met"].map(str::to_owned));
        let mut lines = vec![heading];
        let mut misses = Vec::new();
        for row in self.rows {
            lines.push(self.cells(row, figures, &mut misses)?);
        }
        Ok((markdown(&lines), misses))
    }

    /// Returns the cells of `row`, and adds to `misses` if panelkit's worst figure misses the
    /// target.
    fn cells(&self, row: &Row, figures: &Figures, misses: &mut Vec<String>) -> Result<Vec<String>> {
        let figure = |program: &str, (ending, measure): (&str, &str)| {
            let program = format!("{program}{ending}");
            figures
                .get(&program, measure)
                .with_context(|| format!("{program} gave no {measure}"))
        };
        let ours = self
            .ours
            .iter()
            .map(|(_, program)| figure(program, row.ours));
        let ours = ours.collect::<Result<Vec<_>>>()?;
        let peers = self
            .peers
            .iter()
            .map(|peer| row.peers.map(|key| figure(peer, key)).transpose());
        let peers = peers.collect::<Result<Vec<_>>>()?;

        let worst = ours.iter().copied().max().unwrap_or_default();
        let best_peer = peers.iter().flatten().copied().min();
        let limit = match row.limit {
            Limit::Unknown => None,
            Limit::Count(count) => Some(count),
            Limit::Floor(measure) => Some(figure("floor", ("", measure))?),
        };
        let percent_of = |base: Option<u64>, percent: u64| {
            base.map(|base| base * percent / 100)
                .context("a target has nothing to refer to")
        };
        let target = match row.target {
            Target::None => None,
            Target::AtMost(count) => Some(count),
            Target::PercentOfBestPeer(percent) => Some(percent_of(best_peer, percent)?),
            Target::PercentOfLimit(percent) => Some(percent_of(limit, percent)?),
        };
        let met = match target {
            Some(target) if worst > target => {
                misses.push(format!(
                    "{}: {worst} misses the target of {target}",
                    row.title
                ));
                "no"
            }
            Some(_) => "yes",
            None => "-",
        };
        let ratio = best_peer
            .filter(|&best| best > 0)
            .map(|best| worst as f64 / best as f64);

        let mut cells = vec![row.title.to_owned()];
        cells.extend(ours.into_iter().map(Some).chain(peers).map(number));
        cells.push(ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.3}")));
        cells.extend([number(limit), number(target), met.to_owned()]);
        Ok(cells)
    }
}

/// Formats `count` with commas between thousands, or as `-` if there is none.
fn number(count: Option<u64>) -> String {
    match count {
        None => "-".to_owned(),
        Some(count @ ..1000) => count.to_string(),
        Some(count) => format!("{},{:03}", number(Some(count / 1000)), count % 1000),
    }
}

/// Formats `lines` as an aligned Markdown table. The first line is the heading, and all columns but
/// the first are right-aligned.
fn markdown(lines: &[Vec<String>]) -> String {
    let width = |column: usize| {
        lines
            .iter()
            .map(|line| line[column].len())
            .max()
            .unwrap_or(0)
    };
    let mut text = String::new();
    for (index, line) in lines.iter().enumerate() {
        text += &format!("| {:1$} |", line[0], width(0));
        for (column, cell) in line.iter().enumerate().skip(1) {
            text += &format!(" {cell:>0$} |", width(column));
        }
        if index == 0 {
            text += &format!("\n|{}|", "-".repeat(width(0) + 2));
            text.extend((1..line.len()).map(|column| "-".repeat(width(column) + 1) + ":|"));
        }
        text.push('\n');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    const TABLE: Table = Table {
        title: "Scene",
        ours: &[("A", "a"), ("B", "b")],
        peers: &["slow", "fast"],
        rows: &[Row {
            title: "fill",
            ours: ("", "cycles"),
            peers: Some(("", "cycles")),
            limit: Limit::Count(7),
            target: Target::PercentOfBestPeer(70),
        }],
    };

    fn render(b: u64) -> (String, Vec<String>) {
        let mut figures = Figures::default();
        for (program, count) in [("a", 10), ("b", b), ("slow", 1_002_003), ("fast", 2000)] {
            figures.set(program, "cycles", count);
        }
        TABLE.render(&figures).unwrap()
    }

    #[test]
    fn our_worst_is_held_against_the_best_peer() {
        let (text, misses) = render(1400);
        let row = "| fill  | 10 | 1,400 | 1,002,003 |  2,000 | 0.700 |     7 |  1,400 | yes |\n";
        assert!(text.ends_with(row), "{text}");
        assert!(misses.is_empty());
        assert_eq!(render(1401).1, ["fill: 1401 misses the target of 1400"]);
    }

    #[test]
    fn a_missing_figure_is_an_error() {
        let error = TABLE.render(&Figures::default()).unwrap_err();
        assert_eq!(error.to_string(), "a gave no cycles");
    }
}
