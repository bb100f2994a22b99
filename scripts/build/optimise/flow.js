// Gives a function structured control flow, and numbers its PCs afresh.

import {
  ADDED_LOCALS,
  GET_FRAME,
  KEEP_POSITION,
  keepAddress,
  keepFrame,
  LOAD_SP,
  PC,
  returnAddress,
  SP,
  UNWIND,
  waitFor,
  withAddedLocals,
} from "./calls.js";
import { trimFailures } from "./failures.js";
import { make, matches, OP, opens, VOID } from "./instructions.js";
import { layOut } from "./layout.js";
import { AFTER_CALL, JUMP, RETURN_ADDRESS, split } from "./segments.js";
import { frameAt, numberByMap, renumber } from "./tables.js";

/** @import { Body, Instruction } from "./instructions.js" */
/** @import { Item } from "./layout.js" */
/** @import { Segment } from "./segments.js" */
/** @import { GoFunction } from "./tables.js" */

/** Labels that stand for no segment. */
const DISPATCH = -1;
const INNER = -2;
/** Stands for KEEP_POSITION. */
const FRAME_MADE = -4;
/** The check for room on the stack allows for a frame of this size, and adds what is over. */
const SMALL_FRAME = 128;

/**
 * The heads of the items that need a label: those reached other than by falling into them.
 * @param {Item[]} items
 * @param {Segment[]} segments
 */
function jumpedTo(items, segments) {
  /** @type {(item: Item) => number[]} */
  const exits = ({ head, body }) =>
    body ? body.flatMap(exits).filter((to) => to !== head) : segments[head].next;
  return new Set(
    items.flatMap((item, i) => {
      const next = exits(item);
      const { code } = segments[item.head];
      const falls =
        !item.body && code[code.length - 1].op === JUMP && next[next.length - 1] === items[i + 1]?.head;
      return falls ? next.slice(0, -1) : next;
    }),
  );
}

/**
 * Where a function has its frame: after the check that the stack has room, and the move of SP.
 * @param {Instruction[]} code its first segment
 * @param {number} frame
 */
function prologueLength(code, frame) {
  const move = [[OP.get, SP], [OP.const32, frame], OP.sub32, [OP.tee, SP], OP.globalSet];
  const checked = matches(code, 0, [[OP.get, SP], OP.globalGet, OP.wrap, OP.load32]);
  const at = checked ? code.findIndex(({ op }) => op === OP.end) + 1 : 0;
  if (frame > 0 && !matches(code, at, move)) throw new Error("a function starts in an unknown way");
  return frame > 0 ? at + move.length : 0;
}

/**
 * @typedef {object} Program
 * @property {(index: number) => string} nameOf names the function that a call calls
 * @property {number} outOfRange the index of the function that panics for a range check
 * @property {number} nilPointer that of the one for a nil pointer
 * @property {number} wait that of WAIT in calls.js
 */

/**
 * Gives the new body, and moves the function's tables to its new PCs.
 * @param {Body} body
 * @param {GoFunction} fn
 * @param {boolean} waiting
 * @param {Program} program
 * @returns {Body | undefined} nothing if its shape is unknown
 */
