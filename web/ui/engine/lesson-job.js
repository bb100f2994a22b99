/** Runs a lesson to a given beat. */

import { momentRows, testFit } from "../kit/compare.js";
import { histogram } from "../kit/histogram.js";
import { loosely } from "../kit/library.js";
import { csv } from "./code.js";
import { Session } from "./session.js";

/** @import { Lesson, Now } from "../kit/lesson.js" */
/** @import { Variate } from "../kit/library.js" */
/** @import { State } from "../fields.js" */
/** @import { Update } from "./protocol.js" */

const KEPT_SESSIONS = 8;
/** Milliseconds: a bulk run that took longer is next shown in part first, so that a slider keeps moving. */
const PROMPT = 25;
const PREVIEWS = [20_000, 10_000, 5000, 2000];

/** @type {WeakMap<Lesson, number>} the milliseconds that the latest bulk run and its pictures took */
const bulkTimes = new WeakMap();
/** @type {WeakMap<Lesson, number>} the same for each draw of the latest part, since not all work shrinks with the draws */
const partCosts = new WeakMap();

/** How many draws to show ahead of the whole bulk run, if any. @param {Session} session */
function previewSize({ lesson, many, drawn }) {
  const time = bulkTimes.get(lesson) ?? 0;
  if (drawn || time <= PROMPT) return undefined;
  const cost = Math.max(time / many, partCosts.get(lesson) ?? 0);
  return PREVIEWS.find((n) => n * cost <= PROMPT / 3) ?? PREVIEWS.at(-1);
}

/** @type {Map<string, Session>} the latest of each lesson, oldest first */
const sessions = new Map();
/** @type {WeakMap<Session, string>} */
const settings = new WeakMap();

/** @param {Variate} v @param {Lesson} lesson @param {State} state */
function sessionFor(v, lesson, state) {
  const setting = JSON.stringify([state.seed, ...Object.keys(lesson.inputs).map((name) => state[name])]);
  let session = sessions.get(lesson.title);
  if (!session || settings.get(session) !== setting) session = new Session(v, lesson, state);
  settings.set(session, setting);
  sessions.delete(lesson.title);
  sessions.set(lesson.title, session);
  if (sessions.size > KEPT_SESSIONS) sessions.delete([...sessions.keys()][0]);
  return session;
}

/**
 * Yields the pictures first and the slower tests after them.
 * @param {Variate} v
 * @param {Lesson} lesson
 * @param {{ state: State, whole?: boolean, csv?: boolean }} request
 * @returns {Generator<Update>}
 */
export function* lessonJob(v, lesson, { state, whole = false, csv: wantsFile }) {
  const session = sessionFor(v, lesson, state);
  const { run, names } = session;
  const place = session.locate(state.at ? Number(state.at) : undefined, whole);
  const many = state.many === "true";
  if (wantsFile) return yield* csv((many ? session.bulk() : session.stepped(place)).draws, names);

  const target = loosely(run.target ?? run.dist);
  const single = names.length === 1;
  /** @param {Now} now @returns {Update} */
  const frameOf = (now) => ({
    at: place.at,
    ended: place.ended,
    line: many ? 0 : place.line,
    sentence: many ? "" : place.sentence,
    variant: run.variant,
    count: now.count,
    latest: now.draws.slice(-names.length),
    pictures: [run.picture(now)].flat(),
    results: [run.result?.(now) ?? (single ? histogram(v, now.draws, target) : [])].flat(),
    code: session.code(now.count),
    rest: many,
  });
  const preview = many && previewSize(session);
  if (preview) {
    const start = performance.now();
    const part = frameOf(session.bulk(preview));
    partCosts.set(lesson, (performance.now() - start) / preview);
    yield { ...part, sentence: "These are the first draws. The rest follow." };
  }

  const [timed, start] = [many && !session.drawn, performance.now()];
  const now = many ? session.bulk() : session.stepped(place);
  const frame = frameOf(now);
  if (timed) bulkTimes.set(lesson, performance.now() - start);
  yield frame;
  yield {
    rows: run.rows?.(now) ?? (single ? momentRows(v, now.draws, target) : []),
    verdicts: [run.verdict?.(now) ?? (single && target ? testFit(v, now.draws, target) : [])].flat(),
  };
}
