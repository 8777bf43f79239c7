//! The benchmark's scenes, and the stub hardware they run on. `cargo xtask bench` runs the
//! programs in `src/bin` on an emulated Cortex-M0+.
//!
//! - [`pictures`]: what is drawn. `xtask` draws the same pictures to check the glass.
//! - [`scenes`]: what is measured, written once for every driver.
//! - [`modules`]: the drivers, wired to the stubs.
//! - [`stubs`]: a bus and pins that cost one store each.
//! - [`probe`]: how a program talks to the runner.

#![no_std]

pub mod modules;
pub mod pictures;
pub mod probe;
pub mod scenes;
pub mod stubs;

/// Defines a whole program from a block, `async` or not, that returns an `Option<()>`.
#[macro_export]
macro_rules! program {
    (async $body:block) => {
        $crate::program!({ embassy_futures::block_on(async $body) });
    };
    ($body:block) => {
        #[cortex_m_rt::entry]
        fn main() -> ! {
            fn body() -> Option<()> $body
            body();
            $crate::probe::exit()
        }

        #[panic_handler]
        fn panic(_: &core::panic::PanicInfo) -> ! {
            $crate::probe::exit()
        }
    };
}
