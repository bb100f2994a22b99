// Orders a function's segments so that jumps go forward, or back to the head of a real loop.

/** @import { Segment } from "./segments.js" */

/** @typedef {{ head: number, body?: Item[] }} Item a segment, or a loop that starts with it */

/**
 * The strongly connected components of a graph (Tarjan), with no edge to an earlier one.
 * @param {number[]} nodes
 * @param {(node: number) => number[]} edges
 */
function components(nodes, edges) {
  /** @type {number[][]} */
  const found = [];
  /** @type {Map<number, number>} */
  const low = new Map();
  /** @type {number[]} */
  const stack = [];
  /** @param {number} node */
  function visit(node) {
    const place = stack.push(node) - 1;
    let least = place;
    low.set(node, place);
    for (const to of edges(node)) least = Math.min(least, low.get(to) ?? visit(to));
    low.set(node, least);
    if (least === place) {
      const members = stack.splice(place).sort((a, b) => a - b);
      for (const member of members) low.set(member, Infinity);
      found.push(members);
    }
    return least === place ? Infinity : least;
  }
  // Starting from the last keeps the compiler's order wherever the edges allow it.
  for (const node of [...nodes].reverse()) if (!low.has(node)) visit(node);
  return found.reverse();
}

/**
 * A cycle with one way in becomes a loop. One that can be resumed in the middle cannot, so its way
 * back goes through the dispatch table.
 * @param {Segment[]} segments
 * @param {Set<number>} entries the segments that the table must reach; it gains those ways back
 * @returns {Item[] | undefined} nothing if a loop holds a cycle with two ways in
 */
export function layOut(segments, entries) {
  const live = new Set(entries);
  for (const node of live) for (const to of segments[node].next) live.add(to);
  const sources = segments.map(() => /** @type {number[]} */ ([]));
  for (const node of live) for (const to of segments[node].next) sources[to].push(node);
  let reducible = true;

  /**
   * @param {number[]} nodes
   * @param {number} head edges to it are not followed
   * @param {boolean} inLoop
   * @returns {Item[]}
   */
  function order(nodes, head, inLoop) {
    const inside = new Set(nodes);
    /** @param {number} node */
    const edges = (node) => segments[node].next.filter((to) => to !== head && inside.has(to));
    const first = nodes.includes(head) ? [head, ...nodes.filter((node) => node !== head)] : nodes;
    return components(first, edges).flatMap((members) => {
      if (members.length === 1 && !edges(members[0]).includes(members[0])) return [{ head: members[0] }];
      const cycle = new Set(members);
      const reached = members.filter((node) => sources[node].some((from) => !cycle.has(from)));
      const ways = new Set([...reached, ...members.filter((node) => entries.has(node))]);
      const [way] = ways;
      if (ways.size === 1) return [{ head: way, body: order(members, way, true) }];
      reducible &&= !inLoop;
      entries.add(way);
      return order(members, way, inLoop);
    });
  }

  const items = order(
    [...live].sort((a, b) => a - b),
    -1,
    false,
  );
  return reducible && items[0].head === 0 ? items : undefined;
}
