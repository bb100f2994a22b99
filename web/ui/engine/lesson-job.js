/** Runs a lesson to a given beat. */

import { momentRows, repeatedVerdict, testFit } from "../kit/compare.js";
import { histogram } from "../kit/histogram.js";
import { loosely } from "../kit/library.js";
import { csv } from "./code.js";
import { settingsOf } from "./dragging.js";
import { readInputs, readSeed } from "./inputs.js";
import { Session } from "./session.js";

/** @import { Figure, Move } from "../kit/figure.js" */
/** @import { Lesson, Now } from "../kit/lesson.js" */
/** @import { Variate } from "../kit/library.js" */
/** @import { State } from "../fields.js" */
/** @import { Request, Update } from "./protocol.js" */
/** @typedef {Omit<Request, "job">} Wish */

const KEPT_SESSIONS = 8;
/** Milliseconds: a bulk run that took longer is next shown in part first, so that a slider keeps moving. */
const PROMPT = 25;
const PREVIEWS = [20_000, 10_000, 5000, 2000];
const REPEATS = 20;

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

/** @param {Variate} v @param {Lesson} lesson @param {Wish} wish */
function sessionFor(v, lesson, { state, held }) {
  const setting = JSON.stringify([
    held,
    state.seed,
    ...Object.keys(lesson.inputs).map((name) => state[name]),
  ]);
  let session = sessions.get(lesson.title);
  if (!session || settings.get(session) !== setting) session = new Session(v, lesson, state, held);
  settings.set(session, setting);
  sessions.delete(lesson.title);
  sessions.set(lesson.title, session);
  if (sessions.size > KEPT_SESSIONS) sessions.delete([...sessions.keys()][0]);
  return session;
}

/** The law that the default result, rows and verdict compare with. @param {Session} session */
const targetOf = ({ run }) => loosely(run.target ?? run.dist);

/** @param {Session} session @param {Now} now */
function verdictsOf(session, now) {
  const { v, run, names } = session;
  const target = targetOf(session);
  return [run.verdict?.(now) ?? (names.length === 1 && target ? testFit(v, now.draws, target) : [])].flat();
}

/** @param {Session} session @param {Now} now */
function figuresOf(session, now) {
  const { v, run, names, holder } = session;
  const usual = () =>
    names.length === 1 ? histogram(v, now.draws, targetOf(session), { hold: holder.hold }) : [];
  return { pictures: [run.picture(now)].flat(), results: [run.result?.(now) ?? usual()].flat() };
}

/** What the lesson shows of a setting that was refused, if anything. @param {Variate} v @param {Lesson} lesson @param {State} state @param {any} error */
function failureOf(v, lesson, state, error) {
  try {
    const input = readInputs(v, lesson.inputs, state);
    return lesson.failure?.({ v, input, seed: readSeed(state.seed), error });
  } catch {
    // The inputs are past drawing, and the first error says why.
    return undefined;
  }
}

/** @param {State} state */
const handOf = ({ hand }) => (hand ? hand.split(",").map(Number) : undefined);

/**
 * Yields the pictures first and the slower tests after them.
 * @param {Variate} v @param {Lesson} lesson @param {Wish} wish
 * @returns {Generator<Update>}
 */
function* frames(v, lesson, wish) {
  const { state } = wish;
  const session = sessionFor(v, lesson, wish);
  const { run, names, holder } = session;
  const place = session.locate(wish);
  const many = state.many === "true";
  if (wish.csv) return yield* csv((many ? session.bulk() : session.stepped(place)).draws, names);

  const hand = run.byHand && handOf(state);
  /** @param {Now} now @returns {Update} */
  const frameOf = (now) => ({
    at: place.at,
    steps: place.steps,
    reached: place.reached,
    ended: place.ended,
    line: many || hand ? 0 : place.line,
    sentence: hand ? run.byHand?.(hand) : many ? "" : place.sentence,
    variant: run.variant,
    count: now.count,
    latest: now.draws.slice(-names.length),
    ...figuresOf(session, hand ? { ...now, hand, step: undefined, beat: 0 } : now),
    held: { ...holder.ranges },
    stretched: holder.stretched,
    code: session.code(now.count),
    failed: false,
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
  const rows = run.rows?.(now) ?? (names.length === 1 ? momentRows(v, now.draws, targetOf(session)) : []);
  const verdicts = verdictsOf(session, now);
  yield { rows, verdicts };
  if (!wish.repeat) return;

  /** @type {import("../kit/compare.js").Verdict[][]} */
  const others = [];
  for (let i = 1; i <= REPEATS; i++) {
    const other = new Session(v, lesson, { ...state, seed: `${state.seed}, repeat ${i}` });
    const same = other.locate({ state, keep: place.reached });
    others.push(verdictsOf(other, many ? other.bulk() : other.stepped(same)));
    yield { progress: i / REPEATS };
  }
  yield {
    rows,
    verdicts: verdicts.map((verdict, i) =>
      repeatedVerdict(
        verdict,
        others.map((all) => all[i]),
      ),
    ),
  };
}

/** The frames, or the picture of a failure followed by its error. @param {Variate} v @param {Lesson} lesson @param {Wish} wish @returns {Generator<Update>} */
function* framesOrFailure(v, lesson, wish) {
  try {
    yield* frames(v, lesson, wish);
  } catch (error) {
    const failure = !wish.csv && failureOf(v, lesson, wish.state, error);
    if (failure) {
      const { picture, sentence } = failure;
      const none = { results: [], rows: [], verdicts: [], code: [], line: 0, count: 0, latest: undefined };
      yield { ...none, pictures: [picture].flat(), sentence, failed: true };
    } else if (!wish.csv) yield { failed: false };
    throw error;
  }
}

/** @param {Update} update */
const figuresIn = ({ pictures = [], results = [] }) => /** @type {Figure[]} */ ([...pictures, ...results]);

/** @type {{ grab?: number, move?: Move }} the handle in the reader's grasp, as it was when they took hold */
let grasped = {};

/** @param {Variate} v @param {Lesson} lesson @param {Wish} wish @returns {State | undefined} */
function dragged(v, lesson, wish) {
  if (!wish.drag) return undefined;
  const { grab, label, x, y } = wish.drag;
  if (grasped.grab !== grab) {
    const [first] = framesOrFailure(v, lesson, wish);
    grasped = {
      grab,
      move: figuresIn(first)
        .map((figure) => figure.moveOf(label))
        .find(Boolean),
    };
  }
  return grasped.move && settingsOf(lesson.inputs, grasped.move(x, y));
}

/**
 * @param {Variate} v @param {Lesson} lesson @param {Wish} wish
 * @returns {Generator<Update>}
 */
export function* lessonJob(v, lesson, wish) {
  const set = dragged(v, lesson, wish);
  const state = { ...wish.state, ...set };
  // The settings go with the first update, since a job that is outdated stops at its first pause.
  let news = set && { set };
  for (const update of framesOrFailure(v, lesson, { ...wish, state })) {
    if (wish.fixed) for (const figure of figuresIn(update)) figure.fix(wish.fixed);
    yield { ...update, ...news };
    news = undefined;
  }
}
