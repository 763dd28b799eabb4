// Pages that hold demos, and what must be true of a demo that works.

import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { cli, folderWith } from "../node/support.js";

/** What `paretoscope export` writes. */
export function exported(model, ...flags) {
  const { stdout, stderr } = cli(["export", "-", "-o", "-", ...flags], { input: model });
  assert.equal(stderr, "");
  return stdout;
}

export const asFile = (t, html) => pathToFileURL(join(folderWith(t, { "demo.html": html }), "demo.html")).href;

export const element = (model, attributes = "") =>
  `<pareto-scope ${attributes}><script type="text/pareto">\n${model}</script></pareto-scope>`;

export const pageWith = (body) => `<!doctype html><meta charset="utf-8"><script src="/paretoscope.js"></script>${body}`;

/** The worst efficient value of the first objective: a² for the model SLIDER. */
export const reach = (result) => Math.round(result.inner.at(-1).y[0]);

/** Runs in a page. Whether the first picture holds the many colours of a drawing. */
export function isPainted() {
  const canvas = document
    .querySelector("pareto-scope")
    ?.shadowRoot?.querySelector("[data-panel=outcome] canvas[role=img]");
  if (!canvas?.width) return false;
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return new Set(new Uint32Array(data.buffer)).size > 20;
}

/** Waits for a result of the model SLIDER that belongs to this value of `a`. */
export function solvedFor(frame, a) {
  const arrived = (square) => Math.round(globalThis.solvedEvents.at(-1)?.inner.at(-1).y[0]) === square;
  return frame.waitForFunction(arrived, a * a, { polling: 20 });
}

/** A demo of the model SLIDER is solved, drawn, and follows its slider. */
export async function assertLive(frame) {
  await solvedFor(frame, 2);
  await frame.waitForFunction(isPainted);
  assert.equal(await frame.locator(".guarantee").getAttribute("data-guarantee"), "proved");
  await frame.locator("[data-panel=sliders] input[type=range]").press("End");
  await solvedFor(frame, 4);
}

/** The addresses that a page asks for from now on, other than those of its own memory. */
export function recordRequests(page) {
  const urls = [];
  page.context().on("request", (request) => /^(blob|data):/.test(request.url()) || urls.push(request.url()));
  return urls;
}
