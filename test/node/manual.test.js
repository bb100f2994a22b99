// The manual as the site shows it.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { familyRows, readManual } from "../../scripts/build/manual.js";
import { fromRoot } from "../../scripts/build/paths.js";
import { search } from "../../web/ui/manual-search.js";
import { close, v } from "../support/library.js";

const pages = readManual(v);

test("every page of docs/ and every named family has one page", () => {
  const named = v.catalog().filter(({ group }) => group === "continuous" || group === "discrete");
  const files = readdirSync(fromRoot("docs")).flatMap((file) => /^(.+)\.md$/.exec(file)?.[1] ?? []);
  assert.deepEqual(pages.map(({ id }) => id).sort(), ["", ...files, ...named.map(({ type }) => type)].sort());
});

test("every link leads to a page, and to its section", () => {
  for (const { id, html } of pages) {
    for (const [link, to, section] of html.matchAll(/href="#\/manual\/([\w-]*)(?:\?section=([^&]+))?/g)) {
      const page = pages.find((one) => one.id === to);
      assert.ok(page && (!section || page.html.includes(` id="${section}"`)), `${id}: ${link}`);
    }
  }
});

test("each printed formula is its family's density", () => {
  for (const { type, formula } of familyRows().filter((row) => row.formula)) {
    const family = v.catalog().find((one) => one.type === type);
    // A scale of 1 or a location of 0 would hide a mistake.
    const spec = v.from(family.example).toJSON();
    for (const name of ["location", "scale", "sd", "rate", "mean", "meanlog"])
      if (name in spec) spec[name] += 0.75;
    const dist = v.from(spec);
    const { type: _, method: __, ...params } = spec;
    for (const x of dist.quantile([0.1, 0.5, 0.95])) {
      const z = (x - params.location) / params.scale || 0;
      const got = v.formula(formula, { params: { ...params, z }, variables: ["x"] }).evaluate(x);
      assert.doesNotThrow(() => close(got, dist.pdf(x), 1e-11), `${type} at ${x}`);
    }
  }
});

test("a search puts the page or the section of that name first", () => {
  assert.equal(search(pages, "weibull")[0].href, "#/manual/weibull");
  assert.match(search(pages, "Adaptive rejection")[0].href, /densities/);
  assert.deepEqual(search(pages, "weibull zzzz"), []);
});
