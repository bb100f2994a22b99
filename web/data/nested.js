// From bracketed values to columns.

import { isGroup } from "./brackets.js";
import { Column, checkWidth } from "./column.js";
import { judge, refuseCounts } from "./counts.js";
import { badLine, counted, quote } from "./report.js";

/** @import { Group, Item } from "./brackets.js" */
/** @import { Notes } from "./report.js" */

/**
 * @param {Column} column
 * @param {Item} item
 */
function add(column, item) {
  if (isGroup(item))
    throw badLine(item.line, "a list stands where a number should; give a list, or a list of rows");
  if (typeof item === "number") column.add(item, 0, "");
  else column.add(item.value, item.line, item.text);
}

/**
 * @param {Group} group
 * @param {string} [name]
 */
function columnOf(group, name) {
  const column = new Column(name);
  for (const item of group.items) add(column, item);
  return column;
}

/**
 * @param {Group} table rows that are all lists, or all objects
 * @returns {Column[]}
 */
function fromRows(table) {
  const first = /** @type {Group} */ (table.items[0]);
  /** @type {Map<string | number, Column>} */
  const columns = new Map();
  /** @type {Column[]} those of the first row, which rows like it fill without a search */
  const usual = [];
  table.items.forEach((row, index) => {
    if (!isGroup(row) || !row.keys !== !first.keys) {
      throw badLine(
        isGroup(row) ? row.line : table.line,
        `entry ${index + 1} is not a row like the first; make them alike`,
      );
    }
    if (!row.keys && row.items.length !== first.items.length) {
      const cause = `row ${index + 1} has ${counted(row.items.length, "value")} and the first has ${first.items.length}`;
      throw badLine(row.line, `${cause}; make the rows equally long`);
    }
    if (index > 0 && row.keys === first.keys) {
      for (let i = 0; i < usual.length; i++) {
        pad(usual[i], index, row.line);
        add(usual[i], row.items[i]);
      }
      return;
    }
    row.items.forEach((item, i) => {
      const key = row.keys?.[i] ?? i;
      const column = columns.get(key) ?? new Column(row.keys?.[i]);
      if (column.length + column.texts > index)
        throw badLine(row.line, `${quote(column.name)} is given twice; remove one`);
      if (!columns.has(key)) checkWidth(columns.set(key, column).size);
      pad(column, index, row.line);
      add(column, item);
      if (index === 0) usual.push(column);
    });
  });
  for (const column of columns.values()) pad(column, table.items.length, table.line);
  return [...columns.values()];
}

/**
 * Counts as missing the rows that lack a column's key.
 * @param {Column} column
 * @param {number} rows
 * @param {number} line
 */
function pad(column, rows, line) {
  while (column.length + column.texts < rows) column.add(Number.NaN, line, "");
}

/**
 * @param {Group} object
 * @param {string[]} keys
 * @param {Notes} notes
 * @returns {Column[]}
 */
function fromObject(object, keys, notes) {
  const { items } = object;
  if (!items.some(isGroup)) {
    // A typed array or a pandas Series has its positions as keys.
    if (!keys.every((key) => /^-?\d+$/.test(key))) return fromRows({ ...object, items: [object] });
    const column = columnOf(object);
    refuseCounts(judge(keys, [...column.values.subarray(0, 999)]), object.line, "python", notes);
    return [column];
  }
  const data = items[keys.indexOf("data")];
  const wraps = isGroup(data) && (isGroup(data.items[0]) || keys.includes("index"));
  const lists = items.some((item) => isGroup(item) && !item.keys);
  const names = items[keys.indexOf("columns")];
  /** @type {Column[]} */
  const columns = [];
  items.forEach((item, i) => {
    if (wraps ? item === data : isGroup(item) && !(lists && item.keys)) {
      const group = /** @type {Group} */ (item);
      const found = isGroup(group.items[0]) ? fromRows(group) : [columnOf(group, wraps ? "" : keys[i])];
      checkWidth(columns.push(...found));
    } else if (item !== names) {
      notes.add(`Skipped the entry ${quote(keys[i])}.`);
    }
  });
  if (wraps && isGroup(names) && names.items.length === columns.length) nameAll(columns, names);
  return columns;
}

/**
 * @param {Column[]} columns
 * @param {Group} names
 */
function nameAll(columns, names) {
  names.items.forEach((name, i) => {
    if (!isGroup(name)) columns[i].name = typeof name === "number" ? String(name) : name.text;
  });
}

/**
 * @param {Group} root
 * @param {boolean} matrix whether a single row stays a row
 * @param {Notes} notes
 * @returns {Column[]}
 */
export function columnsOf(root, matrix, notes) {
  if (root.keys) return fromObject(root, root.keys, notes);
  const [first, ...rest] = root.items;
  if (!isGroup(first)) return matrix ? fromRows({ ...root, items: [root] }) : [columnOf(root)];
  if (rest.length === 0 && !first.keys && !matrix) return columnsOf(first, matrix, notes);
  const named = first.items.every(
    (item) => typeof item === "object" && !isGroup(item) && item.value === undefined,
  );
  if (first.keys || !named || !isGroup(rest[0]) || rest[0].items.length !== first.items.length)
    return fromRows(root);
  const columns = fromRows({ ...root, items: rest });
  nameAll(columns, first);
  return columns;
}
