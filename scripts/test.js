// npm test [-- [--quick] STAGE...]

import { parseArgs } from "node:util";
import { buildProject } from "./project.js";
import { installBrowsers, installNpmPackages } from "./setup.js";
import { announce, filesUnder, main, run, StepError } from "./shell.js";
import { cargoForWasm, installComponent, wasmToolchain } from "./toolchain.js";

/** @param {string} program @param {string[]} args */
const check = (program, ...args) => run(program, args, { stdio: ["ignore", "inherit", "inherit"] });

/** Files run one at a time, since each starts workers or a browser. @param {string} folder */
function nodeTests(folder) {
  const files = filesUnder(folder).filter((file) => file.endsWith(".test.js"));
  check(process.execPath, "--test", "--test-concurrency=1", "--test-reporter=spec", ...files);
}

/** @type {Record<string, { needsBuild?: boolean, run: () => void }>} */
const STAGES = {
  format: {
    run() {
      installComponent("fmt", "rustfmt");
      check("cargo", "fmt", "--check");
    },
  },
  clippy: {
    run() {
      installComponent("clippy", "clippy");
      const strict = ["--", "-D", "warnings"];
      check("cargo", "clippy", "--locked", "--all-targets", "--features", "web", ...strict);
      check("cargo", "clippy", "--locked", "--all-targets", ...strict);
      cargoForWasm(wasmToolchain(), "clippy", strict);
    },
  },
  biome: { run: () => check(process.execPath, "node_modules/@biomejs/biome/bin/biome", "ci", "--error-on-warnings") },
  types: { needsBuild: true, run: () => check(process.execPath, "node_modules/typescript/bin/tsc") },
  rust: { run: () => check("cargo", "test", "--locked", "--features", "web") },
  node: { needsBuild: true, run: () => nodeTests("tests/node") },
  browser: {
    needsBuild: true,
    run() {
      installBrowsers();
      nodeTests("tests/browser");
    },
  },
};

await main(async () => {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { quick: { type: "boolean" } } });
  const names = positionals.length > 0 ? positionals : Object.keys(STAGES);
  const unknown = names.find((name) => !Object.hasOwn(STAGES, name));
  if (unknown) throw new StepError(`There is no stage “${unknown}”. Choose from: ${Object.keys(STAGES).join(", ")}.`);

  installNpmPackages();
  if (names.some((name) => STAGES[name].needsBuild)) await buildProject(values.quick ?? false);
  const failures = [];
  for (const name of names) {
    announce(name);
    try {
      STAGES[name].run();
    } catch (error) {
      if (!(error instanceof StepError)) throw error;
      failures.push(`${name}: ${error.message}`);
    }
  }
  if (failures.length > 0) throw new StepError(failures.join("\n"));
  announce(`Passed: ${names.join(", ")}`);
});
