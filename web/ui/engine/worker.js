/** The worker's entry: it holds the library and runs the page's jobs, one at a time. */

import lessons from "site:lessons";
import { load } from "#variate";
import { lessonJob } from "./lesson-job.js";

/** @import { Variate } from "../kit/library.js" */
/** @import { Order, Reply, Request, Update } from "./protocol.js" */

/**
 * @param {Variate} v
 * @param {Request} request
 * @returns {Iterable<Update> | AsyncIterable<Update>}
 */
function start(v, request) {
  return lessonJob(v, lessons[request.lesson ?? ""], request);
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
  /** @param {Reply} reply */
  const send = (reply) => port.postMessage(reply);

  /** @param {number} id @param {Request} request */
  async function run(id, request) {
    try {
      const v = await library;
      send({ id, started: true });
      for await (const update of start(v, request)) {
        send({ id, update });
        await pause();
        if (!wanted.has(id)) break;
      }
      send({ id, done: true });
    } catch (error) {
      const { message, parameter, position } = /** @type {any} */ (error);
      send({ id, fault: { message, parameter, position }, done: true });
    }
    wanted.delete(id);
  }

  port.onmessage = (/** @type {MessageEvent<Order>} */ { data: { id, request } }) => {
    if (!request) return void wanted.delete(id);
    wanted.add(id);
    queue = queue.then(() => run(id, request));
  };
}
