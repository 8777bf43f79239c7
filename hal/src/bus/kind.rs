//! The kinds of bus that a chip can have, as types for [`Bus::Kind`](super::Bus::Kind).
//! [`Bus`](super::Bus) has an example.

/// Four-wire serial: clock, data, select and a command line.
#[derive(Debug)]
pub enum Spi {}

/// Three-wire serial, with the command line as a ninth bit.
#[derive(Debug)]
pub enum Spi3 {}

/// I2C with control bytes.
#[derive(Debug)]
pub enum I2c {}

/// Eight data lines, with active-low read and write strobes.
#[derive(Debug)]
pub enum Parallel8080 {}

/// Eight data lines, with an enable strobe and a direction line.
#[derive(Debug)]
pub enum Parallel6800 {}

/// [`Parallel8080`] with sixteen data lines.
#[derive(Debug)]
pub enum Parallel16 {}

/// [`Parallel6800`] with four data lines, directly or through an expander.
#[derive(Debug)]
pub enum FourBit {}

/// Nibbles and line pulses, for a column driver without commands.
#[derive(Debug)]
pub enum Raster {}

/// Serial frames without a command line: chip select marks where each command begins and ends.
#[derive(Debug)]
pub enum Framed {}
