// What the browser tests share: one Chromium a file, pages that record `solved` events, and a loopback server.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";
import { findBrowser } from "../../scripts/setup.js";

/** Only a broken test waits this long, even on a slow and busy machine. */
export const PATIENCE = 120_000;

const MEDIA_TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

export const distUrl = (name) => new URL(`../../dist/${name}`, import.meta.url).href;

export function recordSolved() {
  globalThis.solvedEvents = [];
  addEventListener("solved", (event) => globalThis.solvedEvents.push(event.detail));
}

/** Call once at the top of a test file. The browser starts on first use and closes after the file's tests. */
export function useChromium() {
  let launched;
  after(async () => (await launched)?.close());

  /** A blank page in a fresh profile. An uncaught error in it fails the test. */
  async function newPage(t, contextOptions = {}) {
    launched ??= chromium.launch({
      executablePath: findBrowser("CHROMIUM"),
      args: ["--disable-gpu", "--disable-quic"],
    });
    const context = await (await launched).newContext(contextOptions);
    context.setDefaultTimeout(PATIENCE);
    await context.addInitScript(recordSolved);
    const errors = [];
    context.on("weberror", (event) => errors.push(event.error().stack || event.error().message));
    t.after(async () => {
      await context.close();
      assert.deepEqual(errors, [], "uncaught errors in the page");
    });
    return context.newPage();
  }

  async function open(t, url, contextOptions) {
    const page = await newPage(t, contextOptions);
    await page.goto(url);
    return page;
  }

  return { newPage, open };
}

/** Waits for the n-th `solved` event of a page or frame, and gives its result. */
export async function solved(frame, n = 1) {
  await frame.waitForFunction((count) => globalThis.solvedEvents?.length >= count, n, { polling: 20 });
  return frame.evaluate((count) => globalThis.solvedEvents[count - 1], n);
}

/** Serves `files` (path to body, or to `{ body, headers }`) and otherwise dist/, for one test. Gives the origin. */
export async function serve(t, files = {}) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const file = files[pathname] ?? (await readFile(new URL(distUrl(pathname.slice(1)))).catch(() => undefined));
    if (file === undefined) return response.writeHead(404).end();
    const type = `${MEDIA_TYPES[extname(pathname)] ?? "text/plain"}; charset=utf-8`;
    response.writeHead(200, { "content-type": type, ...file.headers }).end(file.body ?? file);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}
