//! The transports: what they put on the wire, how fast, and that both feeds put the same.

#[path = "../common/mod.rs"]
mod common;
mod feeds;
mod hals;
mod tables;
mod timing;
mod variants;
mod wire;
