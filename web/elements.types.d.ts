// The types of variate/elements. Importing it defines the two elements; it exports no value.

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

declare global {
  interface GlobalEventHandlersEventMap {
    /** A lesson's settings have changed. */
    "variate-change": CustomEvent<Record<string, string>>;
  }
  interface HTMLElementTagNameMap {
    "variate-lesson": VariateLessonElement;
    "variate-plot": VariatePlotElement;
  }
}
