// What scripts/build/site.js supplies to the bundles.

declare module "*.css" {
  const text: string;
  export default text;
}

/** Each lesson's module, by id. */
declare module "site:lessons" {
  const lessons: Record<string, import("./kit/lesson.js").Lesson>;
  export default lessons;
}

/** The lessons in course order, typeset and without their code. */
declare module "site:course" {
  const course: import("../../scripts/build/course.js").LessonText[];
  export default course;
  /** The tags that `<N>` stands for in their text. */
  export const markup: string[];
}

/** The exercises, typeset. */
declare module "site:exercises" {
  const exercises: import("../exercises.js").Exercise[];
  export default exercises;
}

/** The manual's pages, as JSON that is gzipped and in base 64. */
declare module "site:manual" {
  const packed: string;
  export default packed;
}

/** The picture on each lesson's card, as SVG, by id. */
declare module "site:cards" {
  const cards: Record<string, string>;
  export default cards;
  /** The front page's plot, and its settings. */
  export const opening: {
    dist: string;
    draws: string;
    seed: string;
    pictures: import("./kit/figure.js").Scene[];
  };
}

/** variate.wasm, gzipped and in base 64. */
declare module "site:wasm" {
  const packed: string;
  export default packed;
}

/** The formulas' font, as WOFF2 in base 64. */
declare module "site:math-font" {
  const packed: string;
  export default packed;
}

/** The library's catalog, so that controls can be drawn before it has loaded. */
declare module "site:catalog" {
  export const families: ReturnType<import("./kit/library.js").Variate["catalog"]>;
  export const algorithms: string[];
}

/** The text of LICENSE and NOTICES.md. */
declare module "site:licences" {
  const text: string;
  export default text;
}

/** The bundle of engine/worker.js, as a function that serves the given port. */
declare function VARIATE_ENGINE(port: MessagePort, packedWasm: string): void;

/** The source of that function. */
declare const VARIATE_ENGINE_TEXT: string;
