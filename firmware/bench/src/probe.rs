//! The probe: a simulated peripheral through which a program reports to the runner.
//! `firmware/runner/src/probe.js` implements it.

use core::ffi::CStr;
use core::sync::atomic::{Ordering, compiler_fence};

const BASE: usize = 0x6000_0000;

/// The probe's registers, by offset.
#[derive(Clone, Copy)]
pub(crate) enum Register {
    Byte = 0x00,
    Wait = 0x04,
    Begin = 0x08,
    End = 0x0C,
    Look = 0x10,
    Exit = 0x14,
    DataCommand = 0x18,
    Reset = 0x1C,
}

impl Register {
    #[inline(always)]
    pub(crate) fn address(self) -> *mut u32 {
        (BASE + self as usize) as *mut u32
    }

    #[inline(always)]
    pub(crate) fn store(self, value: u32) {
        // SAFETY: the runner maps the probe here, and no Rust object shares the address.
        unsafe { self.address().write_volatile(value) }
    }

    /// Stores `value`, and keeps the compiler from moving memory accesses across the store.
    fn mark(self, value: u32) {
        compiler_fence(Ordering::SeqCst);
        self.store(value);
        compiler_fence(Ordering::SeqCst);
    }
}

/// Starts counting cycles and bus bytes for the scene `name`.
pub fn begin(name: &'static CStr) {
    Register::Begin.mark(name.as_ptr() as u32);
}

/// Stops counting.
pub fn end() {
    Register::End.mark(0);
}

/// Tells the runner that the glass should show the picture `name` at this point.
pub fn look(name: &'static CStr) {
    Register::Look.mark(name.as_ptr() as u32);
}

/// Ends the run. A program that fails exits early, which the check of its pictures detects.
pub fn exit() -> ! {
    loop {
        Register::Exit.store(0);
    }
}
