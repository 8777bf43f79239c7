//! The transports: what they put on the wire, how fast, and that generated and loaded tables agree.

#[path = "../common/mod.rs"]
mod common;
mod dma;
mod feeds;
mod hals;
mod tables;
mod timing;
mod variants;
mod wire;
