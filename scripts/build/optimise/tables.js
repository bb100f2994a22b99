// Go's table of functions (the pclntab), cut down to what the runtime needs to run.
//
// The collector, stack growth and recover need each frame's size and pointer maps. Names, files,
// lines and inlining serve only tracebacks, and are a fifth of the gzipped module.

import { leb, Reader } from "./binary.js";

/** @import { Table } from "./columns.js" */

const MAGIC = Buffer.from([0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8]);

/** Offsets in the runtime's pcHeader, moduledata and _func. */
const HEADER = { count: 8, names: 32, values: 56, functions: 64 };
const MODULE = { findTable: 152, funcdata: 320, end: 328 };
const FUNC = {
  name: 4,
  deferReturn: 12,
  sp: 16,
  file: 20,
  line: 24,
  tables: 28,
  unit: 32,
  flags: 41,
  data: 43,
  size: 44,
};

/** The address of the first function, over 2^16. */
export const FIRST_ADDRESS = 0x1000;

const ASSEMBLY = 4;
const STACK_MAP_TABLE = 1;
/** Pointer maps of arguments and locals, stack objects, and open-coded defers. */
const NEEDED_DATA = [0, 1, 2, 4];
/** The runtime finds a function by looking forward from the index in its bucket. */
const BUCKETS = 16;
const BUCKET_SIZE = 20;
const DATA_COUNT = Math.max(...NEEDED_DATA) + 1;
const ENTRY_SIZE = 8;
const RECORD_SIZE = FUNC.size + 4 * (STACK_MAP_TABLE + 1 + DATA_COUNT);
const PREFIX = "runtime.";
const STAR = 42;
const NONE = 0xffffffff;

/**
 * @typedef {object} GoFunction
 * @property {string} name
 * @property {number} address over 2^16
 * @property {boolean} seen whether the runtime can find it on a stack
 * @property {boolean} plain whether it is compiled from Go and has no defer
 * @property {number[]} sp the frame's size at each PC
 * @property {number[]} stackMap the index of the pointer map at each PC
 * @property {(Buffer | null)[]} data
 * @property {Buffer} head its _func
 */

/**
 * @param {Buffer} memory
 * @param {number} at a table of steps in value and in PC
 */
function readValues(memory, at) {
  const reader = new Reader(memory, at);
  /** @type {number[]} */
  const values = [];
  for (let value = -1; ; ) {
    const step = reader.number();
    if (step === 0 && values.length > 0) return values;
    value += step & 1 ? ~(step >>> 1) : step >>> 1;
    values.push(...Array(reader.number()).fill(value));
  }
}

/** @param {number[]} values */
function writeValues(values) {
  const bytes = [];
  for (let at = 0, last = -1; at < values.length; ) {
    const start = at;
    while (values[at] === values[start]) at++;
    const step = values[start] - last;
    bytes.push(...leb(step < 0 ? -2 * step - 1 : 2 * step), ...leb(at - start));
    last = values[start];
  }
  return Buffer.from([...bytes, 0]);
}

/**
 * Gives a function that stores each distinct run of bytes once in a region, and returns its offset.
 * @param {Buffer} region
 * @param {number} next the first offset
 * @param {number} alignment
 */
function packer(region, next, alignment) {
  /** @type {Map<string, number>} */
  const offsets = new Map();
  region.fill(0);
  return (/** @type {Buffer} */ bytes) => {
    const key = bytes.toString("latin1");
    const offset = offsets.get(key) ?? next;
    if (offset === next) {
      offsets.set(key, offset);
      region.set(bytes, offset);
      next += Math.ceil(bytes.length / alignment) * alignment;
    }
    return offset;
  };
}

/**
 * Writes stars over the long names of types, which only a failed type assertion would print. Each is
 * a byte of flags, a length, and that much text, starting with a star.
 * @param {Buffer} memory
 */
export function hideTypeNames(memory) {
  const end = memory.indexOf(MAGIC);
  for (let at = memory.indexOf(STAR); at >= 0 && at < end; at = memory.indexOf(STAR, at + 1)) {
    const name = memory.subarray(at, at + memory[at - 1]);
    const isName = memory[at - 2] <= 1 && name.length >= 10 && name.length < 128;
    if (isName && name.every((byte) => byte >= 32 && byte < 127)) name.fill(STAR);
  }
}

