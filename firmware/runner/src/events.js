// The types of the events that a run reports. `xtask/src/cross/rp2040.rs` reads them from JSON.

/**
 * Something that the firmware did.
 *
 * @typedef {{ kind: "pin", pin: number, high: boolean }
 *   | { kind: "spi", byte: number, hertz: number, mode: number }
 *   | { kind: "i2c_start", address: number, hertz: number }
 *   | { kind: "i2c_byte", byte: number }
 *   | { kind: "i2c_stop" }
 *   | { kind: "stub_bytes", bytes: number[] }
 *   | { kind: "begin", name: string }
 *   | { kind: "end", cycles: number, profile: [address: number, cycles: number][] }
 *   | { kind: "look", name: string }
 *   | { kind: "exit" }} Action
 */

/**
 * Records an action that starts at the current emulated time.
 *
 * @typedef {(action: Action) => void} Recorder
 */

/**
 * An edge on a pin that PIO drives. A colour frame has hundreds of thousands of them, so each is
 * one number: 64 times the nanoseconds since the previous edge, plus twice the pin, plus the level.
 *
 * @typedef {number} PioEdge
 */

export {};
