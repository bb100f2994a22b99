/** One view's work in the worker: the latest request wins, and a fault keeps the last good frame. */

import { html, nothing } from "lit";
import { ask } from "./engine/client.js";

/** @import { Fault, Reading, Reply, Request, Typed, Update } from "./engine/protocol.js" */

/** Milliseconds before work counts as slow, and before outdated or cancelled work is ended by force. */
const SLOW = 250;
const OUTDATED = 900;
const CANCELLED = 50;

export class Work {
  /** @type {Update} */
  frame = {};
  /** @type {Fault | undefined} */
  fault;
  /** @type {Record<string, Reading>} how each box was last understood */
  readings = {};
  /** @type {number | undefined} */
  #progress;
  #slow = false;
  #cancelled = false;
  /** The pictures are newer than the findings, which must not be left beside them. */
  #untested = false;
  /** @type {Request | undefined} */
  #request;
  #waiting = false;
  /** @type {((patience: number) => void) | undefined} */
  #drop;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #host;
  #finished;
  #typed;

  /**
   * @param {import("lit").ReactiveControllerHost} host
   * @param {() => void} [finished] called when the latest request has been answered, or has failed
   * @param {() => [string, Typed][]} [typed] the boxes to be shown as they are understood
   */
  constructor(host, finished, typed = () => []) {
    this.#typed = typed;
    this.#host = host;
    this.#finished = finished;
    host.addController(this);
  }

  get busy() {
    return this.#drop !== undefined;
  }

  hostConnected() {
    if (this.#cancelled) this.#again();
  }

  hostDisconnected() {
    this.cancel(OUTDATED);
  }

  /** @param {Request} request */
  run(request) {
    this.#request = request;
    this.#again();
  }

  cancel(patience = CANCELLED) {
    if (!this.#drop) return;
    this.#cancelled = true;
    this.#waiting = false;
    this.#drop(patience);
    this.#host.requestUpdate();
  }

  #again() {
    if (!this.#request) return;
    this.#cancelled = false;
    this.#waiting = this.busy;
    if (this.#drop) return this.#drop(OUTDATED);
    this.#progress = undefined;
    const unread = this.#typed().filter(
      ([name, typed]) => JSON.stringify(this.readings[name]?.typed) !== JSON.stringify(typed),
    );
    this.#drop = ask({ ...this.#request, typed: Object.fromEntries(unread) }, (reply) => this.#hear(reply));
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#slow = true;
      this.#host.requestUpdate();
    }, SLOW);
    this.#host.requestUpdate();
  }

  /** @param {Reply} reply */
  #hear({ update, fault, done, started, readings = {} }) {
    if (started && Object.keys(readings).length === 0) return;
    Object.assign(this.readings, readings);
    if (update && !this.#cancelled) {
      const { progress, ...shown } = update;
      this.#progress = progress;
      if (progress === undefined) this.fault = undefined;
      if (shown.pictures || shown.rows) this.#untested = !shown.rows;
      this.frame = { ...this.frame, ...shown };
    }
    if (fault && !this.#waiting && !this.#cancelled) this.fault = fault;
    if (done) {
      clearTimeout(this.#timer);
      this.#drop = undefined;
      this.#slow = false;
      if (this.#untested && !this.#waiting) this.frame = { ...this.frame, rows: [], verdicts: [] };
      if (this.#waiting) this.#again();
      else if (!this.#cancelled) this.#finished?.();
    }
    this.#host.requestUpdate();
  }

  /** The progress bar with its Cancel button, while work is slow. */
  status() {
    if (this.#cancelled) {
      return html`<div class="status" role="status">
        Cancelled. ${this.#untested ? "These draws were not tested." : "What you see is from before."}
        <button @click=${() => this.#again()}>Run again</button>
      </div>`;
    }
    if (!this.#slow) return nothing;
    return html`<div class="status" role="status">
      Working…
      <progress aria-label="Progress" value=${this.#progress ?? nothing}></progress>
      <button @click=${() => this.cancel()}>Cancel</button>
    </div>`;
  }
}
