// The probe: a simulated peripheral through which the benchmark's programs report to the runner.
// `firmware/bench/src/probe.rs` is the firmware's side of it.

import { BasePeripheral } from "rp2040js";

/** @import { RP2040 } from "rp2040js" */
/** @import { Recorder } from "./events.js" */

/** An address that the real chip does not use. A store here takes two cycles, like one to RAM. */
const BASE = 0x6000_0000;

const BYTE = 0x00;
const WAIT = 0x04;
const BEGIN = 0x08;
const END = 0x0c;
const LOOK = 0x10;
const EXIT = 0x14;
const PINS = 0x18;

export class Probe extends BasePeripheral {
  /** Whether the firmware has said that it is done. */
  exited = false;

  /**
   * The cycles spent at each address since `BEGIN`.
   *
   * @type {Map<number, number> | undefined}
   */
  #profile;

  /**
   * The bytes that were sent since the last write to any other register of the probe.
   *
   * @type {number[]}
   */
  #bytes = [];

  /**
   * @param {RP2040} mcu
   * @param {Recorder} record
   * @param {(nanos: number) => void} wait Lets time pass at no cost in cycles.
   */
  constructor(mcu, record, wait) {
    super(mcu, "PROBE");
    this.record = record;
    this.wait = wait;
    mcu.peripherals[BASE >>> 12] = this;
  }

  /**
   * Adds an instruction's cycles to the scene that is being measured, if there is one.
   *
   * @param {number} address
   * @param {number} cycles
   */
  count(address, cycles) {
    this.#profile?.set(address, (this.#profile.get(address) ?? 0) + cycles);
  }

  /**
   * @param {number} offset
   * @param {number} value
   */
  writeUint32(offset, value) {
    if (offset !== BYTE) {
      this.#bytes = [];
    }
    switch (offset) {
      case BYTE:
        // The event holds a reference to the array, so it also receives the bytes that follow.
        if (this.#bytes.push(value & 0xff) === 1) {
          this.record({ kind: "stub_bytes", bytes: this.#bytes });
        }
        return;
      case WAIT:
        return this.wait(value >>> 0);
      case BEGIN:
        this.#profile = new Map();
        return this.record({ kind: "begin", name: this.#string(value) });
      case END: {
        const profile = [...(this.#profile ?? [])];
        this.#profile = undefined;
        const cycles = profile.reduce((sum, [, spent]) => sum + spent, 0);
        return this.record({ kind: "end", cycles, profile });
      }
      case LOOK:
        return this.record({ kind: "look", name: this.#string(value) });
      case EXIT:
        this.exited = true;
        return this.record({ kind: "exit" });
      default:
        return this.record({ kind: "pin", pin: (offset - PINS) / 4, high: value !== 0 });
    }
  }

  /** @param {number} address The address of a C string. */
  #string(address) {
    let text = "";
    for (let byte; (byte = this.rp2040.readUint8(address + text.length)); ) {
      text += String.fromCharCode(byte);
    }
    return text;
  }
}
