//! Works out which bus a capture shows, and which channel is which line.

use std::{cmp::Reverse, fmt, str::FromStr, sync::Arc, time::Duration};

use panelkit_codegen::{
    model::{Backpack, Board, BusName},
    wording::suggest,
};

use super::{
    Survey, names,
    search::{ChannelSearch, Probe, candidates},
};
use crate::{
    buses::backpack,
    capture::{CaptureError, show_time},
};

/// Channels that a message lists.
const LISTED: usize = 32;

/// A user's word on one line, as in `clock=D3`, or `cs=none` to leave it out.
#[derive(Clone, Debug)]
pub struct Mapping {
    pub(super) line: String,
    pub(super) channel: String,
}

impl FromStr for Mapping {
    type Err = CaptureError;

    fn from_str(text: &str) -> Result<Self, CaptureError> {
        let parts = text
            .split_once('=')
            .map(|(line, channel)| (names::plain(line), channel.trim().replace(' ', "_")));
        let mapping = parts
            .filter(|(line, _)| names::is_known(line))
            .map(|(line, channel)| Self { line, channel });
        let usage = "write LINE=CHANNEL, where LINE is clock, data, dc, cs, reset, wr, rd, e, rw or d0 to d15";
        mapping.ok_or_else(|| CaptureError::new(None, usage))
    }
}

/// How a capture's channels reach a module.
#[derive(Clone, Debug)]
pub struct Hookup {
    /// The bus that the capture shows.
    pub bus: BusName,
    pub(super) probes: Vec<Probe>,
    pub(super) resolution: Duration,
    /// If there is one, the probes are on its I2C bus.
    pub(super) backpack: Option<Arc<Backpack>>,
}

impl Hookup {
    /// The bus of `board` that explains most of the channels, or else `bus`.
    ///
    /// # Errors
    ///
    /// If `map` names a channel that the file lacks, or no bus finds the lines that it needs.
    pub fn guess(
        survey: &Survey,
        board: &Board,
        bus: Option<BusName>,
        map: &[Mapping],
    ) -> Result<Self, CaptureError> {
        let known = || board.buses.iter().map(|bus| bus.name);
        if let Some(bus) = bus.filter(|bus| known().all(|known| known != *bus)) {
            let mend = suggest(bus.as_str(), known().map(BusName::as_str));
            return Err(CaptureError::new(
                None,
                format!("{} has no {} bus: {mend}", board.about.name, bus.as_str()),
            ));
        }
        Self::best_of(
            survey,
            board,
            known().filter(|known| bus.is_none_or(|bus| bus == *known)),
            map,
        )
    }

    /// The I2C bus of a `backpack` on `board`.
    ///
    /// # Errors
    ///
    /// As [`Self::guess`], and for a backpack that is not on I2C.
    pub fn behind(
        survey: &Survey,
        board: &Board,
        backpack: Arc<Backpack>,
        map: &[Mapping],
    ) -> Result<Self, CaptureError> {
        if !backpack::is_on_i2c(&backpack) {
            return Err(CaptureError::new(
                None,
                "only backpacks on I2C are decoded. Capture the module's own lines",
            ));
        }
        let hookup = Self::best_of(survey, board, [backpack::CAPTURED_BUS].into_iter(), map)?;
        Ok(Self {
            bus: backpack::MODULE_BUS,
            backpack: Some(backpack),
            ..hookup
        })
    }

    fn best_of(
        survey: &Survey,
        board: &Board,
        buses: impl Iterator<Item = BusName>,
        map: &[Mapping],
    ) -> Result<Self, CaptureError> {
        let candidates = candidates(survey, map)?;
        let attempts = buses.map(|bus| {
            let search = ChannelSearch::run(survey, &candidates, board, bus);
            (
                Self {
                    bus,
                    probes: search.probes,
                    resolution: survey.resolution,
                    backpack: None,
                },
                search.missing,
            )
        });
        let best =
            attempts.min_by_key(|(hookup, missing)| (missing.len(), Reverse(hookup.merit())));
        let message = match best {
            Some((hookup, missing)) if missing.is_empty() => return Ok(hookup),
            Some((hookup, missing)) => {
                let channels = survey.channels.iter().take(LISTED);
                let channels: Vec<_> = channels
                    .map(|channel| format!("{} ({} edges)", channel.name, channel.edges))
                    .collect();
                let map: Vec<_> = missing
                    .iter()
                    .map(|line| format!("{line}=CHANNEL"))
                    .collect();
                format!(
                    "no channel is named like the line {} of the {} bus. Say which it is with `--map {}`. The file has: {}",
                    missing.join(" or "),
                    hookup.bus.as_str(),
                    map.join(","),
                    channels.join(", ")
                )
            }
            None => format!("{} has no bus", board.about.name),
        };
        Err(CaptureError::new(None, message))
    }

    /// Greater for a hookup that explains more channels that move, with fewer that do not.
    pub fn merit(&self) -> (usize, Reverse<usize>) {
        let moving = self.probes.iter().filter(|probe| probe.moves).count();
        (moving, Reverse(self.probes.len() - moving))
    }
}

impl fmt::Display for Hookup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels: Vec<&str> = self
            .probes
            .iter()
            .map(|probe| probe.label.as_str())
            .collect();
        match &self.backpack {
            Some(backpack) => write!(f, "{} backpack", backpack.about.name)?,
            None => write!(f, "{} bus", self.bus.as_str())?,
        }
        write!(
            f,
            " with {}; times are good to {}",
            labels.join(","),
            show_time(self.resolution)
        )
    }
}
