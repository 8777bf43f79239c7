//! The transactions of an I2C peripheral, whether the module or a backpack is on its bus.

use std::ops::Range;

use embedded_hal::i2c::Operation;

use crate::{BusError, Emulator, fault::Call, handles::hal::Stop, wires::Wires};

/// The device on an I2C bus. Each method advances the clock by the time that it takes.
pub(crate) trait Target: Copy + Send + 'static {
    /// Returns the duration of a byte and its acknowledge in nanoseconds.
    fn byte_time(self) -> u64;

    /// Sends a START and the address, and returns whether the target acknowledged it.
    fn start(&mut self, wires: &mut Wires, address: u8, reads: bool) -> bool;

    fn write(self, wires: &mut Wires, bytes: &[u8]);

    fn read(self, wires: &mut Wires, last: bool) -> u8;

    fn stop(self, wires: &mut Wires);
}

/// Runs one transaction, with the faults of `call`.
pub(crate) async fn transact(
    emulator: &Emulator,
    target: impl Target,
    mut call: Call,
    address: u8,
    operations: &mut [Operation<'_>],
) -> Result<(), BusError> {
    // Setting up the peripheral discards its FIFO, including a STOP that was still queued.
    emulator.lock().mcu.discard_backlog();
    let result = operate(emulator, target, &mut call, address, operations).await;
    stop(&mut emulator.lock(), target);
    result.and(call.ends())
}

fn stop(wires: &mut Wires, target: impl Target) {
    target.stop(wires);
    wires.mcu.i2c_is_open = false;
}

async fn operate(
    emulator: &Emulator,
    mut target: impl Target,
    call: &mut Call,
    address: u8,
    operations: &mut [Operation<'_>],
) -> Result<(), BusError> {
    let is_read = |operation: &Operation<'_>| matches!(operation, Operation::Read(_));
    // Adjacent operations in the same direction share one START and address.
    for run in operations.chunk_by_mut(|a, b| is_read(a) == is_read(b)) {
        let (reads, count) = (is_read(&run[0]), run.len());
        {
            let wires = &mut *emulator.lock();
            let continues = std::mem::replace(&mut wires.mcu.i2c_is_open, !reads) && !reads;
            if !continues && !target.start(wires, address, reads) {
                return Err(BusError::NoAcknowledge(address));
            }
        }
        for (position, operation) in run.iter_mut().enumerate() {
            match operation {
                Operation::Write(bytes) => {
                    let send = |part| target.write(&mut emulator.lock(), &bytes[part]);
                    let on_drop = |sent| abandon(&mut emulator.lock(), target, &bytes[sent..]);
                    call.transfer(bytes.len(), send, on_drop).await?;
                }
                Operation::Read(bytes) => {
                    let length = bytes.len();
                    let receive = |part: Range<usize>| {
                        for at in part {
                            let last = position + 1 == count && at + 1 == length;
                            bytes[at] = target.read(&mut emulator.lock(), last);
                        }
                    };
                    call.transfer(length, receive, drop).await?;
                }
            }
        }
    }
    Ok(())
}

/// Does what the HAL does with the `rest` of a write whose future was dropped.
fn abandon(wires: &mut Wires, target: impl Target, rest: &[u8]) {
    let (overrun, stops) = wires.mcu.hal.i2c_overrun();
    if stops == Stop::Always {
        return stop(wires, target);
    }
    let time = target.byte_time();
    for &byte in rest.iter().take(overrun) {
        (wires.mcu).later(time, move |wires| target.write(wires, &[byte]));
    }
    if stops == Stop::AfterLastByte && rest.len() <= overrun {
        wires.mcu.later(time, move |wires| stop(wires, target));
    }
}
