import assert from "node:assert/strict";
import { test } from "node:test";
import { Session } from "../../www/engine/session.js";
import { toSolution } from "../../www/engine/snapshot.js";
import { BALL, PARABOLAS, SLIDER, UNREACHABLE } from "../models.js";
import { untimed } from "./support.js";

const workers = new Set();
process.on("worker", (worker) => workers.add(worker));
const killWorkers = () => Promise.all([...workers].map((worker) => worker.terminate()));

function newSession(t) {
  const session = new Session();
  t.after(() => session.dispose());
  return session;
}

test("the latest solve wins, and those that it overtakes before they start give null", async (t) => {
  const session = newSession(t);
  const results = await Promise.all([1, 2, 3, 4].map((a) => session.solve(SLIDER, { params: { a } })));
  assert.deepEqual(results.slice(1, 3), [null, null]);
  assert.ok(Math.abs(toSolution(results[3]).inner.at(-1).y[0] - 16) < 0.01);
  assert.equal((await session.test([3])).standing, "efficient");
});

test("a long solve sends ever better sets, and stop keeps them", async (t) => {
  const session = newSession(t);
  const gaps = [];
  const onSnapshot = ({ head }) => gaps.push(head.gap) === 3 && session.stop();
  const { head } = await session.solve(BALL, { tolerance: UNREACHABLE }, { onSnapshot });
  assert.equal(head.status, "stopped");
  assert.ok(gaps[2] < gaps[0] && head.gap <= gaps[2]);
});

test("a new solve ends a long one", async (t) => {
  const session = newSession(t);
  const long = session.solve(BALL, { tolerance: UNREACHABLE });
  const short = await session.solve(PARABOLAS);
  assert.deepEqual([await long, short.head.status], [null, "solved"]);
});

test("after an error, questions still go to the last good solve", async (t) => {
  const session = newSession(t);
  await session.solve(PARABOLAS);
  await assert.rejects(session.solve("minimize ("), { kind: "syntax" });
  assert.ok(Math.abs((await session.aspire([0, 0])).x[0] - 1) < 1e-4);
});

test("when all workers die at once, the solve says so and ends with the same result", async (t) => {
  const session = newSession(t);
  const options = { tolerance: UNREACHABLE, maxSubproblems: 20_000, workers: 1 };
  const expected = untimed(toSolution(await session.solve(BALL, options)));
  await Promise.all([session, newSession(t)].map((each) => each.solve(PARABOLAS, { workers: 2 })));
  const notices = [];
  let killed;
  const listeners = { onProgress: () => (killed ??= killWorkers()), onRecover: (notice) => notices.push(notice) };
  assert.deepEqual(untimed(toSolution(await session.solve(BALL, options, listeners))), expected);
  assert.match(notices.join(), /worker died/);
});

test("questions are answered after the worker has died", async (t) => {
  const session = newSession(t);
  await session.solve(PARABOLAS);
  await killWorkers();
  assert.equal((await session.test([3])).standing, "beaten");
});
