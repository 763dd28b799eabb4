// A thread that solves whatever it is sent, on its own.

import { parentPort } from "node:worker_threads";
import { certified } from "./timing.js";

parentPort?.on("message", async ({ text, options }) => {
  await certified(text, options);
  parentPort?.postMessage("solved");
});
