// Errors in the model, and mishaps that are not its fault.

import { iconButton } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";

/** @import { Context } from "../state.js" */

/** @param {Context} context */
export function problemPanel({ store, watch }) {
  const root = h("div", { class: "problem", role: "alert" });
  let before = "";
  watch(["problem"], ({ problem, panels }) => {
    const now = JSON.stringify([problem?.message, problem?.line, problem?.column]);
    if (now === before) return;
    before = now;
    if (!problem) return fill(root);
    const { line, column = 1, message } = problem;
    const where = `Line ${line}, column ${column}`;
    const goThere = () =>
      store.set({ caret: { line: line ?? 1, column }, ...(store.state.wide ? {} : { tab: "model" }) });
    const place = panels.has("editor")
      ? h("button", { type: "button", class: "link", onclick: goThere }, where)
      : where;
    fill(root, icon("warning"), h("p", {}, ...(line ? [h("b", {}, place, ": ")] : []), message));
  });
  return root;
}

/** @param {Context} context */
export function noticePanel({ store, watch }) {
  const root = h("div", { class: "notice", role: "status" });
  const dismiss = iconButton("close", "Dismiss", () => store.set({ notice: "" }));
  watch(["notice"], ({ notice }) => fill(root, ...(notice ? [icon("info"), h("p", {}, notice), dismiss] : [])));
  return root;
}
