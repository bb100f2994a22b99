/**
 * Links: `#/lesson/rejection?seed=1&pdf=x(1-x)&v=1`. The format version comes last, so that a link which
 * was cut short can be told from a whole one.
 */

/** @import { State } from "./fields.js" */

export const VERSION = 1;
const LONGEST = 200_000;

/**
 * @typedef {object} Link
 * @property {string} path such as "lesson/rejection"; "" for the front page
 * @property {State} state
 * @property {boolean} [bare] it has no query at all
 * @property {string} [damage] what is wrong with the link, in words for the reader
 */

/** Leaves no character that a mail or chat program might take for the end of the link. @param {string} text */
function encode(text) {
  const whole = text.replace(/\p{Surrogate}/gu, "\ufffd");
  return encodeURIComponent(whole).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** @param {State} state */
export function writeQuery(state) {
  const pairs = Object.entries(state).map(([name, text]) => `${encode(name)}=${encode(text)}`);
  return [...pairs, `v=${VERSION}`].join("&");
}

/** @param {string} path @param {State} state */
export const writeLink = (path, state) => `#/${path}?${writeQuery(state)}`;

/** The query that an author wrote in a page. Nothing can have cut it short, so it needs no version. @param {string} text */
export function readPreset(text) {
  const query = text.trim().replace(/^\?|&$/g, "");
  return readQuery(!query || /(^|&)v=/.test(query) ? query : `${query}&v=${VERSION}`);
}

/** @param {string} pair @returns {[string, string] | undefined} */
function readPair(pair) {
  const at = pair.indexOf("=");
  try {
    return at > 0
      ? [decodeURIComponent(pair.slice(0, at)), decodeURIComponent(pair.slice(at + 1))]
      : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The settings that can be read from a query, and what is wrong with it if anything is.
 * @param {string} query
 * @returns {Omit<Link, "path">}
 */
export function readQuery(query) {
  if (!query) return { state: {} };
  if (query.length > LONGEST) return { state: {}, damage: "It is too long to be one of ours." };
  const pairs = query.split("&").map(readPair);
  const read = pairs.filter((pair) => pair !== undefined);
  const { v: version, ...state } = Object.fromEntries(read);
  if (version === undefined || version === "") {
    // The last setting may have lost its end, and would then read as a different value.
    const whole = pairs.slice(0, -1).filter((pair) => pair !== undefined);
    return { state: Object.fromEntries(whole), damage: `It was cut short: it should end in “v=${VERSION}”.` };
  }
  if (version !== String(VERSION)) {
    const newer = /^\d+$/.test(version) && Number(version) > VERSION;
    return {
      state: {},
      damage: newer ? "It comes from a later version of Variate." : "Its format version is unreadable.",
    };
  }
  if (read.length < pairs.length) return { state, damage: "Part of it is unreadable." };
  if (Object.keys(state).length + 1 < read.length) return { state, damage: "It gives a setting twice." };
  return { state };
}

/** Never throws. @param {string} hash with or without its "#" @returns {Link} */
export function readLink(hash) {
  const mark = hash.includes("?") ? hash.indexOf("?") : hash.length;
  return { path: hash.slice(0, mark).replace(/^#?\/?|\/$/g, ""), ...readQuery(hash.slice(mark + 1)) };
}

/**
 * Lays a link's settings over a view's preset, and names any that the view does not have.
 * @param {State} preset
 * @param {Omit<Link, "path">} link
 * @returns {Omit<Link, "path">}
 */
export function applyLink(preset, { state, damage }) {
  const names = Object.keys(state);
  const strange = names.find((name) => !Object.hasOwn(preset, name));
  const known = names.filter((name) => Object.hasOwn(preset, name)).map((name) => [name, state[name]]);
  return {
    state: { ...preset, ...Object.fromEntries(known) },
    damage:
      damage ?? (strange === undefined ? undefined : `There is no setting “${strange.slice(0, 40)}” here.`),
  };
}
