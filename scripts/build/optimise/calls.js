// How a function calls another.
//
// A call stores its return address on Go's own stack, and gives 1 where the wasm stack must unwind: to
// grow a stack, to run another goroutine or to recover from a panic. Go then re-enters each function
// after its call, so each needs a way in at every call, and a return address for each of those.
//
// But only one goroutine ever runs our own code. So a function of ours need not leave: it stays on the
// wasm stack and runs the scheduler from there, until its callee has returned. Such a *waiting*
// function has one way in, and its return addresses need only name a pointer map.

import { access, make, OP, VOID } from "./instructions.js";

/** @import { Body, Instruction } from "./instructions.js" */
/** @import { GoFunction } from "./tables.js" */
/** @import { Uses } from "./unused.js" */

/** Locals of every function. */
export const PC = 0;
export const SP = 1;
/** Globals, and where a goroutine keeps the top of its stack. */
const GLOBAL = { sp: 0, goroutine: 2, pause: 7 };
const STACK_TOP = 8;

const [I32, I64] = [0x7f, 0x7e];
const GET_SP = make(OP.globalGet, GLOBAL.sp);
export const LOAD_SP = [GET_SP, make(OP.set, SP)];

/** @type {(...code: Instruction[]) => Instruction[]} */
const when = (...code) => [make(OP.if, VOID), ...code, make(OP.end)];
/** @param {number} result */
const leave = (result) => [make(OP.const32, result), make(OP.return)];

/** The running goroutine in the high half, and the depth of its stack, which moving it does not change. */
const POSITION = [
  ...[make(OP.globalGet, GLOBAL.goroutine), make(OP.const64, 32), make(OP.shl64)],
  ...[make(OP.globalGet, GLOBAL.goroutine), make(OP.wrap), access(OP.load64, 3, STACK_TOP), make(OP.add64)],
  ...[GET_SP, make(OP.extend), make(OP.sub64)],
];

/** The code that other goroutines run too. */
const SHARED = /^(runtime|internal\/|sync|syscall|main\.main$)/;
const SWITCHES = /^runtime\.(mcall|gogo|pause|exit)$/;
/** After these, the caller is dead or the same goroutine goes on. */
const HARMLESS = /^runtime\.(morestack\w*|systemstack|sigpanic|gopanic|throw|fatal)$/;

/**
 * Which functions may wait: ours, and the shared ones under which no goroutine is ever left parked.
 * @param {GoFunction[]} functions
 * @param {Uses[]} uses
 */
export function findWaiting(functions, uses) {
  const callers = functions.map(() => /** @type {number[]} */ ([]));
  for (const [from, { calls }] of uses.entries()) for (const to of calls) callers[to]?.push(from);
  const all = [...functions.keys()];
  const parks = new Set(all.filter((i) => SWITCHES.test(functions[i].name) || uses[i].indirect));
  for (const i of parks)
    if (!HARMLESS.test(functions[i].name)) for (const from of callers[i]) parks.add(from);
  const starter = callers[functions.findIndex(({ name }) => name === "runtime.newproc")]
    .map((i) => functions[i].name)
    .find((name) => !SHARED.test(name));
  if (starter) throw new Error(`${starter} starts a goroutine, but only one may run our code`);
  return functions.map(({ plain, name }, i) => plain && !(SHARED.test(name) && parks.has(i)));
}

/**
 * The function that waits, of the type (position: i64) → i32. It gives 0 once the goroutine is back at
 * that position, and 1 if it has gone past it by recovering from a panic, or Go has exited.
 * @type {Body}
 */
export const WAIT = {
  locals: Uint8Array.of(1, 1, I64),
  code: [
    make(OP.loop, VOID),
    ...[make(OP.globalGet, GLOBAL.pause), ...when(...leave(1))],
    // How far above the position it is; under 2^31 only on the same goroutine.
    ...[make(OP.get, 0), ...POSITION, make(OP.sub64), make(OP.tee, 1)],
    ...[make(OP.const64, 2 ** 31), make(OP.below64)],
    ...when(make(OP.get, 1), make(OP.eqz64), make(OP.eqz32), make(OP.return)),
    // The return address just below the stack has the PC, then the function.
    ...[GET_SP, make(OP.const32, 8), make(OP.sub32), access(OP.load16, 1, 0)],
    ...[GET_SP, make(OP.const32, 6), make(OP.sub32), access(OP.load32, 1, 0)],
    ...[{ ...make(OP.callIndirect), raw: Uint8Array.of(0, 0) }, make(OP.drop), make(OP.br, 0)],
    ...[make(OP.end), make(OP.unreachable), make(OP.end)],
  ],
};
export const WAIT_TYPE = Uint8Array.of(0x60, 1, I64, 1, I32);

/** @type {Body} a function that only pops its return address */
export const RETURN = {
  locals: Uint8Array.of(0),
  code: [
    GET_SP,
    make(OP.const32, 8),
    make(OP.add32),
    make(OP.globalSet, GLOBAL.sp),
    ...leave(0),
    make(OP.end),
  ],
};

/** Go's own locals come after those that are added, so that those have the same index everywhere. */
const [FRAME, ADDRESS, HOME] = [2, 3, 4];
export const ADDED_LOCALS = 3;

/** @param {Uint8Array} locals as Go declares them, SP first */
export const withAddedLocals = (locals) =>
  Uint8Array.of(locals[0] + 1, 2, I32, 2, I64, ...locals.subarray(3));

// A function names its address and the size of its frame once, so that the rest looks alike in all of
// them and compresses. An engine folds them back into constants.

/** @param {number} frame */
export const keepFrame = (frame) => [make(OP.const32, frame), make(OP.set, FRAME)];
export const GET_FRAME = make(OP.get, FRAME);

/** @param {number} address */
export const keepAddress = (address) => [make(OP.const64, address * 2 ** 16), make(OP.set, ADDRESS)];

/** @param {number} pc */
export const returnAddress = (pc) => [make(OP.get, ADDRESS), make(OP.const64, pc), make(OP.add64)];

/** Runs once a waiting function has its frame. */
export const KEEP_POSITION = [...POSITION, make(OP.set, HOME)];

// Unlike a br_if to one exit, these are the same bytes at every call, so they compress to nothing.
export const UNWIND = [...when(...leave(1)), ...LOAD_SP];
/** @param {number} wait the index of WAIT */
export const waitFor = (wait) => [
  ...when(make(OP.get, HOME), make(OP.call, wait), ...when(...leave(1))),
  ...LOAD_SP,
];
