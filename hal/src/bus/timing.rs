//! The minimum times of a bus.

/// Calls the macro `$then` with every timing key and its documentation.
///
/// This is the only list of the keys. The generator reads, lowers and prints them from it, so a new
/// key is one row here and one in the RON reference.
#[doc(hidden)]
#[macro_export]
macro_rules! timing_keys {
    ($then:ident) => {
        $then! {
            /// From one clock or write strobe to the next.
            cycle,
            /// From one read strobe to the next.
            read_cycle,
            /// Clock high, or write strobe active.
            pulse,
            /// Read strobe active.
            read_pulse,
            /// Clock low, or strobe idle.
            gap,
            /// How long data must be stable before the edge that latches it.
            setup,
            /// How long data must be stable after the edge that latches it.
            hold,
            /// How long the command line must be stable before the strobe, or before a byte's last
            /// clock edge.
            address_setup,
            /// How long the command line must be stable after the strobe, or after a byte's last
            /// clock edge.
            address_hold,
            /// Chip select before the first edge.
            select_setup,
            /// Chip select after the last edge.
            select_hold,
            /// Chip select idle.
            select_gap,
            /// How long read data may take to be valid.
            access,
            /// The line pulse of a raster bus, high.
            latch_pulse,
            /// The line pulse, low.
            latch_gap,
            /// From a line's last shift clock to its line pulse.
            clock_to_latch,
            /// From a line pulse to the next shift clock.
            latch_to_clock,
            /// The frame pulse before the line pulse falls.
            frame_setup,
            /// The frame pulse after the line pulse falls.
            frame_hold,
        }
    };
}

macro_rules! timing {
    ($($(#[$doc:meta])* $field:ident,)*) => {
        /// The minimum times of a bus in nanoseconds; 0 where the datasheet sets no limit.
        ///
        /// Fields will be added, so complete a literal with `..Timing::DEFAULT`.
        /// [`Link`](super::Link) has an example.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Timing {
            $($(#[$doc])* pub $field: u32,)*
            #[doc(hidden)]
            pub _rest: (),
        }

        impl Timing {
            /// No limits.
            pub const DEFAULT: Self = Self { $($field: 0,)* _rest: () };
        }
    };
}

timing_keys!(timing);
