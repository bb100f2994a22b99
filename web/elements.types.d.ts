// The types of variate/elements. Importing it defines the elements; it exports no value.

export type Theme = "light" | "dark" | "auto";

/** `<variate-lesson>`. Each property follows the attribute of the same name. */
export interface VariateLessonElement extends HTMLElement {
  name: string;
  preset: string;
  seed: string;
  text: "" | "hidden";
  theme: Theme;
  layout: "full" | "slide" | "figure";
  /** The names of the inputs to show, parted by commas. The rest stay as preset. */
  inputs: string | null;
  answers: "" | "hidden";
  /** Each setting as text. Assigning an object or a query changes the settings that it names. */
  get settings(): Record<string, string>;
  set settings(changes: Record<string, string | number | boolean> | string);
  /** Fills the screen with the lesson as a slide. Call it from a click or a key press. */
  present(): Promise<void>;
}

/** `<variate-plot>`. Each property follows the attribute of the same name. */
export interface VariatePlotElement extends HTMLElement {
  dist: string;
  n: string;
  seed: string;
  generator: string;
  theme: Theme;
}

/** `<variate-exercise>`. Each property but `source` follows the attribute of the same name. */
export interface VariateExerciseElement extends HTMLElement {
  /** The law to be drawn from, as a text spec. */
  target: string;
  /** The families that may be drawn from, parted by commas. Left empty, any may. */
  allow: string;
  /** The least share of proposals that must be accepted. */
  acceptance: string;
  /** The text that the reader starts from. */
  start: string;
  theme: Theme;
  /** The reader's text. */
  source: string;
  /** Tests the reader's text on a fresh seed. A text that cannot be run fails, with a finding of the kind "error". */
  check(): Promise<{ passed: boolean; findings: { kind: string; message: string }[] }>;
}

declare global {
  interface GlobalEventHandlersEventMap {
    /** A lesson's settings have changed. */
    "variate-change": CustomEvent<Record<string, string>>;
  }
  interface HTMLElementTagNameMap {
    "variate-exercise": VariateExerciseElement;
    "variate-lesson": VariateLessonElement;
    "variate-plot": VariatePlotElement;
  }
}
