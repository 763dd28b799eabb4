import { installNpmPackages } from "./setup.js";

/** Installs what is missing and writes dist/. @param {boolean} quick */
export async function buildProject(quick) {
  installNpmPackages();
  // These import the packages that were just installed.
  const [{ buildWasm }, { buildDist }] = await Promise.all([import("./wasm.js"), import("./bundle.js")]);
  await buildWasm(quick);
  await buildDist(quick);
}
