// One sentence on what is known, which never claims more than the result allows.

import { isCurrent } from "../shown.js";
import { button } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { counted, formatBound, formatGap, formatNumber, formatTime, isRelative, listed } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { setExplained } from "../ui/terms.js";
import { stepOnShow } from "./steps.js";

/** @import { Solution } from "#wasm" */
/** @import { Shown } from "../shown.js" */
/** @import { Context, State } from "../state.js" */
/** @import { IconName } from "../ui/icons.js" */

/** @typedef {{mark: IconName, lead: string, rest: string, claims?: Shown}} Statement */

const CUT_SHORT = {
  stopped: "Stopped before the tolerance was reached",
  limit: "The limit on time or subproblems came before the tolerance was reached",
  stalled: "Rounding errors keep the tolerance out of reach",
};

/** How the note starts that the solver leaves when it gives up a proof by subdivision. */
const OUT_OF_BUDGET = "The proof ran out of its budget";

/** @param {Solution} head */
const ranOutOfBudget = ({ notes }) => notes.some(({ message }) => message.startsWith(OUT_OF_BUDGET));

/** @param {Context} context @param {HTMLElement | undefined} tolerance The control that stands beside it. */
export function guaranteePanel({ store, session, watch }, tolerance) {
  const mark = h("span", { class: "mark" });
  const lead = h("b");
  const rest = h("span");
  const sentence = h("p", { class: "guarantee", role: "status" }, lead, " ", rest);
  const effort = h("span", { class: "effort" });
  const stop = button("Stop", () => session.stop(), { icon: "stop" });
  const again = button("Solve again", () => store.set({ attempt: store.state.attempt + 1 }));
  const goOn = button("Go on proving", () => store.set({ prove: true }), { icon: "play" });
  const actions = h("div", { class: tolerance ? "actions measured" : "actions" }, effort, stop, again, goOn, tolerance);
  const root = h("div", { class: "summary" }, h("div", { class: "claim" }, mark, sentence), actions);

  watch(["shown", "phase", "problem", "step", "learning", "trace"], (state) => {
    // The first words on a blank page leave its invitation standing.
    if (state.phase === "busy" && !state.shown && lead.textContent) return;
    const said = statement(state);
    const head = said.claims?.head;
    if (mark.dataset.icon !== said.mark) fill(mark, icon(said.mark));
    mark.dataset.icon = said.mark;
    setExplained(lead, said.lead);
    setExplained(rest, said.rest);
    sentence.ariaBusy = String(state.phase === "busy" || state.phase === "slow");
    Object.assign(sentence.dataset, { guarantee: head?.guarantee ?? "", status: head?.status ?? "" });
    const measured = head && tolerance;
    // A narrow line must not break before the unit.
    const time = head && formatTime(head.milliseconds).replace(" ", "\u00a0");
    setExplained(effort, measured ? `${counted(head.subproblems, "subproblem")} in ${time}` : "");

    const wasFocused = stop.matches(":focus");
    const interrupted = state.phase === "halted" || state.problem?.kind === "crash";
    stop.hidden = state.phase !== "slow";
    again.hidden = !(interrupted || (state.phase === "idle" && head?.status === "stopped"));
    goOn.hidden = !(head && state.phase === "idle" && !state.prove && ranOutOfBudget(head));
    if (wasFocused && stop.hidden) again.focus();
    root.hidden = !state.shown && state.problem !== undefined && again.hidden && !tolerance;
    root.closest(".scope")?.classList.toggle("stale", state.shown !== undefined && !head);
  });
  return root;
}

/** @param {State} state @returns {Statement} */
export function statement(state) {
  const { shown, phase, problem } = state;
  const earlier = shown ? "The picture still shows the last result." : "";
  if (problem) return { mark: "info", lead: "Not solved.", rest: earlier };
  if (phase === "blank") {
    return { mark: "info", lead: "Type a model:", rest: "its objectives and its constraints." };
  }
  if (phase === "halted") return { mark: "info", lead: "Stopped before there was anything to show.", rest: earlier };
  if (!shown || (phase === "slow" && !isCurrent(state))) return { mark: "busy", lead: "Solving…", rest: earlier };

  const { guarantee, status, gap } = shown.head;
  const running = !shown.finished;
  const spent = ranOutOfBudget(shown.head);
  const cutShort =
    running || status === "solved" ? "" : ` ${status === "limit" && spent ? OUT_OF_BUDGET : CUT_SHORT[status]}.`;
  if (guarantee !== "proved") {
    const found = shown.count === 1 ? "the point found is" : `the ${counted(shown.count, "point")} found are`;
    const doubt =
      guarantee === "refuted" ? "the model is not quasiconvex" : "the method’s assumptions could not be confirmed";
    const cause = running ? "the search is still going on" : spent ? "the proof ran out of its budget" : doubt;
    const lead = running ? "Not proved yet:" : guarantee === "refuted" && !spent ? "No guarantee:" : "Not proved:";
    const rest = `${found} attainable, but ${cause}, so better outcomes may exist.${cutShort}`;
    return { mark: running ? "busy" : "warning", lead, rest, claims: shown };
  }
  const mark = running ? "busy" : status === "solved" ? "proved" : "info";
  if (shown.count === 0 || !Number.isFinite(gap)) {
    return { mark, lead: "No bound yet:", rest: `too little of the front has been found.${cutShort}`, claims: shown };
  }
  const when = status !== "solved" ? " so far" : stepOnShow(state) === undefined ? "" : " in the end";
  const how = shown.head.provedBy === "subdivision" ? `${when && ","} by subdivision` : "";
  const lead = `Proved${when}${how}:`;
  if (shown.exact) return { mark, lead, rest: completeness(shown), claims: shown };
  return { mark, lead, rest: `${coverage(shown)}, to within ${margin(shown)}.${cutShort}`, claims: shown };
}

/** @param {Shown} shown */
function completeness(shown) {
  const { head, count, exact } = shown;
  if (count === 1) return `${coverage(shown)}.`;
  if (exact === "points") return `these ${counted(count, "point")} are all the nondominated outcomes.`;
  const pieces = head.objectives.length === 2 ? "straight edges" : "flat faces and edges";
  return `the front has exactly these ${counted(count, "corner")}, joined by ${count === 2 ? "a straight edge" : pieces}.`;
}

/** @param {Shown} shown */
function coverage({ head, count }) {
  const match = head.shape === "convex" ? "a mix" : "one";
  if (count > 1) return `every attainable outcome is matched by ${match} of the ${counted(count, "point")} found`;
  const [{ name, sense }, ...others] = head.objectives;
  if (others.length === 0) return `the point found ${sense}imizes ${name}`;
  return head.status === "solved"
    ? "one point is best in every objective at once"
    : "every attainable outcome is matched by the one point found";
}

/** How far an attainable outcome can be from an inner point. @param {Shown} shown */
function margin({ head, request, settings, count }) {
  // A lone point is most often far closer than was asked.
  const solved = head.status === "solved" && (count > 1 || head.gap <= 0);
  const bound = solved ? head.tolerance : head.gap;
  // A front of one point has no range to take a share of.
  if (isRelative(settings.tolerance) && !request.direction && count > 1) {
    const share = solved ? `${formatNumber(100 * bound, 12)}%` : formatGap(bound, settings.tolerance);
    return `${share} of each objective’s range`;
  }
  const margins = head.direction.map((weight) => formatBound(bound * weight));
  if (margins.length === 1) return margins[0];
  if (new Set(margins).size === 1) return `${margins[0]} in each objective`;
  return listed(margins.map((amount, i) => `${amount} in ${head.objectives[i].name}`));
}
