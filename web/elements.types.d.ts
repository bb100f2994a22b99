// The types of variate/elements. Importing it defines the two elements; it exports no value.

export type Theme = "light" | "dark" | "auto";

/** `<variate-lesson>`. Each property follows the attribute of the same name. */
export interface VariateLessonElement extends HTMLElement {
  name: string;
  preset: string;
  seed: string;
  text: "" | "hidden";
  theme: Theme;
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
  interface HTMLElementTagNameMap {
    "variate-lesson": VariateLessonElement;
    "variate-plot": VariatePlotElement;
  }
}
