// Models that arrive as files.

import { loadCore } from "../../engine/core.js";
import { opening } from "../state.js";

/** @import { Context } from "../state.js" */

/** Well above the longest model in any encoding, so that the decoder still refuses a huge file, unread. */
const MOST_BYTES_READ = 20_000_000;

/** @param {Context["store"]} store @param {File} file */
export async function openFile(store, file) {
  try {
    const bytes = new Uint8Array(await file.slice(0, MOST_BYTES_READ).arrayBuffer());
    store.set(opening((await loadCore()).decodeModel(bytes), { file: file.name }));
  } catch (error) {
    store.set({ notice: `“${file.name}” could not be opened. ${/** @type {Error} */ (error).message}` });
  }
}

/** @param {Context} context @param {HTMLElement} scope */
export function acceptDrops({ store, signal }, scope) {
  /** @param {"dragover" | "dragleave" | "drop"} type */
  const listen = (type) =>
    scope.addEventListener(
      type,
      (event) => {
        if (store.state.readonly || !event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        // The editor would paste the file into the text.
        event.stopPropagation();
        scope.classList.toggle("dropping", type === "dragover");
        if (type === "drop" && event.dataTransfer.files[0]) openFile(store, event.dataTransfer.files[0]);
      },
      { signal, capture: true },
    );
  listen("dragover");
  listen("dragleave");
  listen("drop");
}
