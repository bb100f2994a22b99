// Finds the parts of Go's runtime that this module can never run.

import { OP } from "./instructions.js";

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
  // reports of a dying program
  /^(throw|fatal|fatalthrow|fatalpanic|dopanic_m|traceback|tracebackothers|goroutineheader|tracebackHexdump|hexdumpWords|gcDumpObject|badPointer)$/,
  /^(\(\*mspan\)\.reportZombies|dumpgstatus|dumpTypePointers)$/,
].map((pattern) => new RegExp(`^runtime\\.${pattern.source.slice(1)}`));

/**
 * The functions that a body calls or takes the address of, as indices into the code section.
 * @param {Body} body
 * @param {number} imported how many functions come before those
 * @param {number} firstAddress that of the first of them, over 2^16
 */
export const usesOf = ({ code }, imported, firstAddress) =>
  code
    .filter(({ op, n }) => op === OP.call || (op === OP.const64 && n % 2 ** 16 === 0))
    .map(({ op, n }) => (op === OP.call ? n - imported : n / 2 ** 16 - firstAddress));

/**
 * @param {string[]} names
 * @param {number[][]} before what each function used as it was linked
 * @param {number[][]} after what it uses now
 * @param {(index: number) => boolean} hasAddressInData
 * @returns {number[]} the functions that can be left out
 */
export function findUnused(names, before, after, hasAddressInData) {
  const called = new Set(before.flatMap((list, from) => list.filter((to) => to !== from)));
  const barred = names.map((name) => NEVER_RUN.some((pattern) => pattern.test(name)));
  // Only the runtime's private functions are known to be reached by nothing but calls and addresses.
  const removable = names.map(
    (name, i) => name.startsWith("runtime.") && !/\.(Error|String)$/.test(name) && called.has(i),
  );
  const all = [...names.keys()];
  const live = new Set(all.filter((i) => !barred[i] && (!removable[i] || hasAddressInData(i))));
  for (const from of live) for (const to of after[from]) if (barred[to] === false) live.add(to);
  return all.filter((i) => !live.has(i));
}
