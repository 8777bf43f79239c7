//! Works out from captured traffic which chip and module the traffic is for.

mod draft;
mod fit;
mod traffic;

pub(crate) use draft::draft;
pub(crate) use fit::{Fit, rank};
pub(crate) use traffic::Traffic;
