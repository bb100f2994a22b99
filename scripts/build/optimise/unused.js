// Finds the parts of Go's runtime that this module can never run.

import { OP } from "./instructions.js";

/** @import { Body } from "./instructions.js" */

/** Each is reached only through a switch that nothing here can turn on, or after the runtime has said why it dies. */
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
  /^(dopanic_m|traceback|tracebackothers|goroutineheader|tracebackHexdump|hexdumpWords|gcDumpObject|badPointer)$/,
  /^(\(\*mspan\)\.reportZombies|dumpgstatus|dumpTypePointers)$/,
].map((pattern) => new RegExp(`^runtime\\.${pattern.source.slice(1)}`));

/**
 * @param {Body[]} bodies
 * @param {string[]} names
 * @param {number} imported how many functions come before the bodies
 * @param {(index: number) => boolean} hasAddressInData
 * @param {number} firstAddress that of the first body, over 2^16
 * @returns {boolean[]} whether each function can be left out
 */
export function findUnused(bodies, names, imported, hasAddressInData, firstAddress) {
  const uses = bodies.map(({ code }) =>
    code
      .filter(({ op, n }) => op === OP.call || (op === OP.const64 && n % 2 ** 16 === 0))
      .map(({ op, n }) => (op === OP.call ? n - imported : n / 2 ** 16 - firstAddress))
      .filter((index) => index in bodies),
  );
  const called = new Set(uses.flatMap((list, from) => list.filter((to) => to !== from)));
  const barred = names.map((name) => NEVER_RUN.some((pattern) => pattern.test(name)));
  // Only the runtime's private functions are known to be reached by nothing but calls and addresses.
  const removable = names.map(
    (name, i) => name.startsWith("runtime.") && !/\.(Error|String)$/.test(name) && called.has(i),
  );
  const live = new Set(
    names.map((_, i) => i).filter((i) => !barred[i] && (!removable[i] || hasAddressInData(i))),
  );
  for (const from of live) for (const to of uses[from]) if (!barred[to]) live.add(to);
  return names.map((_, i) => !live.has(i));
}