export class Tables {
  /** @param {Buffer} memory */
  constructor(memory) {
    /** @param {number} at */
    const word = (at) => memory.readUInt32LE(at);
    const header = memory.indexOf(MAGIC);
    const [names, values, index] = [HEADER.names, HEADER.values, HEADER.functions].map(
      (at) => header + word(header + at),
    );
    const module = memory.indexOf(Buffer.from(Uint32Array.of(header, 0, names, 0).buffer));
    const [funcdata, end] = [word(module + MODULE.funcdata), word(module + MODULE.end)];
    const count = word(header + HEADER.count);
    const places = Array.from({ length: count }, (_, i) => index + word(index + 8 * i + 4));
    /** @param {number} at */
    const dataOffsets = (at) =>
      Array.from({ length: memory[at + FUNC.data] }, (_, i) =>
        word(at + FUNC.size + 4 * (word(at + FUNC.tables) + i)),
      );
    // No size is recorded for a function's data, so each runs to the next. The table that finds a
    // function from a PC comes after the last.
    const findTable = word(module + MODULE.findTable);
    const starts = [...new Set(places.flatMap(dataOffsets))]
      .filter((at) => at !== NONE)
      .sort((a, b) => a - b);
    const dataEnd = findTable > funcdata ? findTable : end;
    const ends = new Map(starts.map((start, i) => [start, starts[i + 1] ?? dataEnd - funcdata]));
    /** @param {number} offset */
    const valuesAt = (offset) => (offset === 0 ? [] : readValues(memory, values + offset));

    this.names = memory.subarray(names, values);
    /** Nothing reads these bytes once the tables are written. */
    this.spare = this.names.subarray(PREFIX.length + 2);
    this.values = memory.subarray(values, index);
    this.index = memory.subarray(index, funcdata);
    this.funcdata = memory.subarray(funcdata, dataEnd);
    this.buckets = memory.subarray(findTable, findTable + BUCKETS * BUCKET_SIZE * (count - 1));
    /** @type {GoFunction[]} in the order of the code section */
    this.functions = places.map((at, i) => {
      const name = names + word(at + FUNC.name);
      return {
        name: memory.toString("utf8", name, memory.indexOf(0, name)),
        address: FIRST_ADDRESS + i,
        seen: true,
        plain: word(at + FUNC.deferReturn) === 0 && (memory[at + FUNC.flags] & ASSEMBLY) === 0,
        sp: valuesAt(word(at + FUNC.sp)),
        stackMap:
          word(at + FUNC.tables) > STACK_MAP_TABLE
            ? valuesAt(word(at + FUNC.size + 4 * STACK_MAP_TABLE))
            : [],
        data: dataOffsets(at).map((offset, i) =>
          offset !== NONE && NEEDED_DATA.includes(i)
            ? Buffer.from(this.funcdata.subarray(offset, ends.get(offset)))
            : null,
        ),
        head: Buffer.from(memory.subarray(at, at + FUNC.size)),
      };
    });
  }

  /**
   * Writes the functions back, in the regions that they came from.
   * @returns {Table[]} the parts that are rows of one length
   */
  write() {
    const { functions, index, buckets } = this;
    // The scheduler tells its own goroutines from the program's by this prefix.
    this.names.fill(0).write(PREFIX, 1);
    const packValues = packer(this.values, 1, 1);
    const packData = packer(this.funcdata, 0, 4);
    /** @param {number[]} values */
    const pack = (values) => (values.length === 0 ? 0 : packValues(writeValues(values)));
    const mapByPC = pack(MAP_BY_PC);
    /** @param {number[]} values */
    const table = (values) => (values === MAP_BY_PC ? mapByPC : pack(values));
    const first = ENTRY_SIZE * (functions.length + 1);
    let at = first;
    index.fill(0, at);
    buckets.fill(0);
    for (const [i, { name, seen, sp, stackMap, data, head }] of functions.entries()) {
      if (BUCKETS * BUCKET_SIZE * i < buckets.length) buckets.writeUInt32LE(i, BUCKETS * BUCKET_SIZE * i);
      const isRuntime = name.startsWith(PREFIX);
      const maps = Array.from({ length: DATA_COUNT }, (_, k) => {
        const bytes = seen && data[k];
        return bytes ? packData(bytes) : NONE;
      });
      const tail = Uint32Array.of(0, seen ? table(stackMap) : 0, ...maps);
      head.writeUInt32LE(Number(isRuntime), FUNC.name);
      head.writeUInt32LE(seen ? table(sp) : 0, FUNC.sp);
      head.fill(0, FUNC.file, FUNC.tables).fill(0, FUNC.unit, FUNC.unit + 8);
      head.writeUInt32LE(STACK_MAP_TABLE + 1, FUNC.tables);
      head[FUNC.data] = DATA_COUNT;
      index.writeUInt32LE(at, ENTRY_SIZE * i + 4);
      index.set(Buffer.concat([head, Buffer.from(tail.buffer)]), at);
      at += RECORD_SIZE;
    }
    return [
      { bytes: index.subarray(0, first), width: ENTRY_SIZE },
      { bytes: index.subarray(first, at), width: RECORD_SIZE },
      { bytes: buckets, width: BUCKETS * BUCKET_SIZE },
    ];
  }
}

/**
 * Tells PCs apart by all that the runtime looks up for a return address.
 * @param {GoFunction} fn
 * @param {number} pc
 */
export const frameAt = (fn, pc) => `${fn.sp[pc]} ${fn.stackMap[pc - 1]}`;

/**
 * Moves a function's tables to new PCs. The pointer map of a return address is found one PC before it.
 * @param {GoFunction} fn
 * @param {number[]} oldPCs by new PC, with holes where no call returns
 */
export function renumber(fn, oldPCs) {
  const { sp, stackMap } = fn;
  const largest = Math.max(...sp);
  fn.sp = [...Array.from(oldPCs, (pc) => sp[pc] ?? largest), largest];
  if (stackMap.length === 0) return;
  let last = -1;
  fn.stackMap = Array.from(oldPCs, (_, pc) => {
    last = stackMap[oldPCs[pc + 1] - 1] ?? last;
    return last;
  });
}

/** More than the pointer maps of any function. */
const MOST_MAPS = 512;
const MAP_BY_PC = Array.from({ length: MOST_MAPS }, (_, pc) => pc - 1);

/**
 * Gives a function the tables in which a return address is two more than the index of its pointer map.
 * @param {GoFunction} fn
 * @param {number} frame
 */
export function numberByMap(fn, frame) {
  if (fn.stackMap.some((map) => map + 2 >= MOST_MAPS)) throw new Error(`${fn.name} is too large; split it`);
  fn.sp = Array(MOST_MAPS).fill(frame).fill(0, 0, 1);
  fn.stackMap = MAP_BY_PC;
}
