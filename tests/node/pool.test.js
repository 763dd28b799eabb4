// The pool is shared by a process, so these tests depend on their order: the first sees it empty.

import assert from "node:assert/strict";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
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

/** The solver reads the clock a few times for each ray, so this sets how costly a ray seems on any machine. */
function useClock(t, millisecondsPerReading) {
  let time = 0;
  performance.now = () => (time += millisecondsPerReading);
  t.after(() => delete performance.now);
}

/** Node announces a worker on the tick after its start. */
async function workersAfter(text, options) {
  await solve(text, options);
  await setImmediate();
  return answered.size;
}

test("rays that are cheaper than a message start no worker, however many there are", async (t) => {
  useClock(t, 0.002);
  assert.equal(await workersAfter(BALL, { tolerance: UNREACHABLE, maxSubproblems: 20_000 }), 0);
});

test("costly rays start a worker only if many are left, and never with `workers: 1`", async (t) => {
  useClock(t, 0.2);
  assert.equal(await workersAfter(PARABOLAS, { tolerance: "5%" }), 0);
  const long = { tolerance: UNREACHABLE, maxSubproblems: 500 };
  assert.equal(await workersAfter(BALL, { ...long, workers: 1 }), 0);
  assert.equal((await workersAfter(BALL, long)) > 0, availableParallelism() > 1);
});

/** On a busy machine a solve can end before a helper is set up, so it is repeated until `tookPart` holds. */
async function assertSameUntil(tookPart, options) {
  const alone = untimed(await solve(BALL, { ...options, workers: 1 }));
  for (let attempt = 0; attempt < 100; attempt++) {
    assert.deepEqual(untimed(await solve(BALL, options)), alone);
    if (tookPart()) return;
  }
  assert.fail("the workers were given no rays");
}

test("the result is the same for any number of workers", async () => {
  await warmUp(2);
  for (const options of [{}, { method: "paper", tolerance: "20%" }, { maxSubproblems: 777 }]) {
    for (const workers of [2, 3]) {
      const before = raysShared();
      await assertSameUntil(() => raysShared() > before, { ...options, workers });
    }
  }
});

test("a worker that dies with rays in hand loses none", async () => {
  await warmUp(2);
  const [victim] = answered.keys();
  const died = once(victim, "exit");
  const post = victim.postMessage.bind(victim);
  let swallowed = 0;
  victim.postMessage = (request) => {
    if (!request.args?.[0]?.length) return post(request);
    swallowed += request.args[0].length;
    victim.terminate();
  };
  await assertSameUntil(() => swallowed > 0, { workers: answered.size + 1 });
  await died;
});

test("an error reaches the caller when several workers meet it", async () => {
  await assert.rejects(solve("minimize x\nminimize -x", { workers: 3 }), { kind: "unbounded" });
  assert.equal((await solve(PARABOLAS, { workers: 3 })).status, "solved");
});
