// The site from disk: the Playground, links and history, errors, long work and exports.

import assert from "node:assert/strict";
import { test } from "node:test";
import { readPoints } from "../../web/ui/fields.js";
import { show } from "../../web/ui/kit/format.js";
import { v } from "../support/library.js";
import {
  assertAccessible,
  downloaded,
  enter,
  NARROW,
  press,
  settled,
  snippet,
  useBrowser,
  WIDE,
} from "../support/site.js";

const visit = useBrowser();
const bars = (page) => page.locator("svg.plot path.draw").first().getAttribute("d");
const observedMean = (page) => page.getByRole("row", { name: /^Mean/ }).locator("td").last().textContent();
const meanOf = (draws) => show(v.summary(draws).mean, 5);

test("the Playground plots a million gamma draws from disk", async (t) => {
  const page = await visit(t, "#/playground");
  await enter(page, "Draws", "1000000");
  await enter(page, "shape", "2.5");
  await enter(page, "Seed", "42");
  const gamma = v.gamma({ shape: 2.5, rate: 2 });
  const draws = gamma.sample(1e6, { seed: 42 });
  assert.equal(await page.locator(".count").textContent(), "1,000,000 draws");
  assert.equal(await observedMean(page), meanOf(draws));
  assert.ok(
    (await page.locator(".verdict").textContent()).includes(
      `p\u00a0=\u00a0${show(v.ksTest(draws, gamma).pValue, 2)}`,
    ),
  );
  assert.equal(await page.locator("svg.plot").count(), 2);
  assert.match(await snippet(page, "R"), /rgamma\(1000000, 2\.5, rate = 2\)/);
  assert.match(await snippet(page, "Python"), /stats\.gamma\(2\.5, scale=1\/2\)/);
});

test("the method and the generator can be chosen, and give R's own normals", async (t) => {
  const page = await visit(t, "#/playground?type=normal&draws=2&seed=42&v=1");
  await enter(page, "Method", "r");
  await enter(page, "Generator", "r");
  assert.equal(
    String(await downloaded(page, "Download CSV")),
    "x\n1.3709584471466685\n-0.5646981713960887\n",
  );
});

test("a typed density shows its envelope and acceptance, and follows the reader to another method", async (t) => {
  const page = await visit(t, "#/playground?draws=5000&v=1");
  await press(page, "Your own density");
  await enter(page, "pdf", "x(1-x)");
  assert.match(await page.getByRole("row", { name: "Acceptance rate" }).innerText(), /0\.66667/);
  assert.match(await page.locator(".legend").first().innerText(), /envelope.*rejected.*accepted/s);
  await enter(page, "Distribution", "adaptiveRejection");
  const dist = v.adaptiveRejection({ pdf: "x(1-x)", support: [0, 1] });
  assert.equal(await observedMean(page), meanOf(dist.sample(5000, { seed: 1 })));
});

test("a model is edited line by line", async (t) => {
  const page = await visit(t, "#/playground?type=model&draws=500&v=1");
  await enter(page, "source", "rate ~ gamma(shape = 2)\ncount ~ poisson(lambda = rate)");
  assert.equal(await page.locator(".title").first().textContent(), "count against rate");
  await enter(page, "source", "a ~ normal()\nb ~ normal(sd = a)");
  assert.match(await page.locator(".field .fault").textContent(), /line 2/);
});

test("the link holds the whole state, and back and forward restore it", async (t) => {
  const page = await visit(t, "#/playground");
  const pictures = [await bars(page)];
  for (const [label, value] of [
    ["Distribution", "poisson"],
    ["Seed", "99"],
  ]) {
    await enter(page, label, value);
    await page.waitForURL(new RegExp(`=${value}&`));
    pictures.push(await bars(page));
  }
  assert.equal(new Set(pictures).size, 3);
  assert.equal(await snippet(page, "Link"), page.url());
  assert.equal(await bars(await visit(t, page.url())), pictures[2]);
  for (const [move, picture] of [
    ["goBack", 1],
    ["goBack", 0],
    ["goForward", 1],
  ]) {
    await page[move]();
    await settled(page);
    assert.equal(await bars(page), pictures[picture]);
  }
});

