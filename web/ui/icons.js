import { html } from "lit";

const OUTLINES = {
  restart: "M3.2 6.2a5.2 5.2 0 1 1-.3 3M3 2.5v3.8h3.8",
  back: "M10 3 5 8l5 5",
  step: "m6 3 5 5-5 5",
  play: "M4.5 3v10L13 8z",
  pause: "M5.5 3v10m5-10v10",
  theme: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2v12m2-11v10m2-9v8",
};

/** A decoration beside a control's name. @param {keyof typeof OUTLINES} name */
export const icon = (name) =>
  html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=${OUTLINES[name]} /></svg>`;
