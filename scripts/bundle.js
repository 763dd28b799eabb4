// From www/ and build/ to dist/.

import { chmodSync, cpSync, rmSync } from "node:fs";
import { build, transform } from "esbuild";
import { fontLicences, formatLicences, packageLicences } from "./licences.js";
import { digest, read, StepError, write, writeStrings } from "./shell.js";

/** @import { BuildOptions, Plugin } from "esbuild" */

const SCRIPT_TAG = '<script src="dist/paretoscope.js"></script>';

/** Styles go into a shadow root, so they are imported as text. @type {Plugin} */
const stylesAsText = {
  name: "styles-as-text",
  setup(builder) {
    builder.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { code } = await transform(read(path), { loader: "css", minify: true, sourcefile: path });
      return { contents: code, loader: "text" };
    });
  },
};

/** @param {string} entry @param {BuildOptions} options */
async function bundle(entry, options) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    target: "es2022",
    loader: { ".pareto": "text", ".woff2": "base64" },
    plugins: [stylesAsText],
    legalComments: "none",
    ...options,
    write: false,
    metafile: true,
  }).catch(() => {
    throw new StepError(`${entry} could not be bundled.`);
  });
  /** @type {import("./licences.js").Notice[]} */
  const crates = JSON.parse(read("build/crates.json"));
  const inputs = Object.keys(metafile.inputs);
  const licences = formatLicences([...packageLicences(inputs), ...fontLicences(inputs), ...crates]);
  return { code: outputFiles[0].text, licences, notice: `/*!\n${licences.replaceAll("*/", "* /")}*/\n` };
}

/** Workers start from a string, since file:// and sandboxed frames refuse a worker's URL. */
async function buildWorker() {
  const { code } = await bundle("www/engine/worker.js", { format: "iife", minify: true });
  writeStrings("build/worker", { WORKER_SOURCE: code, BUILD_ID: digest(["build/packed.js", "www/engine"]) });
}

/**
 * A classic script is read in its page's encoding, and esbuild leaves regular expressions unescaped.
 * @param {string} code
 */
const toAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** @param {boolean} quick */
async function buildElement(quick) {
  // CodeMirror makes a segmenter on loading, which is slow, for sub-word motion, to which no key is bound.
  const define = { "Intl.Segmenter": "undefined" };
  const { code, licences, notice } = await bundle("www/element/index.js", { format: "iife", minify: !quick, define });
  // One letter beyond Latin-1 makes a browser keep two bytes for each in the script, which delays the first picture.
  const plainNotice = notice.replace(/[“”]/g, '"');
  // The named function lets the script read its own source: see www/share/own-script.js.
  const script = `(function paretoscopeBundle() {\n${plainNotice}${toAscii(code)}})();\n`;
  if (/<\/script|<!--/i.test(script)) {
    throw new StepError("The script holds “</script” or “<!--”, so it cannot stand inside a page.");
  }
  write("dist/paretoscope.js", script);
  write("dist/paretoscope.d.ts", read("www/api-element.d.ts").replace("./api.js", "./index.js"));
  write("dist/LICENSES.txt", licences);
  const page = read("index.html");
  if (!page.includes(SCRIPT_TAG)) throw new StepError(`index.html must hold ${SCRIPT_TAG}`);
  write(
    "dist/index.html",
    page.replace(SCRIPT_TAG, () => `<script>${script}</script>`),
  );
}

async function buildLibrary() {
  const { code, notice } = await bundle("www/index.js", { format: "esm" });
  write("dist/index.js", notice + code);
  write("dist/index.d.ts", libraryTypes());
}

/** www/api.d.ts, with the types generated from Rust that it exports, and only those, in place of their import. */
function libraryTypes() {
  const generated = read("build/bindgen/paretoscope.d.ts");
  const api = read("www/api.d.ts");
  const names = api.match(/^export type \{([^}]*)\} from "#wasm";$/m)?.[1].match(/\w+/g) ?? [];
  const declarations = names.map((name) => {
    const comment = String.raw`(/\*\*((?!\*/)[^])*\*/\n)?`;
    const found = generated.match(RegExp(`^${comment}export (interface ${name} [^]*?^}|type ${name} .*)`, "m"));
    if (!found) throw new StepError(`The bindings declare no type ${name}.`);
    return found[0];
  });
  const own = api.replace(/^(\/\/.*|(import|export) type \{[^}]*\} from "#wasm";)\n/gm, "").trim();
  return `${[own, ...declarations].join("\n\n")}\n`;
}

async function buildCommandLine() {
  const { code, notice } = await bundle("www/cli/index.js", { format: "esm", platform: "node" });
  write("dist/cli.js", `#!/usr/bin/env node\n${notice}${code}`);
  chmodSync("dist/cli.js", 0o755);
}

/** @param {boolean} quick */
export async function buildDist(quick) {
  rmSync("dist", { recursive: true, force: true });
  await buildWorker();
  await Promise.all([buildElement(quick), buildLibrary(), buildCommandLine()]);
  cpSync("www/lesson", "dist/lesson", { recursive: true });
}
