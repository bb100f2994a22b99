// Finds the parts of Go's runtime that this module can never run.

import { OP } from "./instructions.js";
import { LEAST_ADDRESS } from "./peephole.js";
import { FIRST_ADDRESS } from "./tables.js";

/** @import { Body } from "./instructions.js" */

/** Each is reached only through a switch that nothing here can turn on, or on the way to a fatal error. */
const NEVER_RUN = [
  // the execution tracer
  /^traceLocker\./,
  /^trace(AcquireEnabled|Release|Advance|Reader|ReaderAvailable|ThreadDestroy|CPUSample)$/,
  // profilers
  /^(saveblockevent|tryRecordGoroutineProfile(WB)?|setThreadCPUProfiler)$/,
  /^\(\*mLockProfile\)\.(captureStack|storeSlow)$/,
  // GODEBUG settings
  /^(schedtrace|checkFinalizersAndCleanups|dumpScanStats|runCheckmark|setCheckmark|printScavTrace|fmtNSAsMS)$/,
  /^(findGoroutineLeaks|setSyncObjectsUntraceable|printDebugLog|clobberfree)$/,
  // testing/synctest, plugins and arenas
  /^(\(\*synctestBubble\)\..*|typesEqual|\(\*mspan\)\.setUserArenaChunkToFault)$/,
  // more threads, C, and signals
  /^(newm|mexit|newextram|\(\*p\)\.destroy|cgocall|scanConservative)$/,
  // giving memory back, which wasm cannot do, and the timers that only that sets
  /^\(\*scavengerState\)\.(run|sleep|init\.func\d)$/,
  /^(\(\*timer\)\.(modify|stop|maybeRunChan)|\(\*timers\)\.(adjust|run)|(un)?blockTimerChan)$/,
  // reports of a dying program
  /^(traceback[12]|printpanicval|printcreatedby|callers|gcallers|tracebackPCs)$/,
  /^(throw|fatal|fatalthrow|fatalpanic|dopanic_m|traceback|tracebackothers|goroutineheader|tracebackHexdump|hexdumpWords|gcDumpObject|badPointer)$/,
  /^(\(\*mspan\)\.reportZombies|dumpgstatus|dumpTypePointers)$/,
].map((pattern) => new RegExp(`^runtime\\.${pattern.source.slice(1)}`));

/** These are called, but give no result and do nothing that matters here: self-tests, a profiler, set-up for threads, and waking the scavenger. */
export const SKIPPED =
  /^(runtime\.(check|moduledataverify1|typelinksinit|mProf_(Malloc|Flush)|preprintpanics|\(\*scavengerState\)\.wake|defaultGOMAXPROCSUpdateEnable)|internal\/cpu\.processOptions)$/;

/**
 * @typedef {object} Uses
 * @property {number[]} calls the functions called, or whose address is taken, as indices into the code section
 * @property {boolean} indirect whether it calls through a pointer
 * @property {number[]} constants those that could be addresses in memory
 */

/**
 * @param {Body} body
 * @param {number} imported how many functions come before the code section's
 * @returns {Uses}
 */
export function usesOf({ code }, imported) {
  /** @type {Uses} */
  const uses = { calls: [], indirect: false, constants: [] };
  for (const { op, n } of code) {
    if (op === OP.call) uses.calls.push(n - imported);
    else if (op === OP.callIndirect) uses.indirect = true;
    else if (op !== OP.const64 || n < LEAST_ADDRESS) continue;
    else if (n % 2 ** 16 === 0 && n >= FIRST_ADDRESS * 2 ** 16) uses.calls.push(n / 2 ** 16 - FIRST_ADDRESS);
    else uses.constants.push(n);
  }
  return uses;
}

/**
 * Gives the function whose address is at each place in memory that could hold one.
 * @param {Buffer} memory
 */
function functionValues(memory) {
  /** @type {Map<number, number>} */
  const found = new Map();
  for (let at = 0; at + 8 <= memory.length; at += 8) {
    const index = memory.readUInt16LE(at) === 0 ? memory.readUIntLE(at + 2, 6) - FIRST_ADDRESS : -1;
    if (index >= 0) found.set(at, index);
  }
  return found;
}

/**
 * @param {string[]} names
 * @param {Uses[]} before of each function as it was linked
 * @param {Uses[]} after
 * @param {Buffer} memory
 * @returns {number[]} the functions that can be left out
 */
export function findUnused(names, before, after, memory) {
  const values = functionValues(memory);
  // Only the code of the function around a closure names the place that holds the closure's address.
  /** @param {number} index */
  const isClosure = (index) => /\.(func|gowrap)\d+$/.test(names[index]);
  /** @param {Uses} uses */
  const targets = ({ calls, constants }) => [...calls, ...constants.flatMap((at) => values.get(at) ?? [])];
  const called = new Set(before.flatMap((uses, from) => targets(uses).filter((to) => to !== from)));
  const held = new Set([...values.values()].filter((index) => !isClosure(index)));
  const barred = names.map((name) => NEVER_RUN.some((pattern) => pattern.test(name)));
  // A method may be reached through its type, unless it is one of the runtime's private ones.
  const removable = names.map(
    (name, i) => called.has(i) && /^runtime\.(?!.*\.(Error|String)$)|^[\w/]+\.\w+$/.test(name),
  );
  const all = [...names.keys()];
  const live = new Set(all.filter((i) => !barred[i] && (!removable[i] || held.has(i))));
  for (const from of live) for (const to of targets(after[from])) if (barred[to] === false) live.add(to);
  return all.filter((i) => !live.has(i));
}
