// Fixes the differences between rp2040js 1.4 and the real RP2040 that matter to Embassy.

/** @import { RP2040 } from "rp2040js" */

const SEV = 0xbf40;
const IC_INTR_MASK = 0x30;
const TIMER = 0x4005_4000;
const ALARMS = [0x10, 0x14, 0x18, 0x1c];

/**
 * Runs `then` after each write to a register of `peripheral`.
 *
 * @param {{ writeUint32(offset: number, value: number): void }} peripheral
 * @param {number} register
 * @param {(value: number) => void} then
 */
function afterWrite(peripheral, register, then) {
  const write = peripheral.writeUint32.bind(peripheral);
  peripheral.writeUint32 = (offset, value) => {
    write(offset, value);
    if (offset === register) {
      then(value);
    }
  };
}

/** @param {RP2040} mcu */
export function correct(mcu) {
  // In rp2040js the SEV instruction does nothing, so the executor would stay asleep after a task
  // has woken itself.
  const { core } = mcu;
  const execute = core.executeInstruction.bind(core);
  core.executeInstruction = () => {
    core.eventRegistered ||= mcu.readUint16(core.PC & ~1) === SEV;
    return execute();
  };

  // rp2040js ignores writes to I2C's interrupt mask, so an interrupt-driven driver would wait for
  // ever.
  for (const i2c of mcu.i2c) {
    afterWrite(i2c, IC_INTR_MASK, (mask) => {
      i2c.intEnable = mask;
      i2c.checkInterrupts();
    });
  }

  // rp2040js rounds the wait for an alarm down, so the interrupt would come before the counter
  // matches.
  const timer = /** @type {any} */ (mcu.findPeripheral(TIMER));
  ALARMS.forEach((register, index) =>
    afterWrite(timer, register, (micros) => {
      const { nanos } = mcu.clock;
      const ticks = (micros - Math.floor(nanos / 1000)) >>> 0;
      timer.alarms[index].clockAlarm.schedule(Math.max(ticks * 1000 - (nanos % 1000), 0));
    }),
  );
}
