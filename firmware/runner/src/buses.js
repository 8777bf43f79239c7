// Stands in for the devices on the RP2040's pins and buses. It records the traffic, and completes
// each transfer after the time that the transfer would really take.

import { GPIOPinState, I2CMode } from "rp2040js";

/** @import { RP2040 } from "rp2040js" */
/** @import { PioEdge, Recorder } from "./events.js" */

/**
 * Calls `done` after the time that `bits` bits take at a clock of `hertz`.
 *
 * @param {RP2040} mcu
 * @param {number} bits
 * @param {number} hertz
 * @param {() => void} done
 */
function after(mcu, bits, hertz, done) {
  mcu.clock.createAlarm(done).schedule((bits * 1e9) / hertz);
}

/** The function numbers of PIO0 and PIO1 in a GPIO's control register. */
const PIO_FUNCTIONS = [6, 7];

/**
 * Records every level that a GPIO drives.
 *
 * @param {RP2040} mcu
 * @param {Recorder} record
 * @returns {PioEdge[]} The list that receives the edges of the pins that PIO drives.
 */
export function watchPins(mcu, record) {
  /** @type {PioEdge[]} */
  const pioEdges = [];
  let last = 0;
  mcu.gpio.forEach((gpio, pin) =>
    gpio.addListener((state) => {
      const high = state === GPIOPinState.High;
      if (!high && state !== GPIOPinState.Low) {
        return;
      }
      if (PIO_FUNCTIONS.includes(gpio.functionSelect)) {
        const nanos = Math.round(mcu.clock.nanos);
        pioEdges.push((nanos - last) * 64 + pin * 2 + Number(high));
        last = nanos;
      } else {
        record({ kind: "pin", pin, high });
      }
    }),
  );
  return pioEdges;
}

/**
 * Records each SPI byte as it starts to leave the shift register.
 *
 * @param {RP2040} mcu
 * @param {Recorder} record
 */
export function watchSpi(mcu, record) {
  for (const spi of mcu.spi) {
    spi.onTransmit = (byte) => {
      const hertz = spi.clockFrequency;
      // rp2040js numbers the modes in Gray code: its 2 is the usual 3, and the reverse.
      const mode = spi.spiMode ^ (spi.spiMode >> 1);
      record({ kind: "spi", byte, hertz: Math.round(hertz), mode });
      after(mcu, spi.dataBits, hertz, () => spi.completeTransmit(0));
    };
  }
}

/**
 * Records I2C writes, and acknowledges them at any address.
 *
 * @param {RP2040} mcu
 * @param {Recorder} record
 */
export function watchI2c(mcu, record) {
  for (const i2c of mcu.i2c) {
    const hertz = () => mcu.clkSys / (i2c.sclLowPeriod + i2c.sclHighPeriod);
    i2c.onStart = () => after(mcu, 1, hertz(), () => i2c.completeStart());
    i2c.onConnect = (address, mode) => {
      if (mode === I2CMode.Read) {
        throw new Error("the firmware reads from I2C, which a recording cannot answer");
      }
      record({ kind: "i2c_start", address, hertz: Math.round(hertz()) });
      after(mcu, 9, hertz(), () => i2c.completeConnect(true));
    };
    i2c.onWriteByte = (byte) => {
      record({ kind: "i2c_byte", byte });
      after(mcu, 9, hertz(), () => i2c.completeWrite(true));
    };
    i2c.onStop = () => {
      record({ kind: "i2c_stop" });
      after(mcu, 1, hertz(), () => i2c.completeStop());
    };
  }
}
