// Which distributions and generators are in wasm memory.
//
// Nothing needs to be freed, yet finalisers never run inside a synchronous loop.
// So wasm memory is a cache of fixed size: JavaScript holds enough to put any
// object back, and one that has not been used lately gives up its slot.

/** @import { Bridge } from "./bridge.js" */

const SLOTS = 1024;
/** An object of more bytes than this counts against the budget. */
export const HEAVY = 32 * 2 ** 10;
const BUDGET = 48 * 2 ** 20;
/** A few of the heaviest stay past the budget, up to this, since they are the slowest to rebuild. */
const FEW = 4;
const BUDGET_FOR_FEW = 768 * 2 ** 20;

/** The record of an object that may be in wasm memory. */
export class Resident {
  slot = -1;
  /** The tick of its last use. */
  used = 0;
  /** The number of calls under way that need it to stay. */
  pins = 0;
  bytes = 0;
  /** @type {Map<number, Function> | null} */
  functions = null;

  /**
   * @param {Bridge} bridge
   * @param {Slots} table
   * @param {number} tag its tag in a message
   */
  constructor(bridge, table, tag) {
    this.bridge = bridge;
    this.table = table;
    this.tag = tag;
  }

  /** Returns its slot, putting it into wasm memory if it is not there. */
  enter() {
    this.used = ++this.table.tick;
    return this.slot >= 0 ? this.slot : this.table.admit(this);
  }

  /** @param {number} _slot Makes the Go object in this slot. */
  arrive(_slot) {}

  /** Called before it gives up its slot. */
  leave() {}

  /** Called when the Go runtime has ended with the object in it. */
  lose() {}
}

/** The slots for one kind of object. */
export class Slots {
  tick = 0;
  /** @type {(Resident | null)[]} */
  #residents = [];
  /** @type {number[]} */
  #free = [];
  /** @type {Resident[]} */
  #heavy = [];
  #hand = 0;

  /** @param {Resident} resident */
  admit(resident) {
    const slot = this.#claim();
    try {
      resident.arrive(slot);
    } catch (error) {
      if (slot < this.#residents.length) this.#free.push(slot);
      throw error;
    }
    this.#residents[slot] = resident;
    resident.slot = slot;
    if (resident.bytes > HEAVY) this.#weigh(resident);
    return slot;
  }

  /** @param {Resident} resident Frees its slot without a word to it. */
  release(resident) {
    if (resident.slot < 0) return;
    this.#residents[resident.slot] = null;
    this.#free.push(resident.slot);
    resident.slot = -1;
    if (resident.bytes > HEAVY) this.#heavy = this.#heavy.filter((other) => other !== resident);
  }

  /** Those in wasm memory. */
  get residents() {
    return this.#residents.filter((resident) => resident !== null);
  }

  /** Forgets everything, because the Go runtime has ended. */
  clear() {
    for (const resident of this.residents) {
      resident.slot = -1;
      resident.lose();
    }
    this.#residents = [];
    this.#free = [];
    this.#heavy = [];
  }

  /** @param {Resident} resident */
  #evict(resident) {
    resident.leave();
    this.release(resident);
  }

  /** Finds a slot. The table outgrows SLOTS only while one call pins more than that. */
  #claim() {
    if (this.#free.length === 0 && this.#residents.length >= SLOTS) this.#evictStale();
    return this.#free.pop() ?? this.#residents.push(null) - 1;
  }

  /** Evicts the least recently used of the next few in turn. */
  #evictStale() {
    let stalest = null;
    for (let looked = 0; looked < 3; looked++) {
      this.#hand = (this.#hand + 1) % this.#residents.length;
      const resident = this.#residents[this.#hand];
      if (resident?.pins === 0 && (!stalest || resident.used < stalest.used)) stalest = resident;
    }
    if (stalest) this.#evict(stalest);
  }

  /** @param {Resident} newcomer */
  #weigh(newcomer) {
    const others = [...this.#heavy].sort((a, b) => b.used - a.used);
    let bytes = newcomer.bytes;
    for (const [rank, resident] of others.entries()) {
      bytes += resident.bytes;
      if (resident.pins === 0 && bytes > (rank + 1 < FEW ? BUDGET_FOR_FEW : BUDGET)) this.#evict(resident);
    }
    this.#heavy.push(newcomer);
  }
}
