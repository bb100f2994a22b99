// Gives a function structured control flow, and numbers its PCs afresh.

import { trimFailures } from "./failures.js";
import { make, OP, opens, VOID } from "./instructions.js";
import { layOut } from "./layout.js";
import { JUMP, LOAD_SP, PC, RETURN_ADDRESS, split } from "./segments.js";

/** @import { Instruction } from "./instructions.js" */
/** @import { Item } from "./layout.js" */
/** @import { Segment } from "./segments.js" */

/** Labels that stand for no segment. */
const DISPATCH = -1;
const INNER = -2;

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
 * @param {Instruction[]} code
 * @param {number} address the function's own, over 2^16
 * @param {(index: number) => string} nameOf names the function that a call calls
 * @param {(pc: number) => string} frameAt differs between PCs whose stack frames differ
 * @returns {{ code: Instruction[], oldPCs: number[] } | undefined} with the old PC that each new one stands for
 */
export function restructure(code, address, nameOf, frameAt) {
  const parts = split(code, address, nameOf);
  if (!parts) return undefined;
  const { segmentAt } = parts;
  const segments = trimFailures(parts.segments, nameOf, frameAt);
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
    const same = oldPCs.findIndex((old) => old > 0 && frameAt(old) === frameAt(pc));
    return same > 0 ? same : oldPCs.push(pc) - 1;
  }

  const out = [...LOAD_SP];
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
      if (op === RETURN_ADDRESS) out.push(make(OP.const64, address * 2 ** 16 + newPC(n)));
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
  return { code: out, oldPCs };
}
