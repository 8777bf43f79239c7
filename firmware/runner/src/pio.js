// Runs the PIO state machines on the emulated clock. rp2040js runs them from a timer of the host,
// in batches, and ignores their clock dividers and delays.

/** @import { RP2040, StateMachine } from "rp2040js" */

/**
 * Makes `machine` execute each instruction at its time. A stalled machine costs nothing until
 * rp2040js ends its stall.
 *
 * @param {RP2040} mcu
 * @param {StateMachine} machine
 * @returns {() => void} A function to call after each write to a register of the machine's PIO.
 */
function clockMachine(mcu, machine) {
  let isScheduled = false;
  const alarm = mcu.clock.createAlarm(() => {
    isScheduled = false;
    if (machine.enabled && !machine.waiting) {
      const before = machine.cycles;
      machine.step();
      resume(machine.cycles - before);
    }
  });

  /**
   * Shows what the last instruction did to the pins, and schedules the next instruction.
   *
   * @param {number} cycles How many of the machine's cycles the last instruction takes.
   */
  function resume(cycles) {
    machine.pio.checkChangedPins();
    if (machine.enabled && !machine.waiting && !isScheduled) {
      // An integer part of 0 stands for 65,536. The jitter of a fractional divider is left out.
      const divider = (machine.clockDivInt || 0x1_0000) + machine.clockDivFrac / 256;
      isScheduled = true;
      alarm.schedule((cycles * divider * 1e9) / mcu.clkSys);
    }
  }

  // rp2040js completes a stalled instruction at the moment when its condition is met.
  const checkWait = machine.checkWait.bind(machine);
  machine.checkWait = () => {
    const wasWaiting = machine.waiting;
    checkWait();
    if (wasWaiting && !machine.waiting) {
      resume(1 + Math.max(machine.waitDelay, 0));
    }
  };
  return () => resume(1);
}

/** @param {RP2040} mcu */
export function clockPio(mcu) {
  for (const pio of mcu.pio) {
    pio.run = () => {};
    const machines = pio.machines.map((machine) => clockMachine(mcu, machine));
    // A write may enable a machine, or make it execute an instruction that changes a pin.
    const write = pio.writeUint32.bind(pio);
    pio.writeUint32 = (offset, value) => {
      write(offset, value);
      machines.forEach((resume) => resume());
    };
  }
}
