// Handing files to the user.

import { h } from "./dom.js";

/** @import { State } from "../state.js" */

/** Milliseconds for which a download's address stays valid: a browser may ask where to save first. */
const DOWNLOAD_LIFE = 60_000;

/** @param {string} name @param {BlobPart} content @param {string} type */
export function download(name, content, type) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE);
}

/** A file name for the model, with no extension. @param {State} state */
export function fileStem({ source, heading, reading }) {
  const title = source.file?.replace(/\.[^.]*$/, "") ?? source.example ?? (heading || reading?.title) ?? "";
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["model"];
  return words.slice(0, 6).join("-").slice(0, 60);
}
