import assert from "node:assert/strict";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { solve } from "../../dist/index.js";
import { findBrowser } from "../../scripts/setup.js";
import { linkTo } from "../../www/share/link.js";
import { SLIDER } from "../models.js";
import { asFile, exported, isPainted, solvedFor } from "./demos.js";
import { distUrl, PATIENCE, recordSolved, solved } from "./harness.js";

test("Firefox opens an exported page and a link, and finds the same points as Node", async (t) => {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findBrowser("FIREFOX"),
    timeout: PATIENCE,
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.evaluateOnNewDocument(recordSolved);

  // Puppeteer takes the options before the argument, and Playwright after it.
  const frame = {
    waitForFunction: (holds, argument) => page.waitForFunction(holds, { polling: 20 }, argument),
    evaluate: (read, argument) => page.evaluate(read, argument),
  };

  await page.goto(asFile(t, exported(SLIDER)));
  assert.deepEqual((await solved(frame)).inner, (await solve(SLIDER)).inner);
  await frame.waitForFunction(isPainted);
  await page.focus("pareto-scope >>> [data-panel=sliders] input[type=range]");
  await page.keyboard.press("End");
  await solvedFor(frame, 4);

  await page.goto(await linkTo({ model: SLIDER, params: { a: 3 } }, distUrl("index.html")));
  await solvedFor(frame, 3);
  assert.deepEqual(errors, []);
});
