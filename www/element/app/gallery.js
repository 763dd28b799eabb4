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

/** A thumbnail is the plotting area of a picture this large, at a tolerance at which its band shows. */
const THUMBNAIL = { width: 440, height: 260, ratio: 1.5 };
const THUMBNAIL_TOLERANCE = "5%";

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
  const whole = h("canvas");
  for (const [at, { text }] of gallery.entries()) {
    // A card without its picture still opens, and the error is reported then.
    const snapshot = dialog.open && (await session.solve(text, { tolerance: THUMBNAIL_TOLERANCE }).catch(() => null));
    if (!snapshot) continue;
    const pictures = new core.Pictures(snapshot, text, {});
    const kind = /** @type {const} */ (["front", "front", "solid"])[snapshot.head.objectives.length - 1] ?? "parallel";
    const { plot } = pictures.draw(whole, { kind, dark, ...THUMBNAIL });
    pictures.free();
    const [left, top, right, bottom] = plot.map((edge) => Math.round(edge * THUMBNAIL.ratio));
    Object.assign(canvases[at], { width: right - left, height: bottom - top });
    canvases[at].getContext("2d")?.drawImage(whole, -left, -top);
  }
  session.dispose();
}
