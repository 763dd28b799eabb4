// The pool is shared by a process, so these tests depend on their order: the first sees it empty.

import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { solve } from "../../dist/index.js";
import { BALL, PARABOLAS, UNREACHABLE } from "../models.js";
import { untimed } from "./support.js";

/** Each live worker, with the number of rays that it has answered. */
const answered = new Map();
process.on("worker", (worker) => {
  answered.set(worker, 0);
  worker.on("message", ({ value }) => answered.set(worker, answered.get(worker) + (value?.answers?.length ?? 0)));
  worker.on("exit", () => answered.delete(worker));
});
const raysShared = () => [...answered.values()].reduce((sum, count) => sum + count, 0);

/** Solves until this many workers are running and taking rays. */
async function warmUp(helpers) {
  const stopper = new AbortController();
  const onProgress = () => [...answered.values()].filter(Boolean).length >= helpers && stopper.abort();
  const result = await solve(BALL, {
    tolerance: UNREACHABLE,
    workers: helpers + 1,
    signal: stopper.signal,
    onProgress,
  });
  assert.equal(result.status, "stopped");
}

test("a small solve starts no worker, and one worker means this thread", async () => {
  await solve(PARABOLAS, { tolerance: "10%" });
  await solve(BALL, { workers: 1 });
  assert.equal(answered.size, 0);
});

test("the result is the same for any number of workers", async () => {
  await warmUp(2);
  for (const options of [{}, { method: "paper", tolerance: "20%" }, { maxSubproblems: 777 }]) {
    const alone = untimed(await solve(BALL, { ...options, workers: 1 }));
    for (const workers of [2, 3, undefined]) {
      const before = raysShared();
      assert.deepEqual(untimed(await solve(BALL, { ...options, workers })), alone);
      if (workers && !options.method) assert.ok(raysShared() > before, "workers took no rays");
    }
  }
});

test("a worker that dies with rays in hand loses none", async () => {
  await warmUp(2);
  const alone = untimed(await solve(BALL, { workers: 1 }));
  const [victim] = answered.keys();
  const died = once(victim, "exit");
  const post = victim.postMessage.bind(victim);
  let swallowed = 0;
  victim.postMessage = (request) => {
    if (!request.args?.[0]?.length) return post(request);
    swallowed += request.args[0].length;
    victim.terminate();
  };
  const result = await solve(BALL, { workers: 3 });
  assert.ok(swallowed > 0, "the victim was given no rays");
  await died;
  assert.deepEqual(untimed(result), alone);
});

test("an error reaches the caller when several workers meet it", async () => {
  await assert.rejects(solve("minimize x\nminimize -x", { workers: 3 }), { kind: "unbounded" });
  assert.equal((await solve(PARABOLAS, { workers: 3 })).status, "solved");
});
