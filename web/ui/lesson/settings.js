/** A lesson's settings: its inputs, its seed, and the reader's place in the run and in the tour. */

import { asText, presetOf, SEED, shownInputs } from "../fields.js";
import { applyLink } from "../link.js";

/** @import { State } from "../fields.js" */
/** @import { Lesson, Preset } from "../kit/lesson.js" */
/** @import { Link } from "../link.js" */
/** @typedef {Pick<Lesson, "inputs" | "seed" | "tour" | "chief">} Declared */
/** @typedef {{ draws: number, beats: number }} Keep a place, counted in draws and in beats since the last */

const COUNT = /^\d*$/;
/** What each setting that is not an input looks like. All but `at` and `many` are in a link only while in use. */
const FORMS = {
  at: COUNT,
  many: /^(true|false)$/,
  draws: COUNT,
  steps: COUNT,
  stop: COUNT,
  hand: /^(-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?(, ?|$))*$/,
};
const START = { at: "", many: "false", draws: "", steps: "", hand: "" };

/** The worked example. @param {Declared} lesson @returns {State} */
export const usual = (lesson) => ({
  ...presetOf(lesson.inputs),
  seed: String(lesson.seed ?? SEED.value),
  ...START,
  stop: "",
});

/** @param {Preset} values */
export const hasPlace = (values) =>
  Boolean(values.at || values.at === 0 || "draws" in values || String(values.many) === "true");

/** A stop of the tour, counted from 1; one that names no place is at the start. @param {Declared} lesson @param {number} stop @returns {State} */
export function atStop(lesson, stop) {
  const { values = {} } = lesson.tour[stop - 1] ?? {};
  return {
    ...usual(lesson),
    ...(hasPlace(values) ? {} : { at: "0" }),
    ...asText(values),
    stop: String(stop),
  };
}

/**
 * Drops the settings that are not in use, and turns `draws` into the place to keep.
 * @param {State} settings
 * @returns {{ state: State, keep?: Keep }}
 */
export function resolved({ draws, ...state }) {
  for (const name of ["steps", "hand", "stop"]) if (!state[name]) delete state[name];
  return draws
    ? { state: { ...state, at: "" }, keep: { draws: Number(draws), beats: Number(state.at) } }
    : { state };
}

/**
 * Lays a link's settings over others, and says what is wrong with them.
 * @param {Declared} lesson
 * @param {Omit<Link, "path">} link
 * @param {State} [under] by default the worked example, or the stop that the link names
 */
export function overlaid(lesson, link, under) {
  const stop = Number(link.state.stop);
  const touring = Boolean(lesson.tour[stop - 1]);
  const base = touring ? atStop(lesson, stop) : { ...usual(lesson), ...under };
  const { state, damage } = applyLink(hasPlace(link.state) ? { ...base, ...START } : base, link);
  const readable = Object.entries(FORMS).every(([name, form]) => form.test(state[name]));
  if (!lesson.tour[Number(state.stop) - 1]) state.stop = "";
  return {
    state: readable ? state : { ...state, ...START, stop: "" },
    damage: damage ?? (readable ? undefined : "Its place in the run is unreadable."),
  };
}

/** The name of the input that matters most under these settings. @param {Declared} lesson @param {State} state */
export function chiefOf({ inputs, chief = [] }, state) {
  const shown = shownInputs(inputs, state);
  const named = chief.find((name) => shown.some(([other]) => other === name));
  return named ?? (shown.find(([, { kind }]) => kind === "slider") ?? shown[0])?.[0];
}
