// Reads and writes as much of the WebAssembly binary format as Go's linker uses.

export class Reader {
  /**
   * @param {Uint8Array} bytes
   * @param {number} at
   */
  constructor(bytes, at = 0) {
    this.bytes = bytes;
    this.at = at;
  }

  get done() {
    return this.at >= this.bytes.length;
  }

  byte() {
    return this.bytes[this.at++];
  }

  /** @param {number} n */
  take(n) {
    this.at += n;
    return this.bytes.subarray(this.at - n, this.at);
  }

  /** An LEB128 number; exact up to 2^53. */
  number(signed = false) {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      if (byte < 128) return value + (signed && byte >= 64 ? byte - 128 : byte) * scale;
      value += (byte - 128) * scale;
    }
  }

  /** Reads a count, then that many bytes. */
  sized() {
    return this.take(this.number());
  }
}

/**
 * @param {number} value
 * @param {number[]} bytes
 * @returns {number[]} the same bytes, with the value's LEB128 after them
 */
export function leb(value, signed = false, bytes = []) {
  for (;;) {
    const low = value & 127;
    value = (value - low) / 128;
    const last = value === (signed && low >= 64 ? -1 : 0);
    bytes.push(last ? low : low + 128);
    if (last) return bytes;
  }
}

/** @param {Uint8Array} bytes Puts their count before them. */
export const sized = (bytes) => Buffer.concat([Uint8Array.from(leb(bytes.length)), bytes]);

/** @param {Uint8Array[]} items */
export const vector = (items) => Buffer.concat([Uint8Array.from(leb(items.length)), ...items]);

/**
 * Adds items to a section that is a vector, and returns the index of the first.
 * @param {{ body: Uint8Array }} section
 * @param {Uint8Array[]} items
 */
export function append(section, items) {
  const reader = new Reader(section.body);
  const count = reader.number();
  section.body = Buffer.concat([
    Uint8Array.from(leb(count + items.length)),
    section.body.subarray(reader.at),
    ...items,
  ]);
  return count;
}

export const SECTION = { types: 1, imports: 2, functions: 3, code: 10, data: 11 };

/** @param {Uint8Array} module */
export function readSections(module) {
  const reader = new Reader(module, 8);
  const sections = [];
  while (!reader.done) sections.push({ id: reader.byte(), body: reader.sized() });
  return sections;
}

/** @param {{ id: number, body: Uint8Array }[]} sections */
export function writeModule(sections) {
  const parts = sections.flatMap(({ id, body }) => [Uint8Array.of(id), sized(body)]);
  return Buffer.concat([Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0), ...parts]);
}

/** @param {Uint8Array} section Gives the memory as the data section leaves it. */
export function readData(section) {
  const reader = new Reader(section);
  const segments = Array.from({ length: reader.number() }, () => {
    reader.take(2); // memory 0, i32.const
    const address = reader.number(true);
    reader.byte();
    return { address, bytes: reader.sized() };
  });
  const memory = Buffer.alloc(segments.reduce((end, s) => Math.max(end, s.address + s.bytes.length), 0) + 8);
  for (const { address, bytes } of segments) memory.set(bytes, address);
  return memory;
}

/**
 * Go starts a new segment at every 8 zeros, but zeros compress better than segment headers do.
 * @param {Buffer} memory
 */
export function writeData(memory) {
  const gap = Buffer.alloc(512);
  const segments = [];
  for (let start = 0; start < memory.length; start++) {
    if (memory[start] === 0) continue;
    const found = memory.indexOf(gap, start);
    const end = found < 0 ? memory.length : found;
    const head = Uint8Array.from([0, 0x41, ...leb(start, true), 0x0b]);
    segments.push(Buffer.concat([head, sized(memory.subarray(start, end))]));
    start = end;
  }
  return vector(segments);
}
