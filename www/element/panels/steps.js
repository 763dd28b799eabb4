// The replay: play, step and scrub through the loop, with a sentence on each step.

import { iconButton, paintTrack, relabel } from "../ui/controls.js";
import { clamp, h, setText } from "../ui/dom.js";
import { counted, formatCount, formatGap, listed } from "../ui/format.js";

/** @import { Trace } from "#wasm" */
/** @import { Shown } from "../shown.js" */
/** @import { Context, State } from "../state.js" */

/** Milliseconds on a step. The first are there to be read; later ones only repeat them, and go by ever faster. */
const PACE = { first: 1600, quickening: 0.88, fastest: 60 };
/** More new vertices than this are counted, not listed. */
const MOST_LISTED = 3;

/** The step that the pictures show, or undefined for the result. @param {State} state */
export const stepOnShow = ({ learning, trace, step }) =>
  learning && trace && step !== undefined && step <= trace.steps.length ? step : undefined;

/** @param {Context} context */
export function stepsPanel({ store, watch, signal }) {
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  // The place after the last step is the result.
  const end = () => (store.state.trace?.steps.length ?? 0) + 1;
  const place = () => stepOnShow(store.state) ?? end();
  /** @param {number} to */
  const go = (to) => store.set({ step: to < end() ? clamp(to, 0, end()) : undefined });

  function pause() {
    clearTimeout(timer);
    timer = undefined;
    relabel(play, "play", "Play");
    sentence.ariaLive = "polite";
  }

  /** @param {number} to */
  function playFrom(to) {
    go(to);
    if (to >= end()) return pause();
    relabel(play, "pause", "Pause");
    sentence.ariaLive = "off";
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const wait = still ? PACE.first : Math.max(PACE.fastest, PACE.first * PACE.quickening ** to);
    timer = setTimeout(() => playFrom(place() + 1), wait);
  }

  /** @param {number} to */
  function jump(to) {
    pause();
    go(to);
  }

  const play = iconButton("play", "Play", () => (timer ? pause() : playFrom(place() < end() ? place() + 1 : 0)));
  play.classList.add("primary");
  const back = iconButton("back", "Step back", () => jump(place() - 1));
  const forward = iconButton("forward", "Step forward", () => jump(place() < end() ? place() + 1 : 0));
  const scrubber = h("input", { type: "range", min: 0, step: 1, "aria-label": "Step" });
  scrubber.addEventListener("input", () => jump(scrubber.valueAsNumber));
  const counter = h("span", { class: "counter" });
  const sentence = h("p", { class: "prose", "aria-live": "polite" });
  const controls = h("div", { class: "player" }, play, back, forward, scrubber, counter);
  const root = h("div", { class: "steps", hidden: true }, controls, sentence);

  signal.addEventListener("abort", pause);
  watch(["shown", "learning"], pause);
  watch(["shown", "trace", "step", "learning"], (state) => {
    const { shown, trace, learning } = state;
    root.hidden = !learning;
    if (!learning) return;
    for (const control of [play, back, forward, scrubber]) control.disabled = !shown?.finished;
    if (!shown || !trace) return shown?.finished || setText(sentence, "The replay is ready once the solve has ended.");
    const step = stepOnShow(state);
    sentence.classList.toggle("long", shown.head.objectives.length > 2);
    const words = step === undefined ? "Result" : step === 0 ? "Start" : `${step} of ${trace.steps.length}`;
    Object.assign(scrubber, { max: end(), value: place(), ariaValueText: words });
    paintTrack(scrubber);
    setText(counter, words);
    setText(sentence, step === undefined ? invitation(shown, trace) : narrate(shown, trace, step));
  });
  return root;
}

/** @param {Shown} shown @param {Trace} trace */
function invitation({ head, request }, { steps }) {
  const loop = request.method === "paper" ? "The paper’s loop" : "The default loop";
  const part = steps.length < head.subproblems ? `the first ${formatCount(steps.length)}` : "them one by one";
  const watch = steps.length > 0 ? ` Press play to watch ${part}.` : "";
  return `${loop} solved ${counted(head.subproblems, "ray problem")} to get here.${watch}`;
}

/** @param {Shown} shown @param {Trace} trace @param {number} step */
function narrate(shown, trace, step) {
  const { objectives } = shown.columns;
  /** @param {number[]} y */
  const at = (y) => `(${y.map((value, i) => objectives[i].brief(value)).join(",\u00a0")})`;
  /** @param {number[][]} all @param {string} [kind] */
  const vertices = (all, kind = "") =>
    all.length > MOST_LISTED
      ? `${all.length} ${kind}vertices`
      : `the ${kind}${all.length === 1 ? "vertex" : "vertices"} ${listed(all.map(at))}`;
  if (step === 0) {
    const known = trace.inner.length > 0 ? counted(trace.inner.length, "point") : "nothing";
    return `At the start, the outer set has ${vertices(trace.outer)}, and ${known} ${trace.inner.length > 1 ? "are" : "is"} known to be attainable.`;
  }
  const { vertex, origin, hit, point, cone, added, closed, gap } = trace.steps[step - 1];
  const aimed = origin.some((value, i) => value !== vertex[i]);
  const ray = `The ray ${aimed ? `aimed from ${at(origin)} for` : "from"} the vertex v\u00a0=\u00a0${at(vertex)}`;
  const whichGap = shown.head.guarantee === "proved" ? "gap" : "unproved gap";
  const after = Number.isFinite(gap) ? `; the ${whichGap} is now ${formatGap(gap, shown.request.tolerance)}.` : ".";
  if (!point) return `${ray} could not be solved, so nothing is cut${after}`;
  const meets = `${ray} meets the attainable set at w\u00a0=\u00a0${at(hit)}`;
  if (closed) return `${meets}, which is within ε, so the vertex is closed${after}`;
  if (cone.length === 0) return `${meets}, and nothing is cut${after}`;
  return `${meets}, and cutting off the cone beyond it leaves ${added.length > 0 ? vertices(added, "new ") : "no new vertex"}${after}`;
}
