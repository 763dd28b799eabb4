import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { SolveError, solve } from "../../dist/index.js";
import { BALL, PARABOLAS, SLIDER, UNREACHABLE } from "../models.js";
import { node, pathTo, untimed } from "./support.js";

/** Whether some outer vertex is at least as good as a minimised outcome. */
const encloses = (outer, y) => outer.some((vertex) => vertex.every((value, i) => value <= y[i] + 1e-9));

test("encloses a closed-form front to the default 1%", async () => {
  const result = await solve(PARABOLAS);
  assert.deepEqual([result.format, result.status, result.guarantee, result.tolerance], [1, "solved", "proved", 0.01]);
  assert.ok(result.gap <= result.tolerance);
  for (const { x, y } of result.inner) {
    assert.ok(Math.abs(y[0] - x[0] ** 2) < 1e-12 && Math.abs(y[1] - (x[0] - 2) ** 2) < 1e-12);
  }
  for (let x = 0; x <= 2; x += 1 / 128) assert.ok(encloses(result.outer, [x ** 2, (x - 2) ** 2]), `x = ${x}`);
  assert.deepEqual(JSON.parse(JSON.stringify(result)).inner, result.inner);
});

test("tolerance, direction, method and params each take effect", async () => {
  const result = await solve(SLIDER, { tolerance: 0.5, direction: [3, 4], params: { a: 3 } });
  assert.equal(result.tolerance, 0.5);
  assert.ok(Math.hypot(result.direction[0] - 0.6, result.direction[1] - 0.8) < 1e-12);
  assert.ok(Math.abs(result.inner.at(-1).y[0] - 9) < 0.01);
  const paper = await solve(SLIDER, { tolerance: 0.5, method: "paper" });
  assert.equal(paper.subproblems, 2 * paper.outer.length - 1);
});

test("a limit ends the solve with valid sets, and is not called solved", async () => {
  for (const limit of [{ maxSubproblems: 30 }, { timeLimit: 1, maxSubproblems: Infinity }]) {
    const result = await solve(BALL, { tolerance: UNREACHABLE, ...limit });
    assert.equal(result.status, "limit");
    assert.ok(result.gap > result.tolerance && result.subproblems <= (limit.maxSubproblems ?? Infinity));
    assert.ok(encloses(result.outer, [-0.6, -0.8, 0]));
  }
  assert.equal((await solve(PARABOLAS, { maxSubproblems: Infinity, timeLimit: Infinity })).status, "solved");
});

test("progress is reported, and aborting gives the sets reached so far", async () => {
  const stopper = new AbortController();
  const reports = [];
  const onProgress = (progress) => reports.push(progress) === 3 && stopper.abort();
  const result = await solve(BALL, { tolerance: UNREACHABLE, signal: stopper.signal, onProgress });
  assert.equal(result.status, "stopped");
  assert.ok(reports[2].subproblems > reports[0].subproblems && reports[2].gap <= reports[0].gap);
  assert.deepEqual([reports.at(-1).subproblems, reports.at(-1).points], [result.subproblems, result.inner.length]);
  assert.ok(encloses(result.outer, [-0.6, -0.8, 0]));
});

test("a signal that is already aborted stops after the set-up", async () => {
  const result = await solve(PARABOLAS, { signal: AbortSignal.abort() });
  assert.deepEqual([result.status, result.subproblems], ["stopped", 0]);
  assert.ok(encloses(result.outer, [1, 1]));
});

test("an exception in onProgress rejects the solve, and the next one works", async () => {
  const onProgress = () => assert.fail("from the listener");
  await assert.rejects(solve(PARABOLAS, { onProgress }), /from the listener/);
  assert.equal((await solve(PARABOLAS)).status, "solved");
});

test("a bad model rejects with its kind and position", async () => {
  const error = await solve("minimize x\nminimize sqr(x)\n0 <= x <= 1").catch((thrown) => thrown);
  assert.ok(error instanceof SolveError && error instanceof Error);
  assert.deepEqual([error.kind, error.line, error.column], ["syntax", 2, 10]);
  assert.equal(JSON.parse(JSON.stringify(error)).message, error.message);
  await assert.rejects(solve("minimize x\nx >= 1\nx <= 0"), { kind: "infeasible" });
  await assert.rejects(solve(Buffer.from(PARABOLAS)), { kind: "option", message: /string/ });
});

test("an unknown, ill-typed or out-of-range option is an option error that names it", async () => {
  const bad = {
    tolerence: [/tolerence/, "1%"],
    trace: [/trace/, true],
    tolerance: [/tolerance/, 0, -1, Number.NaN, Infinity, "fine", "", null, [1]],
    direction: [/direction/, [1], [1, 0], [1, -1], [1, "2"], [1, Number.NaN], "1,2"],
    method: [/method/, "fast", 1],
    params: [/param/, { b: 1 }, { a: "2" }, { a: Infinity }, new Map([["a", 2]]), [2]],
    maxSubproblems: [/subproblems/, 0, -1, 1.5, "10"],
    timeLimit: [/time limit/, 0, -1, Number.NaN, "10"],
    workers: [/workers/, 0, 1.5, 65, "2"],
    signal: [/signal/, {}],
    onProgress: [/onProgress/, true],
  };
  for (const [name, [message, ...values]] of Object.entries(bad)) {
    for (const value of values) {
      await assert.rejects(solve(SLIDER, { [name]: value }), { kind: "option", message }, `${name}: ${value}`);
    }
  }
  for (const options of [null, "1%", []]) await assert.rejects(solve(SLIDER, options), { kind: "option" });
});

test("solves that run at once do not disturb each other", async () => {
  const run = (a) => solve(SLIDER, { params: { a }, tolerance: "0.1%" }).then(untimed);
  const together = await Promise.all([1, 2, 3].map(run));
  assert.deepEqual(together, [await run(1), await run(2), await run(3)]);
});

function inFreshNode(flags, body) {
  const script = `import { solve } from ${JSON.stringify(pathToFileURL(pathTo("dist/index.js")).href)};\n${body}`;
  return node([...flags, "--input-type=module", "--eval", script]);
}

test("idle workers do not keep Node running", () => {
  const body = `await solve(${JSON.stringify(BALL)}, { workers: 3 });
    setTimeout(() => process.exit(3), 20_000).unref();`;
  assert.equal(inFreshNode([], body).status, 0);
});

test("a Node that cannot give its modules at run time solves on its own thread", () => {
  const older = ["--import", "data:text/javascript,delete process.getBuiltinModule; delete globalThis.navigator"];
  const body = `console.log((await solve(${JSON.stringify(BALL)}, { tolerance: "5%", workers: 2 })).status);`;
  const { stdout, status } = inFreshNode(older, body);
  assert.deepEqual([stdout, status], ["solved\n", 0]);
});

test("without WebAssembly the error says so", () => {
  const body = `await solve("minimize x").catch((error) => console.log(error.kind, error.message));`;
  assert.match(inFreshNode(["--jitless"], body).stdout, /^unsupported .*WebAssembly/);
});
