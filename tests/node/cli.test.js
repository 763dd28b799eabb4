import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { dirname, join } from "node:path";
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
  assert.match(stdout, /Proved by the rules of convexity: every attainable outcome/);
  assert.match(stdout, /ideal +nadir +margin\n +minimize near +0 +(4\.00\d|3\.99\d) +0\.0\d+/);
  assert.match(on(SLIDER, "solve", "--tolerance", "0.5").stdout, /\(gap 0\.\d+, tolerance 0\.5\)/);
});

test("what is unproved or unfinished says so in every format", () => {
  const { stdout } = on(TWO_WELLS, "solve", "--method", "paper");
  assert.match(stdout, /Refuted[^\n]*\n<stdin>:1:\d+: refuted: /);
  assert.match(stdout, /^<stdin>: solved, not proved\n/);
  assert.doesNotMatch(stdout, /attainable|margin|ideal|nadir|gap|note:/);
  assert.match(on(TWO_WELLS, "solve", "--csv", "--method", "paper").stderr, /Refuted/);
  for (const args of [
    ["solve", "--csv"],
    ["plot", "-o", "-"],
  ]) {
    const { status, stderr } = on(BALL, ...args, "--max-subproblems", "5");
    assert.equal(status, 1);
    assert.match(stderr, /Not finished/);
  }
});

test("each number has four digits of its own, however wide the bounds", () => {
  assert.match(on("maximize 4x/(x^2 + 12)\n0 <= x <= 10000", "solve").stdout, /\n +0\.5774 +3\.464\n/);
});

test("the summary names the flags that serve better, and they do", () => {
  const linear = "maximize a\nmaximize b\na + 2b <= 8\n7a + 5b <= 26\n3a + b <= 10\na, b >= 0";
  const discrete = "minimize a\nminimize (a - 2)^2 + b\n0 <= a, b <= 3\na, b integer";
  const promises = [
    [linear, "--method convex --tolerance exact", /\(exact\)\n4 corners[\s\S]* 4\/3 +10\/3 /],
    [discrete, "--tolerance exact", /3 points[\s\S]*by subdivision: these are all the nondominated points/],
    [BALL, "--method convex", /facets[\s\S]*nadir \(estimate\)/],
  ];
  for (const [model, flags, result] of promises) {
    assert.ok(on(model, "solve", "--tolerance", "10%").stdout.includes(`: ${flags} `), flags);
    const { stdout } = on(model, "solve", ...flags.split(" "));
    assert.match(stdout, result);
    assert.doesNotMatch(stdout, /--method|--tolerance/);
  }
  assert.doesNotMatch(on(SLIDER, "solve").stdout, /--method|--tolerance|--prove/);
});

test("--prove goes on past the budget, and keeps the gap that it has proved", () => {
  const waves = "var x[9] in [0, 3]\nmin sum(sin(i*x[i]*x[j]) for i in 1..9 for j in 1..9)\nmin sum(x)";
  const spent = JSON.parse(on(waves, "solve", "--json").stdout);
  assert.equal(spent.guarantee, "refuted");
  assert.ok(spent.notes.some(({ message }) => message.startsWith("The proof ran out of its budget")));
  const more = spent.subproblems + 200;
  const result = JSON.parse(on(waves, "solve", "--json", "--prove", "--max-subproblems", String(more)).stdout);
  assert.deepEqual([result.status, result.provedBy, result.subproblems], ["limit", "subdivision", more]);
});

test("a choice is shown with its point and its bound", () => {
  const { stdout } = on(`${SLIDER}\nchoose minimize both: near + far`, "solve");
  assert.match(
    stdout,
    /Choice: minimize both = 2 \(no feasible point is better than (2|1\.99\d*)\)\n.*\n +1\.000 +1\.000 +1\.000/,
  );
});

const DIET = `table foods from "data/foods.csv" # per kg
var amount[foods.rows] in [0, 1]
minimize cost: dot(foods.price, amount)
maximize protein: dot(foods.protein, amount)`;
const FOODS = Buffer.from("Food;price;protein\r\nK\xe4se;2,5;25\r\nend;0,4;13\r\n", "latin1");

function dietFolder(t, model = DIET, foods = FOODS) {
  const folder = folderWith(t, { "m.pareto": model });
  mkdirSync(join(folder, "data"));
  writeFileSync(join(folder, "data", "foods.csv"), foods);
  return folder;
}

test("a table's file is read beside the model by every command, and an exported page holds it", (t) => {
  const model = join(dietFolder(t), "m.pareto");
  const { variables, ideal } = JSON.parse(cli(["solve", model, "--json"]).stdout);
  assert.deepEqual([variables, Math.round(ideal[1])], [["amount[Käse]", "amount[end]"], 38]);
  assert.match(cli(["plot", model, "-o", "-", "--picture", "decision"]).stdout, /Käse/);
  const page = cli(["export", model, "-o", "-"]).stdout;
  assert.ok(page.includes("Käse;2,5;25") && !page.includes("data/foods.csv"));
  assert.match(cli(["export", model, "-o", join(dirname(model), "data", "foods.csv")]).stderr, /destroy/);
});

test("an error keeps its line below a table's file, and a huge file names the limit", (t) => {
  const cwd = dietFolder(t, `${DIET}\namount[1] <=`);
  for (const words of ["solve", "plot -o -", "export -o -"]) {
    assert.match(cli([...words.split(" "), "m.pareto"], { cwd }).stderr, /^m\.pareto:5:/, words);
  }
  const huge = dietFolder(t, DIET, "a,b\n");
  truncateSync(join(huge, "data", "foods.csv"), 100e6);
  assert.match(cli(["solve", "m.pareto"], { cwd: huge }).stderr, /^m\.pareto:1:\d+: limit error: .*4 MB/);
});

test("a VLP file is solved, and a fault in it is shown there", () => {
  const file = "p vlp max 1 2 2 2 2\na 1 1 2\na 1 2 3\no 1 1 1\no 2 2 1\ni 1 u 6\nj 1 l 0\nj 2 l 0\ne\n";
  const { inner } = JSON.parse(on(file, "solve", "--json", "--method", "convex", "--tolerance", "exact").stdout);
  assert.equal(inner.map(({ y }) => y.join()).join(" "), "3,0 0,2");
  assert.match(on(file.replace("i 1 u", "i 2 u"), "solve").stderr, /^<stdin>:6:3: .*\n +6 \| i 2 u 6/);
  assert.match(on(file.replace("u 6", "u -6"), "solve").stderr, /^paretoscope: infeasible error/);
});

test("an error shows its mend, and other tools' code gets a model to start from", () => {
  assert.match(on("minimize x\nmaximize x\nx >= 0", "solve").stderr, /\nTo mend it: Add /);
  assert.match(on("using JuMP\n@variable(model, x)", "solve").stderr, /JuMP.*\n {2}minimize cost: .*\n/);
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
  assert.match(String(await once(child.stderr, "data")), /subproblems? · gap [\d.]+%, tolerance 0\.001%/);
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
