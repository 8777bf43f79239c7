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

/// The maximum number of channels that a message lists.
const LISTED: usize = 32;

/// The user's choice of a channel for one line, as in `clock=D3`. `cs=none` leaves the line
/// unconnected.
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

/// Which channel of a capture carries which line of a module.
#[derive(Clone, Debug)]
pub struct Hookup {
    /// The bus that the capture shows.
    pub bus: BusName,
    pub(super) probes: Vec<Probe>,
    pub(super) resolution: Duration,
    /// The backpack, if the capture shows the I2C bus to a backpack instead of the module's own
    /// lines.
    pub(super) backpack: Option<Arc<Backpack>>,
}

impl Hookup {
    /// Matches the channels to `bus`, or by default to the bus of `board` that explains the most
    /// channels.
    ///
    /// # Errors
    ///
    /// Returns a [`CaptureError`] if the board lacks `bus`, if `map` names a channel that the file
    /// lacks, or if every bus lacks a line that it needs.
    pub fn guess(
        survey: &Survey,
        board: &Board,
        bus: Option<BusName>,
        map: &[Mapping],
    ) -> Result<Self, CaptureError> {
        let known = || board.buses.iter().map(|bus| bus.name);
        if let Some(bus) = bus.filter(|bus| known().all(|known| known != *bus)) {
            let fix = suggest(bus.as_str(), known().map(BusName::as_str));
            return Err(CaptureError::new(
                None,
                format!("{} has no {} bus: {fix}", board.about.name, bus.as_str()),
            ));
        }
        Self::best_of(
            survey,
            board,
            known().filter(|known| bus.is_none_or(|bus| bus == *known)),
            map,
        )
    }

    /// Matches the channels to the I2C bus of a `backpack` on `board`.
    ///
    /// # Errors
    ///
    /// Returns a [`CaptureError`] if the backpack is not on I2C, if `map` names a channel that the
    /// file lacks, or if the clock or data line is missing.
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
                    "no channel is named like the line {} of the {} bus. Name the channel with `--map {}`. The file has: {}",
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

    /// Returns a score that is higher if more of the matched channels have edges, and then if fewer
    /// have none.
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
