/** The page's side of the one worker that all views share. */

import packedWasm from "site:wasm";

/** @import { Order, Reply, Request } from "./protocol.js" */
/** @typedef {{ request: Request, hear: (reply: Reply) => void, patience?: number }} Job */

/** @type {Map<number, Job>} */
const jobs = new Map();
/** @type {Worker | MessagePort | undefined} */
let engine;
let lastId = 0;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let deadline;
let running = 0;

/** @param {Order} order */
const post = (order) => engine?.postMessage(order);

/** @param {MessageEvent<Reply>} event */
function receive({ data: reply }) {
  const job = jobs.get(reply.id);
  if (reply.started) {
    running = reply.id;
    watch();
  }
  if (reply.done) {
    jobs.delete(reply.id);
    running = 0;
    clearTimeout(deadline);
  }
  job?.hear(reply);
}

/** @param {Worker | MessagePort} next */
function use(next) {
  if (engine) engine.onmessage = null;
  engine = next;
  engine.onmessage = receive;
  running = 0;
  for (const [id, { request }] of jobs) post({ id, request });
}

/** For a page whose security policy forbids workers: slower to respond, but the same results. */
function useThisThread() {
  const { port1, port2 } = new MessageChannel();
  VARIATE_ENGINE(port2, packedWasm);
  use(port1);
}

/** A page opened from disk may only make a worker from a Blob, so the engine travels as text. */
function useWorker() {
  try {
    // At the top level and in brackets, it is parsed once and not twice.
    const source = `const serve = (${VARIATE_ENGINE_TEXT}); onmessage = ({ data }) => serve(self, data)`;
    const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const worker = new Worker(url);
    worker.postMessage(packedWasm);
    worker.onerror = () => {
      worker.terminate();
      if (engine === worker) useThisThread();
    };
    worker.addEventListener("message", () => URL.revokeObjectURL(url), { once: true });
    use(worker);
  } catch {
    useThisThread();
  }
}

/** A dropped job that does not reach a pause in time is ended with its worker. */
function watch() {
  const id = running;
  const job = jobs.get(id);
  clearTimeout(deadline);
  if (job?.patience === undefined) return;
  deadline = setTimeout(() => {
    if (!(engine && "terminate" in engine)) return;
    engine.terminate();
    jobs.delete(id);
    useWorker();
    job.hear({ id, done: true });
  }, job.patience);
}

/** The longest that a page waits for its worker before it draws itself, in milliseconds. */
const HEAD_START = 150;

/**
 * Starts the worker and waits until it runs. A browser needs this thread to start one, so a page that
 * drew itself first would load the library afterwards, and not at the same time.
 */
export function warm() {
  if (!engine) useWorker();
  return new Promise((resolve) => {
    engine?.addEventListener("message", resolve, { once: true });
    setTimeout(resolve, HEAD_START);
  });
}

/**
 * Queues a job, and returns the function that drops it. Its last reply has `done`.
 * @param {Request} request
 * @param {(reply: Reply) => void} hear
 * @returns {(patience: number) => void} takes the milliseconds that the job has to stop by itself
 */
export function ask(request, hear) {
  if (!engine) useWorker();
  const id = ++lastId;
  /** @type {Job} */
  const job = { request, hear };
  jobs.set(id, job);
  post({ id, request });
  return (patience) => {
    if (!jobs.has(id) || (job.patience ?? Infinity) <= patience) return;
    job.patience = patience;
    post({ id });
    if (running === id) watch();
  };
}
