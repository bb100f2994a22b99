/** The worker's entry: it holds the library and runs the page's jobs, one at a time. */

import lessons from "site:lessons";
import { load } from "#variate";
import { checkJob } from "./check-job.js";
import { drawJob } from "./draw-job.js";
import { exampleJob } from "./example-job.js";
import { grade } from "./grading.js";
import { lessonJob } from "./lesson-job.js";
import { readingOf } from "./readings.js";

/** @import { Variate } from "../kit/library.js" */
/** @import { Order, Reply, Request, Update } from "./protocol.js" */

/** Milliseconds: longer than the gaps between the moves of a slider. */
const REST = 90;

/**
 * @param {Variate} v
 * @param {Request} request
 * @returns {Iterable<Update> | AsyncIterable<Update>}
 */
function start(v, request) {
  if (request.job === "lesson") return lessonJob(v, lessons[request.lesson ?? ""], request);
  if (request.job === "exercise") return grade(v, request.state);
  if (request.job === "example") return exampleJob(v, request.state.code);
  return request.job === "check" ? checkJob(v, request) : drawJob(v, request);
}

/** Lets waiting messages in, without a timer's least delay. */
function pause() {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

/** @param {Pick<MessagePort, "postMessage" | "onmessage">} port */
export function serve(port) {
  const library = load();
  /** @type {Set<number>} */
  const wanted = new Set();
  let queue = Promise.resolve();
  let wake = () => {};
  /** Waits a moment, or until the next order. @returns {Promise<void>} */
  const rest = () =>
    new Promise((resolve) => {
      wake = resolve;
      setTimeout(resolve, REST);
    });
  /** @param {Reply} reply */
  const send = (reply) => port.postMessage(reply);
  send({ id: 0 }); // belongs to no job: it says that the worker runs

  /** @param {number} id @param {Request} request */
  async function run(id, request) {
    try {
      const v = await library;
      const readings = Object.entries(request.typed ?? {}).map(([name, typed]) => [
        name,
        readingOf(v, typed),
      ]);
      send({ id, started: true, readings: Object.fromEntries(readings) });
      for await (const update of start(v, request)) {
        send({ id, update });
        await pause();
        if (update.rest && wanted.has(id) && wanted.size === 1) await rest();
        if (!wanted.has(id)) break;
      }
      send({ id, done: true });
    } catch (error) {
      const { message, code, parameter, position, line, bound, choices, mends, text } = /** @type {any} */ (
        error
      );
      send({
        id,
        fault: { message, code, parameter, position, line, bound, choices, mends, text },
        done: true,
      });
    }
    wanted.delete(id);
  }

  port.onmessage = (/** @type {MessageEvent<Order>} */ { data: { id, request } }) => {
    wake();
    if (!request) return void wanted.delete(id);
    wanted.add(id);
    queue = queue.then(() => run(id, request));
  };
}
