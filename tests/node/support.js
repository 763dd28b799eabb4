import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path from the project's root. */
export const pathTo = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

export const read = (name) => readFileSync(pathTo(name), "utf8");

export const CLI = pathTo("dist/cli.js");

/** A folder outside the checkout that holds these files for one test. */
export function folderWith(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "paretoscope-"));
  t.after(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  return folder;
}

export function node(args, options) {
  return spawnSync(process.execPath, args, { encoding: "utf8", timeout: 120_000, maxBuffer: Infinity, ...options });
}

export const cli = (args, options) => node([CLI, ...args], options);

/** A result without the one field that differs from run to run. */
export const untimed = ({ milliseconds, ...rest }) => rest;
