// A link's fragment is `v1.` and then a demo as JSON, deflated with a checksum (zlib), in URL-safe base64.

import { readDemo } from "./demo.js";

/** @import { Demo } from "./demo.js" */

const VERSION = 1;

/** Firefox opens no address longer than 2^20 characters. */
const LONGEST_FRAGMENT = 1_000_000;

/** Room for the largest model with its escapes. A short link could otherwise inflate to a gigabyte. */
const MOST_BYTES = 10_000_000;

const DAMAGED =
  "This link is damaged: part of it was lost or changed on the way. Copy the whole link again, or ask for the model's file.";
const TOO_LARGE = "This model is too large for a link. Save it as a file, or export it as a page.";

/** Its message is for the user. */
export class LinkError extends Error {
  name = "LinkError";
}

/** @param {Uint8Array} bytes */
function toBase64Url(bytes) {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} text */
function fromBase64Url(text) {
  return Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
}

/** @param {Uint8Array<ArrayBuffer>} bytes @param {CompressionStream | DecompressionStream} codec */
async function convert(bytes, codec) {
  const source = new ReadableStream({
    start(controller) {
      // A codec may inflate a whole piece before anything is read, so small pieces keep the cap effective.
      for (let start = 0; start < bytes.length; start += 4096) controller.enqueue(bytes.subarray(start, start + 4096));
      controller.close();
    },
  });
  const reader = source.pipeThrough(codec).getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    chunks.push(next.value);
    size += next.value.length;
    if (size > MOST_BYTES) throw new LinkError("This link holds more than the largest model, and was not opened.");
  }
  const joined = new Uint8Array(size);
  for (const chunk of chunks.reverse()) {
    size -= chunk.length;
    joined.set(chunk, size);
  }
  return joined;
}

/** @param {Demo} demo @param {string} appUrl Its fragment is replaced. */
export async function linkTo(demo, appUrl) {
  // Mail and chat programs take a closing - or _ for punctuation. A space after the JSON gives another ending.
  for (let json = JSON.stringify(demo); ; json += " ") {
    const bytes = new TextEncoder().encode(json);
    if (bytes.length > MOST_BYTES) throw new LinkError(TOO_LARGE);
    const payload = toBase64Url(await convert(bytes, new CompressionStream("deflate")));
    if (payload.length > LONGEST_FRAGMENT) throw new LinkError(TOO_LARGE);
    if (!/[-_]$/.test(payload)) return `${appUrl.split("#")[0]}#v${VERSION}.${payload}`;
  }
}

/** @param {string} hash As in `location.hash`. @returns {Promise<Demo | undefined>} Undefined if it is no link. */
export async function readLink(hash) {
  const [, version, payload] = hash.match(/^#?v(\d+)(?:\.|$)(.*)/s) ?? [];
  if (version === undefined) return undefined;
  if (Number(version) > VERSION) {
    throw new LinkError("This link was made by a newer Paretoscope. Open it in the version that made it.");
  }
  try {
    // Wrapped lines, and the punctuation of the sentence around a link, do no harm.
    const letters = decodeURIComponent(payload).replace(/[\s.,;:!?)\]>"']/g, "");
    const bytes = await convert(fromBase64Url(letters), new DecompressionStream("deflate"));
    const demo = readDemo(JSON.parse(new TextDecoder().decode(bytes)));
    if (demo) return demo;
  } catch (error) {
    if (error instanceof LinkError) throw error;
  }
  throw new LinkError(DAMAGED);
}

const PRIVATE_HOSTS = [
  /^[^.:]*$|\.(localhost|local|internal|lan|home\.arpa)$/,
  /^(0|10|127|169\.254|172\.(1[6-9]|2\d|3[01])|192\.168)(\.\d+)+$/,
  /^\[(::1?\]|f[cd][\da-f]{2}:|fe80:)/,
];

/** Whether an address works only on its author's machine or network. @param {string} url */
export function isPrivate(url) {
  const { protocol, hostname } = new URL(url);
  return !/^https?:$/.test(protocol) || PRIVATE_HOSTS.some((pattern) => pattern.test(hostname));
}
