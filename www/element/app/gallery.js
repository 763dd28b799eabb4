// The dialog of examples and drafts.

import { Session } from "../../engine/session.js";
import { gallery } from "../../gallery/index.js";
import { iconButton, relabel } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { draftsBut, readShelf, titleOf, writeShelf } from "./drafts.js";
import { openingDraft, openingExample } from "./start.js";

/** @import { Context, State } from "../state.js" */
/** @import { Draft } from "./drafts.js" */

/** For two, three and more objectives. The tolerances are coarse, so that the steps show. */
const THUMBNAILS = /** @type {const} */ ([
  { kind: "front", tolerance: "7%" },
  { kind: "solid", tolerance: "8%" },
  { kind: "parallel", tolerance: "12%" },
]);
/** A thumbnail is drawn this much larger than it is shown, which makes its dots and lines finer. */
const REDUCTION = 1.5;

/** @param {Context} context @param {Element} near */
export function openGallery({ store }, near) {
  /** @param {Partial<State>} change */
  const open = (change) => {
    dialog.close();
    store.set(change);
  };
  const canvases = gallery.map(() => h("canvas", { "aria-hidden": "true" }));
  const cards = gallery.map((example, at) => {
    const current = example.text === store.state.text && "true";
    const onclick = () => open(openingExample(example));
    const face = [canvases[at], h("b", {}, example.title), h("span", {}, example.blurb)];
    return h("button", { type: "button", class: "card", "aria-current": current, onclick }, ...face);
  });
  const drafts = readShelf().drafts.map((draft) => draftRow(draft, () => open(openingDraft(draft))));
  const own =
    drafts.length > 0
      ? [h("h3", {}, "Your drafts"), h("ul", { class: "drafts" }, ...drafts), h("h3", {}, "Gallery")]
      : [];
  const dialog = openDialog(near, "Examples", "gallery", ...own, h("div", { class: "cards" }, ...cards));
  drawThumbnails(store.state, canvases, dialog);
}

/** A deleted draft stays in the list until the dialog closes, so that it can be restored. @param {Draft} draft @param {() => void} onOpen */
function draftRow(draft, onOpen) {
  const title = titleOf(draft);
  const when = new Date(draft.updated).toLocaleString("en", { dateStyle: "medium", timeStyle: "short" });
  const open = h("button", { type: "button", onclick: onOpen }, h("b", {}, title), h("span", {}, when));
  const remove = iconButton("trash", `Delete ${title}`, () => {
    open.disabled = !open.disabled;
    writeShelf({ drafts: open.disabled ? draftsBut(draft.id) : [draft, ...draftsBut(draft.id)] });
    relabel(remove, open.disabled ? "undo" : "trash", `${open.disabled ? "Restore" : "Delete"} ${title}`);
  });
  return h("li", {}, open, remove);
}

/** @param {State} state @param {HTMLCanvasElement[]} canvases @param {HTMLDialogElement} dialog */
async function drawThumbnails({ core, dark }, canvases, dialog) {
  if (!core) return;
  const session = new Session();
  const [width, height] = [canvases[0].clientWidth, canvases[0].clientHeight].map((side) => side * REDUCTION);
  for (const [at, { text }] of gallery.entries()) {
    const { kind, tolerance } = THUMBNAILS[Math.min(core.readModel(text).objectives.length, 4) - 2] ?? THUMBNAILS[0];
    // A card without its picture still opens, and the error is reported then.
    const snapshot = dialog.open && (await session.solve(text, { tolerance }).catch(() => null));
    if (!snapshot) continue;
    const pictures = new core.Pictures(snapshot, text, {});
    pictures.draw(canvases[at], { kind, dark, bare: true, width, height, ratio: devicePixelRatio });
    pictures.free();
  }
  session.dispose();
}
