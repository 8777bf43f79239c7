//! How a scene reports a failure.

use panelkit_hal::Error;
use panelkit_transports::block_on;

use crate::{Finding, rig::TransportError};

/// The result of a scene. An error names the step that failed, and says what differed.
pub(crate) type Outcome<T = ()> = Result<T, String>;

/// Fails with the name of the `step` if the driver returned an error.
pub(crate) fn require<T>(step: &str, result: Result<T, Error<TransportError>>) -> Outcome<T> {
    result.map_err(|error| format!("{step}: {error}"))
}

/// Runs a call of the driver, and fails with the name of the `step` if the call does.
pub(crate) fn run<T>(
    step: &str,
    call: impl Future<Output = Result<T, Error<TransportError>>>,
) -> Outcome<T> {
    require(step, block_on(call))
}

/// Fails with `problem` unless `holds` is true.
pub(crate) fn ensure(holds: bool, problem: &str) -> Outcome {
    if holds {
        Ok(())
    } else {
        Err(problem.to_owned())
    }
}

pub(crate) fn list(findings: &[Finding]) -> String {
    findings
        .iter()
        .map(|finding| format!("\n  {finding}"))
        .collect()
}
