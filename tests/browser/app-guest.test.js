// The element in markup that was not written with it in mind.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PARABOLAS, shows } from "./app-support.js";
import { element, pageWith } from "./demos.js";
import { serve, solved, useChromium } from "./harness.js";

const { open } = useChromium();

async function show(t, body) {
  const origin = await serve(t, { "/notes.html": pageWith(body) });
  return open(t, `${origin}/notes.html`, { viewport: { width: 900, height: 700 } });
}

test("demos share a row of columns, and one that is given no width takes a useful one", async (t) => {
  const cell = `<div>${element(PARABOLAS)}</div>`;
  const columns = `<div style="display: grid; grid-template-columns: 1fr 1fr 1fr">${cell.repeat(3)}</div>`;
  const page = await show(t, `${columns}<div style="display: flex">${element(PARABOLAS)}</div>`);
  await solved(page, 3);
  const widths = await page.locator("pareto-scope").evaluateAll((all) => all.map((one) => one.offsetWidth));
  assert.ok(Math.max(...widths.slice(0, 3)) <= 300, String(widths));
  assert.equal(widths[3], 640);
});

test("lines that a rich-text editor has parted stay apart, and a misspelt panel is named", async (t) => {
  const model = "<p>minimize x^2<br>minimize (x - 2)^2</p><p>-5 &lt;= x &lt;= 5</p>";
  const page = await show(t, `<pareto-scope panels="table, outcom">${model}</pareto-scope>`);
  assert.equal((await solved(page)).objectives.length, 2);
  await shows(page.locator(".notice"), /^There is no panel “outcom”\. Choose from: outcome, /);
});
