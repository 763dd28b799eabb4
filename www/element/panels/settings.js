// The tolerance, the loop and the direction.

import { DEFAULT_TOLERANCE } from "../state.js";
import { iconButton, panelHead, segmented, textField } from "../ui/controls.js";
import { h, uniqueId } from "../ui/dom.js";
import { isRelative, parseNumbers } from "../ui/format.js";
import { unsupportedToggle } from "./outcome.js";

/** @import { Context } from "../state.js" */

const TOLERANCE_HINT = "A share of each objective’s range, such as 1%, or the paper’s ε, such as 0.05.";
/** A coarser share than this leaves nothing to solve. */
const COARSEST_PERCENT = 50;

/** The next of …, 1, 2, 5, 10, … below or above a tolerance. @param {string} tolerance @param {boolean} finer */
function nextTolerance(tolerance, finer) {
  const value = Number.parseFloat(tolerance);
  if (!(value > 0 && Number.isFinite(value))) return DEFAULT_TOLERANCE;
  const power = Math.floor(Math.log10(value));
  const rounds = [0.5, 1, 2, 5, 10, 20].map((digit) => Number(`${digit}e${power}`));
  const next = (finer ? rounds.findLast((round) => round < value) : rounds.find((round) => round > value)) ?? value;
  return isRelative(tolerance) ? `${Math.min(next, COARSEST_PERCENT)}%` : String(next);
}

/** @param {Context} context */
function toleranceField({ store, watch }) {
  const field = textField({ id: uniqueId(), title: TOLERANCE_HINT }, (text) => {
    field.value = text || DEFAULT_TOLERANCE;
    store.set({ tolerance: field.value });
  });
  watch(["tolerance"], ({ tolerance }) => Object.assign(field, { value: tolerance }));
  return field;
}

/** @param {Context} context */
export function toleranceSetting(context) {
  const { store } = context;
  const field = toleranceField(context);
  /** @param {boolean} finer */
  const step = (finer) => () => store.set({ tolerance: nextTolerance(store.state.tolerance, finer) });
  const finer = iconButton("minus", "Finer", step(true));
  const coarser = iconButton("plus", "Coarser", step(false));
  const stepper = h("span", { class: "stepper" }, finer, field, coarser);
  return h("div", { class: "tolerance" }, h("label", { for: field.id }, "Tolerance"), stepper);
}

/** @param {Context} context */
export function loopSettings(context) {
  const { store, watch } = context;
  const method = segmented("Loop", { default: "Default", paper: "The paper’s" }, (method) => store.set({ method }));
  const epsilon = toleranceField(context);
  const direction = textField({ id: uniqueId() }, (text) => {
    const weights = parseNumbers(text);
    store.set({ direction: weights.length > 0 ? weights : undefined });
  });
  watch(["method"], (state) => method.show(state.method));
  watch(["direction"], (state) => {
    // What could not be read stays as typed, to be mended.
    if (!state.direction?.some(Number.isNaN)) direction.value = state.direction?.join(", ") ?? "";
  });
  watch(["reading", "tolerance"], ({ reading, tolerance }) => {
    const ones = reading?.objectives.map(() => 1).join(", ") ?? "";
    direction.placeholder = isRelative(tolerance) ? "The objectives’ ranges" : ones;
  });
  /** @param {string} name @param {HTMLElement} control @param {string} hint */
  const row = (name, control, hint) => [
    control.id ? h("label", { for: control.id }, name) : h("span", {}, name),
    control,
    h("p", { class: "hint" }, hint),
  ];
  const grid = h(
    "div",
    { class: "fields" },
    ...row("Loop", method.root, "The default takes the widest gap first, and cuts all that a cone reaches."),
    ...row("Gap ε", epsilon, TOLERANCE_HINT),
    ...row("Direction", direction, "Of the rays: one positive number for each objective."),
  );
  return h("div", { class: "loop" }, panelHead("Method"), grid, unsupportedToggle(context));
}
