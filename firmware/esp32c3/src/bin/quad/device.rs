//! A `QuadDevice` on esp-hal's SPI with DMA, which is safe when its futures are dropped.
//!
//! esp-hal 1.2's `half_duplex_write_async` is not. When that future is dropped, it stops DMA and
//! shortens the transaction, but releases the peripheral's clock without waiting for the end. If
//! the transaction has no data, it is not shortened either. The next call does not check whether
//! the peripheral is still busy, and chip select may still be active.
//!
//! This device therefore copies the data into a buffer of its own, and keeps the running transfer
//! in itself and not in the future. A transaction whose future is dropped is sent in full, and the
//! next write waits for it.

use esp_hal::spi::master::{Address, Command, DataMode, SpiDma, SpiDmaTransfer};
use esp_hal::{Async, dma::DmaTxBuf, spi::Error};
use panelkit::transports::{Lanes, QuadDevice};

/// Exactly one of the two fields is `Some` at every await.
pub struct Device<'d> {
    idle: Option<(SpiDma<'d, Async>, DmaTxBuf)>,
    running: Option<SpiDmaTransfer<'d, Async, DmaTxBuf>>,
}

impl<'d> Device<'d> {
    /// Creates a device on `spi`, which must drive chip select itself. `buffer` must hold the
    /// 4,096 bytes of the longest write.
    pub fn new(spi: SpiDma<'d, Async>, buffer: DmaTxBuf) -> Self {
        Self {
            idle: Some((spi, buffer)),
            running: None,
        }
    }

    /// Waits for the running transfer, if there is one. Dropping this future does not stop it.
    async fn finish(&mut self) {
        if let Some(transfer) = &mut self.running {
            transfer.wait_for_done().await;
            self.idle = self.running.take().map(SpiDmaTransfer::wait);
        }
    }
}

impl QuadDevice for Device<'_> {
    type Error = Error;

    async fn write(
        &mut self,
        instruction: u8,
        address: u32,
        lanes: Lanes,
        data: &[u8],
    ) -> Result<(), Error> {
        self.finish().await;
        let idle = self
            .idle
            .take_if(|(_, buffer)| data.len() <= buffer.capacity());
        let (spi, mut buffer) = idle.ok_or(Error::MaxDmaTransferSizeExceeded)?;
        if !data.is_empty() {
            buffer.fill(data);
        }
        let mode = match lanes {
            Lanes::One => DataMode::Single,
            Lanes::Four => DataMode::Quad,
        };
        let instruction = Command::_8Bit(instruction.into(), DataMode::Single);
        let address = Address::_24Bit(address, DataMode::Single);
        match spi.half_duplex_write_buffer(mode, instruction, address, 0, data.len(), buffer) {
            Ok(transfer) => self.running = Some(transfer),
            Err((error, spi, buffer)) => {
                self.idle = Some((spi, buffer));
                return Err(error);
            }
        }
        self.finish().await;
        Ok(())
    }
}
