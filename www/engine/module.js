// The WebAssembly module, compiled once.

import { BUILD_ID } from "#build/worker.js";

// In this order, the worker's copy of the glue lies near enough to the bundle's own for gzip to match them.

import { PACKED_MODULE } from "#build/packed.js";
import { nodeModule } from "./environment.js";
import { SolveError } from "./error.js";

/**
 * One value for the whole page, even where it loads both the element's script and the library.
 * @template T @param {string} name @param {() => T} create @returns {T}
 */
export function shared(name, create) {
  const registry = /** @type {Record<symbol, T>} */ (/** @type {unknown} */ (globalThis));
  const key = Symbol.for(`paretoscope ${BUILD_ID} ${name}`);
  registry[key] ??= create();
  return registry[key];
}

/** @param {string} text @returns {Uint8Array<ArrayBuffer>} */
function fromBase64(text) {
  const builtIn = Reflect.get(Uint8Array, "fromBase64");
  if (builtIn) return builtIn(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** @returns {Promise<BufferSource>} */
async function unpack() {
  if (nodeModule) return new Uint8Array(nodeModule("node:zlib").inflateSync(Buffer.from(PACKED_MODULE, "base64")));
  const bytes = fromBase64(PACKED_MODULE);
  const inflating = new DecompressionStream("deflate");
  const writer = inflating.writable.getWriter();
  const [unpacked] = await Promise.all([
    new Response(inflating.readable).arrayBuffer(),
    writer.write(bytes),
    writer.close(),
  ]);
  return unpacked;
}

/** A policy that forbids WebAssembly refuses even the empty module, which an old browser accepts. */
async function explainFailure() {
  if (typeof WebAssembly === "undefined") return "Paretoscope needs WebAssembly, which is switched off here.";
  try {
    await WebAssembly.compile(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0));
    return "This browser is too old. Paretoscope needs Chrome 117, Firefox 125, Safari 17 or later.";
  } catch {
    return (
      "This page's content security policy forbids WebAssembly, which Paretoscope needs. " +
      "Open the demo on its own, or ask the site's owner to add 'wasm-unsafe-eval' to script-src."
    );
  }
}

/** Rejects with a SolveError of kind `unsupported`. @returns {Promise<WebAssembly.Module>} */
export function compileModule() {
  return shared("module", async () => {
    try {
      return await WebAssembly.compile(await unpack());
    } catch {
      throw new SolveError({ kind: "unsupported", message: await explainFailure() });
    }
  });
}
