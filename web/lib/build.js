// From parameters or a spec to a distribution in wasm memory.

import { isRecord, RESIDENT, wrong } from "./arguments.js";
import { HEAVY, Resident } from "./slots.js";
import { DISTRIBUTION, Message } from "./wire.js";

/** @import { Bridge } from "./bridge.js" */

/** A distribution's record, which can build it again. */
export class Recipe extends Resident {
  dim = 1;
  /** Whether its density takes a point and not a number. */
  vector = false;

  /** @param {Bridge} bridge */
  constructor(bridge) {
    super(bridge, bridge.distributions, DISTRIBUTION);
  }

  leave() {
    if (this.bytes > HEAVY) this.bridge.call("drop", this.slot);
  }
}

/** Builds by a message, which can carry any spec. */
class SpecRecipe extends Recipe {
  #message;

  /**
   * @param {Bridge} bridge
   * @param {unknown} spec
   */
  constructor(bridge, spec) {
    super(bridge);
    this.#message = new Message(bridge, ["build", spec, 0]);
    this.functions = this.#message.functions;
  }

  /** @param {number} slot */
  arrive(slot) {
    [this.dim, this.bytes, this.vector] = this.bridge.send(this.#message.endWith(slot));
  }
}

/**
 * A family, with the leading numeric parameters and the methods that the export `make` takes.
 * @typedef {{ index: number, type: string, numeric: string[], methods: string[] }} Signature
 */

const MADE_PARAMETERS = 4;

/** Builds a family from numbers alone, in a small part of the time that a message takes. */
class NumericRecipe extends Recipe {
  numbers = [0, 0, 0, 0];
  given = 0;
  method = -1;

  /**
   * @param {Bridge} bridge
   * @param {Signature} signature
   */
  constructor(bridge, signature) {
    super(bridge);
    this.signature = signature;
  }

  /** @param {Record<string, unknown>} parameters Takes them, or returns false if they need a message. */
  take(parameters) {
    const { numeric, methods } = this.signature;
    for (const key in parameters) {
      const value = parameters[key];
      const at = numeric.indexOf(key);
      if (typeof value === "number" && at >= 0 && at < MADE_PARAMETERS) {
        this.numbers[at] = value;
        this.given |= 1 << at;
      } else if (key === "method" && typeof value === "string" && methods.includes(value)) {
        this.method = methods.indexOf(value);
      } else return false;
    }
    return true;
  }

  /** @param {number} slot */
  arrive(slot) {
    const { bridge, numbers: x } = this;
    try {
      const { exports } = bridge.runtime;
      this.bytes = exports.make(slot, this.signature.index, this.method, this.given, x[0], x[1], x[2], x[3]);
    } catch (error) {
      throw bridge.recover(error);
    }
    if (this.bytes < 0) bridge.raise();
  }
}

/**
 * @param {Bridge} bridge
 * @param {unknown} spec
 * @returns {Recipe}
 */
export function fromSpec(bridge, spec) {
  const recipe = new SpecRecipe(bridge, spec);
  recipe.enter();
  return recipe;
}

/**
 * @param {Bridge} bridge
 * @param {Signature} signature
 * @param {unknown} parameters
 * @returns {Recipe}
 */
export function fromParameters(bridge, signature, parameters = {}) {
  if (signature.numeric.length > 0 && isRecord(parameters) && !(RESIDENT in parameters)) {
    const recipe = new NumericRecipe(bridge, signature);
    if (recipe.take(parameters)) {
      recipe.enter();
      return recipe;
    }
  }
  return fromSpec(bridge, specOf(signature.type, parameters));
}

/**
 * @param {string} type
 * @param {unknown} parameters
 */
export function specOf(type, parameters) {
  if (!isRecord(parameters) || RESIDENT in parameters) {
    throw wrong(
      "parameters",
      "named in an object, as in { name: value }",
      parameters,
      `the parameters of ${type}`,
    );
  }
  if (parameters.type !== undefined && parameters.type !== type)
    throw wrong("type", `"${type}"`, parameters.type);
  return { ...parameters, type };
}
