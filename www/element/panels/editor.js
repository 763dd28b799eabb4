// The model's text, with opening and saving.

import { gallery } from "../../gallery/index.js";
import { createEditor } from "../editor/editor.js";
import { openFile } from "../editor/files.js";
import { openHelp } from "../editor/help.js";
import { iconButton, panelHead } from "../ui/controls.js";
import { h, setText } from "../ui/dom.js";
import { download, fileStem } from "../ui/files.js";

/** @import { Context } from "../state.js" */

/** @param {Context} context */
export function editorPanel(context) {
  const { store, watch } = context;
  const chooser = h("input", { type: "file", accept: ".pareto,.txt,text/plain", hidden: true });
  chooser.addEventListener("change", async () => {
    if (chooser.files?.[0]) await openFile(store, chooser.files[0]);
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
  createEditor(context, holder);
  return root;
}

/** What to notice in an example from the gallery, while it stands as it was written. @param {Context} context */
export function blurbPanel({ watch }) {
  const words = h("p", { class: "prose" });
  const root = h("div", { class: "blurb", hidden: true }, panelHead("What to notice"), words);
  watch(["text"], ({ text }) => {
    const example = gallery.find((example) => example.text === text);
    root.hidden = !example;
    setText(words, example?.blurb ?? "");
  });
  return root;
}
