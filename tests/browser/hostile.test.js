// A model is untrusted text.

import assert from "node:assert/strict";
import { test } from "node:test";
import { linkTo } from "../../www/share/link.js";
import { HOSTILE, MARKUP } from "../models.js";
import { cli } from "../node/support.js";
import { asFile, assertLive, exported } from "./demos.js";
import { distUrl, useChromium } from "./harness.js";

const { open } = useChromium();

async function assertInert(page) {
  assert.equal(await page.locator("img[src=x]").count(), 0);
  assert.equal(await page.evaluate(() => globalThis.injected), undefined);
}

test("markup in comments and titles stays text in an exported page", async (t) => {
  const page = await open(t, asFile(t, exported(HOSTILE)));
  await assertLive(page);
  assert.equal(await page.title(), MARKUP);
  assert.equal(await page.locator(".heading").textContent(), MARKUP);
  assert.equal(await page.locator("pareto-scope").evaluate(({ model }) => model), HOSTILE);
  await page.locator("[data-panel=formulas] math").first().waitFor({ state: "attached" });
  await assertInert(page);
});

test("markup in any field of a link stays text, in errors too", async (t) => {
  const demos = [
    { model: `minimize ${MARKUP}` },
    { model: HOSTILE, tolerance: MARKUP, heading: MARKUP, theme: MARKUP, panels: `all ${MARKUP}` },
    { model: HOSTILE, params: { [MARKUP]: 1 }, view: { tab: MARKUP, pair: MARKUP } },
  ];
  for (const demo of demos) {
    const page = await open(t, await linkTo(demo, distUrl("index.html")));
    await page.locator(".problem:visible").waitFor();
    await assertInert(page);
  }
});

test("every figure of such a model is well-formed SVG with nothing that runs", async (t) => {
  const plane = `${HOSTILE}minimize y # ${MARKUP}\ny >= ( # ${MARKUP}\n x - 1)\n0 < y < 2\n`;
  const page = await open(t, "about:blank");
  for (const picture of ["front", "solid", "parallel", "decision"]) {
    const svg = cli(["plot", "-", "-o", "-", "--picture", picture, "--tolerance", "20%"], { input: plane }).stdout;
    const found = await page.evaluate((svg) => {
      const figure = new DOMParser().parseFromString(svg, "image/svg+xml");
      return [figure.documentElement.localName, figure.querySelectorAll("parsererror, script, img, [onerror]").length];
    }, svg);
    assert.deepEqual(found, ["svg", 0], picture);
  }
});
