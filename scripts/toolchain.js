// Finds or installs a Rust toolchain that targets WebAssembly, and the wasm-bindgen that matches Cargo.lock.

import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { installDebianPackages } from "./setup.js";
import { announce, outputOf, run, StepError, succeeds } from "./shell.js";

export const TARGET = "wasm32-unknown-unknown";

const DEBIAN_PACKAGES = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "lld-22"];

/**
 * @typedef {object} Toolchain
 * @property {string} cargo
 * @property {string[]} flags What makes a cargo command target WebAssembly.
 * @property {string} targetFolder
 * @property {NodeJS.ProcessEnv} env
 */

/** @returns {Toolchain} */
export function wasmToolchain() {
  if (!outputOf("cargo", ["--version"])) {
    throw new StepError("Building needs Rust. Install it from https://rustup.rs, then try again.");
  }
  // These would replace the flags in .cargo/config.toml.
  const { RUSTFLAGS, CARGO_ENCODED_RUSTFLAGS, ...env } = process.env;
  if (hasTarget() || addTarget()) return { cargo: "cargo", flags: ["--target", TARGET], targetFolder: "target", env };
  return debianToolchain(env);
}

function hasTarget() {
  return existsSync(outputOf("rustc", ["--print", "target-libdir", "--target", TARGET]) ?? "");
}

function addTarget() {
  announce(`Adding Rust's ${TARGET} target`);
  return succeeds("rustup", ["target", "add", TARGET]) && hasTarget();
}

/**
 * Where rustup cannot download, Debian's Rust builds the standard library from its source.
 * @param {NodeJS.ProcessEnv} env @returns {Toolchain}
 */
function debianToolchain(env) {
  announce("rustup cannot add the target: using Debian's Rust");
  const installedFiles = () => outputOf("dpkg", ["--listfiles", ...DEBIAN_PACKAGES])?.split("\n");
  const otherwise = `Building needs Rust's ${TARGET} target. Install it, then try again.`;
  if (!installedFiles()) installDebianPackages(DEBIAN_PACKAGES, otherwise);
  const cargo = installedFiles()?.find((path) => path.endsWith("/bin/cargo"));
  if (!cargo) throw new StepError("Debian's cargo-web package holds no cargo.");
  return {
    cargo,
    flags: ["--target", TARGET, "-Zbuild-std=std,panic_abort"],
    targetFolder: join("target", "debian"),
    env: {
      ...env,
      // Ahead of rustup's shims, so that cargo finds Debian's clippy.
      PATH: dirname(cargo) + delimiter + env.PATH,
      RUSTC: join(dirname(cargo), "rustc"),
      RUSTC_BOOTSTRAP: "1",
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld-22",
    },
  };
}

/** @param {Toolchain} toolchain @param {string} command @param {string[]} args */
export function cargoForWasm({ cargo, flags, targetFolder, env }, command, args) {
  run(cargo, [command, "--locked", "--features", "web", "--target-dir", targetFolder, ...flags, ...args], { env });
}

/** The program's path. It is kept in the user's cache, since it takes minutes to compile. */
export function wasmBindgen() {
  const version = readFileSync("Cargo.lock", "utf8").match(/name = "wasm-bindgen"\s+version = "(.+)"/)?.[1];
  if (!version) throw new StepError("Cargo.lock holds no wasm-bindgen.");
  const root = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "paretoscope", `wasm-bindgen-${version}`);
  const cached = join(root, "bin", "wasm-bindgen");
  const found = [cached, "wasm-bindgen"].find((path) => outputOf(path, ["--version"])?.split(" ")[1] === version);
  if (found) return found;
  announce(`Installing wasm-bindgen ${version} in ${root} (once; a few minutes)`);
  const what = ["wasm-bindgen-cli", "--version", version, "--bin", "wasm-bindgen"];
  run("cargo", ["install", ...what, "--root", root, "--debug", "--force"], {
    env: { ...process.env, CARGO_PROFILE_DEV_DEBUG: "false" },
  });
  return cached;
}

/** @param {string} tool A cargo subcommand. @param {string} component The rustup component that holds it. */
export function installComponent(tool, component) {
  if (!outputOf("cargo", [tool, "--version"])) run("rustup", ["component", "add", component]);
}
