//! Sends pixels into the open window, in the format that the bus takes.

use embedded_hal_async::delay::DelayNs;

use super::{PIECE, Windowed};
use crate::{
    Error, Stage,
    board::{Supports, WindowedBoard},
    bus::{Bus, Channel, Conversion, Link},
    format::{Format, Packing, Rgb888Rows, whole_pixels},
    spec::Gate,
};

/// The number of pixels that are converted at a time.
const CONVERTED: usize = 128;

impl<S: WindowedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Windowed<S, B, D> {
    #[inline(always)]
    fn conversion(&self) -> Conversion {
        self.controller.board.interface().conversion
    }

    /// Returns how many bytes cross the bus for `bytes` bytes of a frame.
    #[inline(always)]
    pub(super) fn bus_bytes(&self, bytes: u32) -> u32 {
        match self.conversion() {
            Conversion::Widen => bytes + bytes / 2,
            Conversion::None | Conversion::Swap => bytes,
        }
    }

    /// Returns how many bytes of a piece hold whole pixels in the format of the bus.
    #[inline(always)]
    pub(super) fn bus_piece(&self) -> u16 {
        match self.conversion() {
            Conversion::Widen => const { whole_pixels::<Rgb888Rows>(PIECE) },
            Conversion::None | Conversion::Swap => const { whole_pixels::<S::Format>(PIECE) },
        }
    }

    /// Fills `piece` with `color` in the format of the bus.
    #[inline(always)]
    pub(super) fn fill_piece(
        &self,
        piece: &mut [u8; PIECE as usize],
        color: <S::Format as Format>::Color,
    ) {
        if self.conversion() == Conversion::Widen {
            return piece.as_chunks_mut().0.fill(S::Format::to_bytes(color));
        }
        S::Format::fill(piece, 0..S::Format::column_of(PIECE), 0, color);
        if self.conversion() == Conversion::Swap {
            for [first, second] in piece.as_chunks_mut().0 {
                core::mem::swap(first, second);
            }
        }
    }

    /// Sends `bytes` of a frame.
    #[inline(always)]
    pub(super) fn pixels(
        &mut self,
        bytes: &[u8],
    ) -> impl Future<Output = Result<(), Error<B::Error>>> {
        S::Gate::either(
            self.conversion() != Conversion::None,
            self,
            move |this| this.convert_and_send(bytes),
            move |this| {
                this.controller.owe(bytes.len(), 0);
                this.send_pixels(bytes)
            },
        )
    }

    async fn convert_and_send(&mut self, bytes: &[u8]) -> Result<(), Error<B::Error>> {
        let mut buffer = [0; 3 * CONVERTED];
        for run in bytes.as_chunks().0.chunks(CONVERTED) {
            let length = convert::<S::Format>(self.conversion(), run, &mut buffer);
            self.controller.owe(length, 0);
            self.send_pixels(buffer.get(..length).unwrap_or_default())
                .await?;
        }
        Ok(())
    }

    /// Whether pixels go through [`Bus::write_pixels`]: if they have two bytes, or if the transport
    /// holds commands and so has to tell pixels from parameters.
    #[inline(always)]
    pub(super) fn writes_pixels(link: impl Link) -> bool {
        let interface = link.interface();
        interface.holds_commands
            || (S::Format::SENT_AS_WORDS && interface.conversion != Conversion::Widen)
    }

    /// Sends `bytes` that are in the format of the bus. The caller records the owed time.
    #[inline(always)]
    pub(super) fn send_pixels(
        &mut self,
        bytes: &[u8],
    ) -> impl Future<Output = Result<(), Error<B::Error>>> {
        let (link, bus) = (self.controller.link(), &mut self.controller.bus);
        async move {
            let sent = if Self::writes_pixels(link) {
                bus.write_pixels(link, bytes).await
            } else {
                bus.write(link, Channel::Data, bytes).await
            };
            sent.map_err(Error::at(Stage::Write))
        }
    }
}

/// Writes the two-byte `pixels` of format `F` to `to`, and returns the number of bytes written.
fn convert<F: Format>(conversion: Conversion, pixels: &[[u8; 2]], to: &mut [u8]) -> usize {
    if conversion == Conversion::Widen {
        for (to, pixel) in to.as_chunks_mut().0.iter_mut().zip(pixels) {
            *to = F::to_bytes(F::get(pixel, 0, 0));
        }
        return pixels.len().wrapping_mul(3);
    }
    for (to, [first, second]) in to.as_chunks_mut().0.iter_mut().zip(pixels) {
        *to = [*second, *first];
    }
    pixels.len().wrapping_mul(2)
}
