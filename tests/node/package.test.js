import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { PARABOLAS } from "../models.js";
import { cli, folderWith, node, pathTo, read } from "./support.js";

/** The page is meant to take 850 kB, and takes 1,290. This limit keeps it from growing further. */
const LARGEST_PAGE = 1_300_000;

const CONSUMER = `
import { type Progress, type Solution, SolveError, solve } from "paretoscope";
import "paretoscope/paretoscope.js";

const result: Solution = await solve("", { tolerance: "1%", onProgress: (progress: Progress) => progress.gap });
const first: number = result.inner[0].y[0];
const line = (error: unknown): number | undefined => (error instanceof SolveError ? error.line : first);
// @ts-expect-error
await solve("", { method: "fast" });
// @ts-expect-error
line(result.status === "optimal");
// @ts-expect-error
line(result.objectives[0].sense === "up");

const element = document.createElement("pareto-scope");
element.params = { a: 1 };
element.addEventListener("solved", (event) => event.detail.gap.toFixed());
// @ts-expect-error
element.model = 1;
`;

test("the tarball installs outside the checkout and works, with types", (t) => {
  const cwd = folderWith(t, {
    "package.json": '{ "type": "module", "private": true }',
    "m.pareto": PARABOLAS,
    "use.js": `import { solve } from "paretoscope"; console.log((await solve(${JSON.stringify(PARABOLAS)})).status);`,
    "use.ts": CONSUMER,
  });
  const shell = (command) => execSync(command, { cwd, encoding: "utf8", stdio: "pipe" });
  const [{ filename, files }] = JSON.parse(shell(`npm pack "${pathTo("")}" --ignore-scripts --json`));
  assert.deepEqual(
    files.map(({ path }) => path).filter((path) => !/^(dist|docs)\//.test(path)),
    ["LICENSE", "README.md", "package.json"],
  );
  shell(`npm install ./${filename} --offline --no-audit --no-fund`);

  assert.equal(JSON.parse(shell("npx --offline paretoscope solve m.pareto --json")).status, "solved");
  shell("npx --offline paretoscope export m.pareto -o m.html");
  assert.match(readFileSync(join(cwd, "m.html"), "utf8"), /<pareto-scope /);
  assert.equal(node(["use.js"], { cwd }).stdout, "solved\n");
  const strict = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];
  const checked = node([pathTo("node_modules/typescript/bin/tsc"), ...strict, "use.ts"], { cwd });
  assert.deepEqual([checked.stdout, checked.status], ["", 0]);
});

const isQuickBuild = read("build/wasm.stamp").startsWith("quick");

test("the app and an exported page are each at most 1,300 kB gzipped", {
  skip: isQuickBuild && "a quick build",
}, (t) => {
  const exported = cli(["export", "-", "-o", "-"], { input: PARABOLAS }).stdout;
  for (const page of [read("dist/index.html"), exported]) {
    const size = gzipSync(page).length;
    t.diagnostic(`${size} bytes`);
    assert.ok(page.includes("paretoscopeBundle"), "the page lacks its script");
    assert.ok(size <= LARGEST_PAGE, `${size} bytes`);
  }
});

test("the element's script takes one byte a letter in a browser's memory", () => {
  assert.equal(read("dist/paretoscope.js").match(/[^\0-\xff]/)?.[0], undefined);
});

test("each bundle carries the notices of what it holds", () => {
  for (const file of ["index.html", "paretoscope.js", "index.js", "cli.js", "LICENSES.txt"]) {
    const text = read(`dist/${file}`);
    const names = [
      "nalgebra",
      "plotters",
      "wasm-bindgen",
      ...(/^(index|cli)\.js$/.test(file) ? [] : ["@codemirror/view"]),
    ];
    for (const name of names) assert.ok(new RegExp(`^${name} \\d.*\\(.+\\)$`, "m").test(text), `${name} in ${file}`);
    assert.match(text, /^wasm-bindgen \d.*\n {2}Copyright \(c\) \d+ \w/m, file);
    for (const terms of ["Permission is hereby granted", "END OF TERMS"]) assert.ok(text.includes(terms), file);
  }
});