test("a lesson plays by keyboard, pauses, and keeps its place in the link", async (t) => {
  const page = await visit(t, "#/lesson/inversion?at=0&v=1", { reducedMotion: "reduce" });
  await page.getByRole("button", { name: "Step", exact: true }).focus();
  for (const key of ["Enter", "Space"]) await page.keyboard.press(key);
  await settled(page);
  assert.match(await page.locator(".algorithm [aria-current]").textContent(), /Go across/);
  assert.equal(await page.locator(".grow").evaluate((line) => line.getAnimations().length), 0);
  await enter(page, "Speed", "fastest");
  await page.getByRole("button", { name: "Play" }).click();
  await page.locator(".count", { hasText: /\d\d draws/ }).waitFor();
  await press(page, "Pause");
  const narration = await page.locator(".narration").innerText();
  await page.waitForURL(await snippet(page, "Link"));
  await page.reload();
  await settled(page);
  assert.equal(await page.locator(".narration").innerText(), narration);
});

test("points are placed on a picture by pointer and by keyboard", async (t) => {
  const page = await visit(t, "#/lesson/linear-observations?points=0.2,1&v=1");
  const points = async () => {
    await settled(page);
    return readPoints(await page.getByLabel("Observations t, z", { exact: true }).inputValue());
  };
  const handles = page.locator(".handle");
  await page.locator("svg.placing").click({ position: { x: 500, y: 200 } });
  const [, clicked] = await points();
  const [plot, handle] = await Promise.all(
    [page.locator("svg.placing"), handles.last()].map((part) => part.boundingBox()),
  );
  assert.ok(
    Math.hypot(handle.x + 14 - plot.x - 500, handle.y + 14 - plot.y - 200) < 3,
    "the point is under the pointer",
  );

  await handles.last().dragTo(page.locator("svg.placing"), { targetPosition: { x: 400, y: 100 } });
  const [, dragged] = await points();
  assert.ok(dragged[0] < clicked[0] && dragged[1] > clicked[1]);

  await handles.first().press("ArrowRight");
  assert.deepEqual(await points(), [[0.22, 1], dragged]);
  await handles.last().press("Delete");
  assert.deepEqual(await points(), [[0.22, 1]]);
  assert.equal(await page.locator(".handle:focus").count(), 1);
  await press(page, "Add a point");
  assert.equal((await points()).length, 2);
});

test("a figure keeps no spare height after the window has been narrow", async (t) => {
  const page = await visit(t, "#/playground");
  const height = () =>
    page
      .locator("variate-figure")
      .first()
      .evaluate((figure) => figure.offsetHeight);
  const before = await height();
  for (const width of [100, WIDE.width]) {
    await page.setViewportSize({ ...WIDE, width });
    await settled(page);
  }
  assert.equal(await height(), before);
});

test("a damaged link says so", async (t) => {
  const page = await visit(t, "#/");
  for (const [hash, words] of [
    ["#/lesson/inversion?rate=2&se", /link is damaged.*cut short/s],
    ["#/lesson/inversion?at=-1&v=1", /link is damaged.*place/s],
    ["#/lesson/inversion?rate=fast&v=1", /Type a number/],
    ["#/playground?type=gama&v=1", /link is damaged.*“gama”/s],
    ["#/playground?v=2", /later version/],
    ["#/lesson/inver", /no page “lesson\/inver”/],
  ]) {
    await page.evaluate((next) => location.assign(next), hash);
    await page.getByRole("alert").filter({ hasText: words }).waitFor();
  }
});

test("markup in a link stays text, in the page and in an exported picture", async (t) => {
  const markup = "<b id=planted>bold</b>";
  const data = encodeURIComponent(`"${markup}"\n1\n2\n3`);
  const page = await visit(t, `#/check?data=${data}&${encodeURIComponent(markup)}=1&v=1`);
  assert.ok((await page.locator(".damage").textContent()).includes(markup));
  assert.equal(await page.locator("#planted").count(), 0);
  assert.ok(String(await downloaded(page, "Download SVG")).includes("&lt;b id=planted&gt;"));
});

test("an error shows beside its input and keeps the last good plot", async (t) => {
  const page = await visit(t, "#/playground");
  const good = await bars(page);
  await enter(page, "shape", "-1");
  assert.match(
    await page.locator(".field", { has: page.locator("[aria-invalid]") }).innerText(),
    /^shape.*must be.*not -1/s,
  );
  assert.equal(await bars(page), good);
  await assertAccessible(page);
  await enter(page, "shape", "4");
  assert.equal(await page.locator(".fault").count(), 0);
  assert.notEqual(await bars(page), good);
});

