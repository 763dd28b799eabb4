import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { solve } from "../../dist/index.js";
import { BALL, LARGE_BALL, PARABOLAS, SLIDER, TWO_WELLS, UNREACHABLE } from "../models.js";
import { CLI, cli, folderWith, read, untimed } from "./support.js";

/** Runs a command on a model from standard input. */
const on = (input, command, ...flags) => cli([command, "-", ...flags], { input });

function start(t, args, options) {
  const child = spawn(process.execPath, args, options);
  t.after(() => child.kill());
  return child;
}

test("--json gives what the library gives, with every flag passed on", async () => {
  const flags = "--tolerance 0.2 --direction 1,2 --method paper --param a=3 --workers 2 --time-limit=100".split(" ");
  const { status, stdout, stderr } = on(SLIDER, "solve", "--json", ...flags);
  const expected = await solve(SLIDER, { tolerance: 0.2, direction: [1, 2], method: "paper", params: { a: 3 } });
  assert.deepEqual([status, stderr], [0, ""]);
  assert.deepEqual(untimed(JSON.parse(stdout)), untimed(JSON.parse(JSON.stringify(expected))));
});

test("--csv gives a row for each point", async () => {
  const [header, ...rows] = on(SLIDER, "solve", "--csv").stdout.trimEnd().split("\n");
  assert.equal(header, "near,far,x");
  assert.deepEqual(
    rows,
    (await solve(SLIDER)).inner.map(({ x, y }) => [...y, ...x].join()),
  );
});

test("the summary states the guarantee and the ranges, from a UTF-16 file too", (t) => {
  const cwd = folderWith(t, { "m.pareto": Buffer.from(`\ufeff${SLIDER.replaceAll("\n", "\r\n")}`, "utf16le") });
  const { status, stdout } = cli(["solve", "m.pareto"], { cwd });
  assert.equal(status, 0);
  assert.match(stdout, /^m\.pareto: solved, proved \(gap [\d.]+%, tolerance 1%\)\n/);
  assert.match(stdout, /Every attainable outcome/);
  assert.match(stdout, /minimize near +0\.000 +(4\.00\d|3\.99\d) +0\.0\d+/);
  assert.match(on(SLIDER, "solve", "--tolerance", "0.5").stdout, /\(gap 0\.\d+, tolerance 0\.5\)/);
});

test("what is unproved or unfinished says so in every format", () => {
  const { stdout } = on(TWO_WELLS, "solve");
  assert.match(stdout, /Refuted[^\n]*\n<stdin>:1:\d+: refuted: /);
  assert.match(stdout, /^<stdin>: solved, not proved /);
  assert.doesNotMatch(stdout, /Every attainable|margin|ideal|note:/);
  assert.match(on(TWO_WELLS, "solve", "--csv").stderr, /Refuted/);
  for (const args of [
    ["solve", "--csv"],
    ["plot", "-o", "-"],
  ]) {
    const { status, stderr } = on(BALL, ...args, "--max-subproblems", "5");
    assert.equal(status, 1);
    assert.match(stderr, /Not finished/);
  }
});

test("an error is shown at its position, or as JSON", () => {
  const input = "minimize x\nminimize sqr(x) # \x1b[2J\n0 <= x <= 1";
  const { status, stdout, stderr } = on(input, "solve");
  assert.deepEqual([status, stdout], [2, ""]);
  assert.match(stderr, /^<stdin>:2:10: syntax error: .*\n {2}2 \| minimize sqr\(x\).*\n {4}\| {10}\^+\n$/);
  assert.ok(!stderr.includes("\x1b"));
  const json = on(input, "solve", "--json");
  const { kind, line, column } = JSON.parse(json.stdout).error;
  assert.deepEqual([json.status, json.stderr, kind, line, column], [2, "", "syntax", 2, 10]);
});

