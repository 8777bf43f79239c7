// Reads just enough of the ELF format to load a program into flash.

const MAGIC = 0x7f454c46;
const MACHINE_ARM = 40;
const SEGMENT_LOAD = 1;
const FLASH = 0x1000_0000;

/**
 * Copies the file's loadable segments into flash, as a debug probe would.
 *
 * @param {Buffer} elf
 * @param {Uint8Array} flash
 */
export function program(elf, flash) {
  if (elf.length < 52 || elf.readUInt32BE(0) !== MAGIC || elf.readUInt16LE(18) !== MACHINE_ARM) {
    throw new Error("not an ELF file for 32-bit Arm");
  }
  const [table, entrySize, entries] = [elf.readUInt32LE(28), elf.readUInt16LE(42), elf.readUInt16LE(44)];
  for (let entry = 0; entry < entries; entry++) {
    const [type, offset, , address, size] = [0, 4, 8, 12, 16].map((field) =>
      elf.readUInt32LE(table + entry * entrySize + field),
    );
    if (type !== SEGMENT_LOAD || size === 0) {
      continue;
    }
    if (address < FLASH || address + size > FLASH + flash.length) {
      throw new Error(`a segment at 0x${address.toString(16)} lies outside the RP2040's flash`);
    }
    flash.set(elf.subarray(offset, offset + size), address - FLASH);
  }
}