// The first stops between chunks. The second is inside one long call, so its worker must be replaced.
for (const spec of [
  'gamma(shape = 3000, method = "sum-of-exponentials")',
  'gamma(shape = 100000, method = "sum-of-exponentials")',
]) {
  test(`${spec} shows progress and can be cancelled`, async (t) => {
    const page = await visit(t, "#/playground?type=text&spec=normal&draws=1000000&v=1");
    const good = await bars(page);
    await page.getByLabel("Spec", { exact: true }).fill(spec);
    await page.getByRole("progressbar").waitFor();
    await press(page, "Cancel");
    assert.match(await page.locator(".status").textContent(), /Cancelled/);
    assert.equal(await bars(page), good);
    await enter(page, "Spec", "exponential");
    assert.equal(await observedMean(page), meanOf(v.exponential().sample(1e6, { seed: 1 })));
  });
}

test("a plot with a point cloud downloads as SVG and PNG", async (t) => {
  const page = await visit(t, "#/playground?type=dirichlet&v=1");
  const svg = String(await downloaded(page, "Download SVG"));
  const facts = await page.evaluate((source) => {
    const file = new DOMParser().parseFromString(source, "image/svg+xml");
    return ["parsererror", "image", "[class]"].map((selector) => file.querySelectorAll(selector).length);
  }, svg);
  assert.deepEqual(facts, [0, 1, 0]);
  assert.match(svg, /contours of the density/);
  const png = await downloaded(page, "Download PNG");
  assert.equal(String(png.subarray(1, 4)), "PNG");
  assert.equal(png.readUInt32BE(16), 2 * Number(svg.match(/width="(\d+)"/)[1]));
});

test("Check my sample reads a file, names a bad line, and takes a paste", async (t) => {
  const page = await visit(t, "#/check?type=normal&v=1");
  const draws = v.normal().sample(3000, { seed: 3 });
  const rows = Array.from(draws, (x, i) => `${i % 7};${String(x).replace(".", ",")}`);
  const buffer = Buffer.from(`\ufeffday;größe\r\n${rows.join("\r\n")}`, "utf16le");
  await page.getByLabel("Choose a file").setInputFiles({ name: "draws.csv", mimeType: "text/csv", buffer });
  await settled(page);
  await enter(page, "Column", "größe");
  assert.equal(await page.locator(".count").textContent(), "3,000 numbers");
  assert.equal(await observedMean(page), meanOf(draws));
  assert.deepEqual((await page.locator(".title").allTextContents()).slice(1), [
    "QQ plot",
    "The empirical cdf",
  ]);

  await enter(page, "Paste your draws", "0.5\n1.5\n2.x\n0.1");
  assert.match(await page.locator(".field .fault").textContent(), /line 3/i);

  await page.getByLabel("Paste your draws").evaluate((box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, draws.subarray(0, 2000).join("\n"));
  await settled(page);
  assert.equal(await observedMean(page), meanOf(draws.subarray(0, 2000)));
});

test("a dropped file is read, and one over the limit is refused unread", async (t) => {
  const page = await visit(t, "#/check");
  const drop = (copies) =>
    page.locator(".dropzone").evaluate((zone, count) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(Array(count).fill(new Blob(["0.5\n1.5\n".repeat(12_500)])), "big.txt"));
      zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, copies);
  await drop(1);
  await settled(page);
  assert.equal(await page.locator(".count").textContent(), "25,000 numbers");
  await drop(2200);
  assert.match(await page.getByRole("alert").textContent(), /big\.txt has 220 MB/);
});

for (const route of [
  "",
  "playground",
  "playground?type=rejection&v=1",
  "playground?type=model&v=1",
  "check",
]) {
  test(`#/${route} is accessible, wide and light, narrow and dark`, async (t) => {
    const page = await visit(t, `#/${route}`);
    assert.ok((await page.locator("svg.plot").count()) > 0);
    if (route) await press(page, "Link");
    await assertAccessible(page);
    await page.setViewportSize(NARROW);
    await press(page, "Dark colours");
    assert.equal(await page.locator(".root.light").count(), 0);
    await assertAccessible(page);
  });
}
