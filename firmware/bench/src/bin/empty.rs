//! An empty program, which measures the flash that every program needs.

#![no_std]
#![no_main]

bench::program!({ Some(()) });
