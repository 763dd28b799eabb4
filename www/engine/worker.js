// A worker's whole script, in browsers and in Node.

import { nodeModule } from "./environment.js";
import { createHost } from "./host.js";

const parent = nodeModule?.("node:worker_threads").parentPort;
if (parent) {
  parent.on(
    "message",
    createHost((reply, transfer) => parent.postMessage(reply, transfer)),
  );
} else {
  const receive = createHost((reply, transfer = []) => self.postMessage(reply, { transfer }));
  self.onmessage = (event) => receive(event.data);
  self.onmessageerror = () => self.postMessage({ crash: "a message could not be read" });
}