export function restructure({ locals, code }, fn, waiting, program) {
  const parts = split(code, fn.address, program.nameOf);
  if (!parts) return undefined;
  const { segmentAt } = parts;
  const frame = Math.max(0, ...fn.sp);
  const segments = trimFailures(parts.segments, frame, program);
  if (waiting) for (const segment of segments) segment.resumes = [];
  const live = new Set([0]);
  for (const index of live)
    for (const to of [...segments[index].next, ...segments[index].resumes.map(segmentAt)]) live.add(to);
  const resumed = new Set([0, ...[...live].flatMap((index) => segments[index].resumes)]);
  const entries = new Set([...resumed].map(segmentAt));
  const top = entries.size === resumed.size && layOut(segments, entries);
  if (!top) return undefined;

  // A segment's new PC is the depth of its label, so every dispatch table is 0, 1, 2, ….
  const targets = jumpedTo(top, segments);
  const heads = top.map(({ head }) => head).filter((head) => entries.has(head) || targets.has(head));
  const dispatches = entries.size > 1 || segments.some(({ next }) => next.includes(0));
  /** @type {number[]} */
  const oldPCs = [];
  for (const pc of resumed) oldPCs[heads.indexOf(segmentAt(pc))] = pc;
  const tableSize = 1 + heads.findLastIndex((head) => entries.has(head));
  /** @param {number} pc A call that is never resumed needs only some PC with the same frame. */
  function newPC(pc) {
    if (resumed.has(pc)) return oldPCs.indexOf(pc);
    if (waiting) return (fn.stackMap[pc - 1] ?? -1) + 2;
    const same = oldPCs.findIndex((old) => old > 0 && frameAt(fn, old) === frameAt(fn, pc));
    return same > 0 ? same : oldPCs.push(pc) - 1;
  }

  /** @param {number} op */
  const has = (op) => [...live].some((index) => segments[index].code.some((each) => each.op === op));
  const out = [...(has(RETURN_ADDRESS) ? keepAddress(fn.address) : []), ...keepFrame(frame), ...LOAD_SP];
  if (waiting && has(AFTER_CALL)) {
    segments[0].code.splice(prologueLength(segments[0].code, frame), 0, make(FRAME_MADE));
  }
  const afterCall = waiting ? waitFor(program.wait) : UNWIND;
  /** @type {number[]} the segment that each open label leads to */
  const labels = [];
  /** @type {(op: number, label: number) => void} */
  const open = (op, label) => {
    out.push(make(op, VOID));
    labels.push(label);
  };
  const close = () => {
    out.push(make(OP.end));
    labels.pop();
  };
  /** @param {number} label */
  const depthOf = (label) => labels.length - 1 - labels.lastIndexOf(label);

  /**
   * @param {Instruction[]} body
   * @param {number | undefined} following
   */
  function emitSegment(body, following) {
    for (const [i, instruction] of body.entries()) {
      const { op, n } = instruction;
      if (op === RETURN_ADDRESS) out.push(...returnAddress(newPC(n)));
      else if (op === AFTER_CALL) out.push(...afterCall);
      else if (op === OP.const32 && n === frame && n > 8) out.push(GET_FRAME);
      else if (op === OP.const32 && n === frame - SMALL_FRAME && body[i - 1]?.op === OP.load32) {
        out.push(GET_FRAME, make(OP.const32, SMALL_FRAME), make(OP.sub32));
      } else if (op === FRAME_MADE) out.push(...KEEP_POSITION);
      else if (op >= OP.get && op <= OP.tee && n > SP) out.push(make(op, n + ADDED_LOCALS));
      else if (op === OP.end) close();
      else if (op !== JUMP) {
        out.push(instruction);
        if (opens(op)) labels.push(INNER);
      } else if (n === following && i === body.length - 1) return;
      else if (labels.includes(n)) out.push(make(OP.br, depthOf(n)));
      else out.push(make(OP.const32, heads.indexOf(n)), make(OP.set, PC), make(OP.br, depthOf(DISPATCH)));
    }
  }

  /**
   * @param {Item[]} items
   * @param {number[]} labelled the heads whose blocks are open, innermost first
   */
  function emitItems(items, labelled) {
    for (const [i, { head, body }] of items.entries()) {
      if (labelled.includes(head)) close();
      if (!body) {
        emitSegment(segments[head].code, items[i + 1]?.head);
        continue;
      }
      const inner = jumpedTo(body, segments);
      const blocks = body.map((item) => item.head).filter((to) => to !== head && inner.has(to));
      open(OP.loop, head);
      for (const to of [...blocks].reverse()) open(OP.block, to);
      emitItems(body, blocks);
      close();
    }
  }

  if (dispatches) open(OP.loop, DISPATCH);
  for (const head of [...heads].reverse()) open(OP.block, head);
  if (dispatches) {
    out.push(make(OP.get, PC), {
      op: OP.brTable,
      n: 0,
      labels: Array.from({ length: tableSize }, (_, i) => i),
    });
  }
  emitItems(top, heads);
  if (dispatches) close();
  out.push(make(OP.unreachable), make(OP.end));
  if (!has(RETURN_ADDRESS)) fn.seen = false;
  else if (waiting) numberByMap(fn, frame);
  else renumber(fn, oldPCs);
  return { locals: withAddedLocals(locals), code: out };
}
