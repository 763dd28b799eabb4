// From the crate to the modules in build/ that www/engine imports.

import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { zlibAsync } from "@gfx/zopfli";
import { transform } from "esbuild";
import { crateLicences } from "./licences.js";
import { announce, run, whenChanged, write, writeStrings } from "./shell.js";
import { cargoForWasm, TARGET, wasmBindgen, wasmToolchain } from "./toolchain.js";

const BINDGEN = "build/bindgen";
const MODULE = `${BINDGEN}/paretoscope_bg.wasm`;
const INPUTS = ["src", "Cargo.toml", "Cargo.lock", ".cargo", "scripts/wasm.js", "scripts/licences.js"];

/** @param {boolean} quick */
export function buildWasm(quick) {
  const profile = quick ? "quick" : "release";
  return whenChanged({ stamp: "build/wasm.stamp", inputs: INPUTS, variant: profile }, async () => {
    const toolchain = wasmToolchain();
    const bindgen = wasmBindgen();
    announce(`Compiling the WebAssembly (${profile})`);
    cargoForWasm(toolchain, "build", ["--lib", "--profile", profile, "--config", hideHomeFolder()]);
    const compiled = join(toolchain.targetFolder, TARGET, profile, "paretoscope.wasm");
    run(bindgen, [compiled, "--target", "web", "--omit-default-module-path", "--out-dir", BINDGEN]);
    if (!quick) optimise();
    await writeGlue();
    await writePacked(quick);
    write("build/crates.json", JSON.stringify(crateLicences()));
  });
}

/** Panic messages name the dependencies' source files, which lie in the builder's home. */
function hideHomeFolder() {
  const cargoHome = process.env.CARGO_HOME ?? join(homedir(), ".cargo");
  return `target.${TARGET}.rustflags=[${JSON.stringify(`--remap-path-prefix=${cargoHome}=cargo`)}]`;
}

function optimise() {
  announce("Optimising the WebAssembly");
  // A browser compiles each function when it is first called, so small ones bring the first picture sooner.
  const smallFunctions = ["--one-caller-inline-max-function-size", "0"];
  // The order costs nothing, and deflate finds repeats only nearby.
  const flags = ["-O3", ...smallFunctions, "--reorder-functions-by-name", "--strip-debug", "--strip-producers"];
  run(process.execPath, ["node_modules/binaryen/bin/wasm-opt", MODULE, ...flags, "-o", MODULE]);
}

/** wasm-bindgen's module holds a single instance. Inside a function it gives a fresh one on each call. */
async function writeGlue() {
  const source = readFileSync(`${BINDGEN}/paretoscope.js`, "utf8");
  const { code } = await transform(source, { format: "iife", globalName: "glue" });
  write("build/glue.js", `export function createGlue() {\n${code}\nreturn glue;\n}\n`);
  write("build/glue.d.ts", 'export function createGlue(): typeof import("#wasm");\n');
}

/**
 * Deflated first: base64 hides the repeats that a server's gzip would find, which costs a third more.
 * Zopfli takes seconds, and writes the same format 6% smaller.
 * @param {boolean} quick
 */
async function writePacked(quick) {
  const module = readFileSync(MODULE);
  const packed = quick ? deflateSync(module, { level: 1 }) : await zlibAsync(module, {});
  writeStrings("build/packed", { PACKED_MODULE: Buffer.from(packed).toString("base64") });
}
