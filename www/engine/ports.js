// The three ways to reach a host: a browser's worker, Node's worker, and slices of this thread.

import { WORKER_SOURCE } from "#build/worker.js";
import { nodeModule, soon } from "./environment.js";
import { createHost } from "./host.js";

/** @import { Reply, Request } from "./host.js" */

/**
 * @typedef {object} Port
 * @property {(request: Request) => void} post
 * @property {() => void} close
 * @property {(needed: boolean) => void} [keepAlive] Whether Node should wait for it before exiting.
 */

/** @typedef {(receive: (reply: Reply) => void) => Port} Connect A death arrives as a `crash` reply. */

/** @type {string | undefined} */
let workerUrl;

/** A classic worker from a Blob is the one kind that starts from file:// and in a sandboxed frame. @type {Connect} */
function connectBrowserWorker(receive) {
  workerUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  const worker = new Worker(workerUrl, { name: "paretoscope" });
  worker.onmessage = (event) => receive(event.data);
  worker.onmessageerror = () => receive({ crash: "a message could not be read" });
  worker.onerror = (event) => {
    event.preventDefault();
    receive({ crash: event.message || "the worker failed" });
  };
  return { post: (request) => worker.postMessage(request), close: () => worker.terminate() };
}

/** @type {Connect} */
export function connectWorker(receive) {
  if (!nodeModule) return connectBrowserWorker(receive);
  // The parent's flags, such as --input-type, are not meant for this script.
  const worker = new (nodeModule("node:worker_threads").Worker)(WORKER_SOURCE, { eval: true, execArgv: [] });
  worker.on("message", receive);
  worker.on("error", (error) => receive({ crash: String(error) }));
  worker.on("exit", () => receive({ crash: "the worker was ended" }));
  return {
    post: (request) => worker.postMessage(request),
    close: () => void worker.terminate(),
    keepAlive: (needed) => (needed ? worker.ref() : worker.unref()),
  };
}

/** Runs one request in each turn of the event loop, so that input and timers are served in between. @type {Connect} */
export function connectThisThread(receive) {
  const handle = createHost(receive);
  /** @type {Request[]} */
  const inbox = [];
  function serve() {
    if (inbox.length > 0) handle(inbox[0]);
    inbox.shift();
    if (inbox.length > 0) soon(serve);
  }
  return {
    post(request) {
      if (inbox.push(request) === 1) soon(serve);
    },
    close: () => void inbox.splice(0),
  };
}