test("a mistake in the arguments is named", () => {
  const mistakes = [
    ["solve", /model's file/],
    ["solve - extra", /“extra”/],
    ["solve missing.pareto", /“missing.pareto” cannot be read: no such file/],
    ["slove -", /no command “slove”/],
    ["solve - --tolerence 1%", /Did you mean --tolerance/],
    ["solve - --tolerance", /needs a value/],
    ["solve - --tolerance -1", /above 0/],
    ["solve - --direction 1,x", /“x” is not a number/],
    ["solve - --direction 1,2,3", /one number for each objective/],
    ["solve - --param a", /--param cap=0.5/],
    ["solve - --param b=1", /“b”/],
    ["solve - --method fast", /method/],
    ["solve - --workers 0", /workers/],
    ["solve - --csv", /one of/],
  ];
  for (const [words, message] of mistakes) {
    const { status, stdout } = cli([...words.split(" "), "--json"], { input: SLIDER });
    const { error } = JSON.parse(stdout);
    assert.deepEqual([status, error.kind], [2, "option"], words);
    assert.match(error.message, message);
  }
});

test("--help and --version", () => {
  assert.match(cli(["--help"]).stdout, /solve FILE[\s\S]*plot FILE[\s\S]*export FILE[\s\S]*--tolerance/);
  assert.match(cli(["plot", "--help"]).stdout, /--picture/);
  assert.equal(cli(["--version"]).stdout.trim(), JSON.parse(read("package.json")).version);
});

test("plot draws the picture that is asked for", (t) => {
  const cwd = folderWith(t, { "m.pareto": SLIDER });
  assert.equal(cli(["plot", "m.pareto", "-o", "f.svg", "--width", "500"], { cwd }).status, 0);
  assert.match(readFileSync(join(cwd, "f.svg"), "utf8"), /<svg[^>]* width="500"[\s\S]*near[\s\S]*<\/svg>/);
  const choices = [[], ["--pair", "3,1"], ["--picture", "parallel"], ["--theme", "dark"]];
  const pictures = choices.map((flags) => on(BALL, "plot", "-o", "-", "--tolerance", "10%", ...flags).stdout);
  assert.ok(pictures.every((svg) => svg.includes("</svg>")));
  assert.equal(new Set(pictures).size, choices.length);
});

test("plot and export write nothing when they refuse", (t) => {
  const cwd = folderWith(t, { model: SLIDER, infeasible: "minimize x\n1 <= x <= 0" });
  const refusals = [
    ["plot model", /-o front.svg/],
    ["plot model -o out --picture solid", /Choose from: front/],
    ["plot model -o out --pair 1,3", /two different objectives/],
    ["plot model -o out.png", /writes SVG/],
    ["plot model -o nowhere/out", /cannot be written/],
    ["export model -o ./model", /destroy the model/],
    ["export model -o out --panels outcome,tabel", /“tabel”/],
    ["export infeasible -o out", /infeasible error/],
  ];
  for (const [words, message] of refusals) {
    const { status, stderr } = cli(words.split(" "), { cwd });
    assert.equal(status, 2, words);
    assert.match(stderr, message);
  }
  assert.ok(!existsSync(join(cwd, "out")));
  assert.equal(readFileSync(join(cwd, "model"), "utf8"), SLIDER);
});

test("a terminal sees progress, and Ctrl-C gives the sets so far", {
  skip: process.platform === "win32",
}, async (t) => {
  const terminal = ["--import", "data:text/javascript,process.stderr.isTTY=true"];
  const args = [...terminal, CLI, "solve", "-", "--json", "--tolerance", UNREACHABLE];
  const child = start(t, args, { env: { ...process.env, TERM: "xterm" } });
  child.stdin.end(LARGE_BALL);
  const [output, exit] = [text(child.stdout), once(child, "exit")];
  assert.match(String(await once(child.stderr, "data")), /rays? · gap [\d.]+%, tolerance 0\.001%/);
  child.kill("SIGINT");
  assert.deepEqual([JSON.parse(await output).status, (await exit)[0]], ["stopped", 1]);
});

test("a reader that leaves early causes no error", async (t) => {
  const child = start(t, [CLI, "solve", "-", "--csv"]);
  child.stdout.destroy();
  child.stdin.end(PARABOLAS);
  assert.deepEqual(await Promise.all([text(child.stderr), once(child, "exit")]), ["", [0, null]]);
});

test("with no command it serves the app and the lesson, and nothing outside them", async (t) => {
  const child = start(t, [CLI, "--port", "0"]);
  const [, port] = String(await once(child.stdout, "data")).match(/localhost:(\d+)/);
  const request = async (path) => (await once(get({ host: "127.0.0.1", port, path }), "response"))[0];
  assert.equal(await text(await request("/?week=3")), read("dist/index.html"));
  assert.equal((await request("/lesson")).headers.location, "/lesson/");
  assert.match((await request("/lesson/lesson.css")).headers["content-type"], /^text\/css/);
  for (const path of ["/missing", "/../package.json", "/%2e%2e/package.json"]) {
    assert.equal((await request(path)).statusCode, 404, path);
  }
  assert.match(cli(["--port", port]).stderr, /already in use.*--port/);
});
