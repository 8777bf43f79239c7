//! The pin on which a colour chip signals its vertical blank.

use super::Bus;

/// A [`Bus`] with a pin on the chip's tearing effect (TE) output. `with_tearing_pin` in
/// `panelkit-transports` adds one to any transport, and [`VerticalBlank`](crate::VerticalBlank) has
/// an example.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no TE pin",
    label = "this needs to wait for the chip's TE output",
    note = "add the pin to the transport with `.with_tearing_pin(pin)`"
)]
pub trait TearingBus: Bus {
    /// Waits for the next rising edge on the pin, without a time-out.
    ///
    /// # Errors
    ///
    /// [A bus failure](Bus#errors) if the pin fails. No line has changed.
    async fn wait_for_blank(&mut self) -> Result<(), Self::Error>;
}

impl<B: TearingBus> TearingBus for &mut B {
    fn wait_for_blank(&mut self) -> impl Future<Output = Result<(), B::Error>> {
        B::wait_for_blank(self)
    }
}
