// The model's text, with opening and saving.

import { gallery } from "../../gallery/index.js";
import { openFiles } from "../editor/files.js";
import { openHelp } from "../editor/help.js";
import { afterFirstPicture } from "../first-picture.js";
import { iconButton, panelHead } from "../ui/controls.js";
import { afterPainting, h, setText } from "../ui/dom.js";
import { download, fileStem } from "../ui/files.js";
import { setExplained } from "../ui/terms.js";

/** @import { Context } from "../state.js" */

/** More characters than this would be out of sight, and slow to lay out. */
const LONGEST_STAND_IN = 3000;

/** @param {Context} context */
export function editorPanel(context) {
  const { store, watch } = context;
  const chooser = h("input", {
    type: "file",
    accept: ".pareto,.txt,.tex,.vlp,.csv,.tsv,text/plain",
    multiple: true,
    hidden: true,
  });
  chooser.addEventListener("change", async () => {
    await openFiles(store, [...(chooser.files ?? [])]);
    chooser.value = "";
  });
  const open = iconButton("open", "Open a file", () => chooser.click());
  const save = iconButton("save", "Save as a file", () =>
    download(`${fileStem(store.state)}.pareto`, store.state.text ?? "", "text/plain"),
  );
  const help = iconButton("help", "How to write a model", () => openHelp(context, root));
  const holder = h("div", { class: "editor" });
  const root = h("div", {}, panelHead("Model", open, save, help), holder, chooser);
  watch(["readonly"], ({ readonly }) => Object.assign(open, { hidden: readonly }));
  mountAfterFirstPicture(context, holder);
  return root;
}

/**
 * Loading and building the editor takes as long as a solve and its pictures, so those go first.
 * Until then the text stands in its place, which keeps the panels below from moving.
 * @param {Context} context @param {HTMLElement} holder
 */
async function mountAfterFirstPicture(context, holder) {
  const standIn = h("pre", { class: "stand-in", onclick: () => context.store.set({ caret: { line: 1, column: 1 } }) });
  holder.append(standIn);
  context.watch(["text"], ({ text = "" }) => {
    if (standIn.parentNode) setText(standIn, `${text.slice(0, LONGEST_STAND_IN)}\n`);
  });
  await afterFirstPicture(context);
  const { createEditor } = await import("../editor/editor.js");
  await afterPainting();
  if (context.signal.aborted) return;
  standIn.remove();
  createEditor(context, holder);
}

/** What to notice in an example from the gallery, while it stands as it was written. @param {Context} context */
export function blurbPanel({ watch }) {
  const words = h("p", { class: "prose" });
  const root = h("div", { class: "blurb", hidden: true }, panelHead("What to notice"), words);
  watch(["text"], ({ text }) => {
    const example = gallery.find((example) => example.text === text);
    root.hidden = !example;
    setExplained(words, example?.blurb ?? "");
  });
  return root;
}
