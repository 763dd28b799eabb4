// One sentence on what is known, which never claims more than the result allows.

import { isCurrent } from "../shown.js";
import { button } from "../ui/controls.js";
import { fill, h, setText } from "../ui/dom.js";
import { counted, formatBound, formatGap, formatNumber, formatTime, isRelative, listed } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { stepOnShow } from "./steps.js";

/** @import { Shown } from "../shown.js" */
/** @import { Context, State } from "../state.js" */
/** @import { IconName } from "../ui/icons.js" */

/** @typedef {{mark: IconName, lead: string, rest: string, claims?: Shown}} Statement */

const CUT_SHORT = {
  stopped: "Stopped before the tolerance was reached",
  limit: "The limit on time or ray problems came before the tolerance was reached",
  stalled: "Rounding errors keep the tolerance out of reach",
};

/** @param {Context} context @param {HTMLElement | undefined} tolerance The control that stands beside it. */
export function guaranteePanel({ store, session, watch }, tolerance) {
  const mark = h("span", { class: "mark" });
  const lead = h("b");
  const rest = h("span");
  const sentence = h("p", { class: "guarantee", role: "status" }, lead, " ", rest);
  const effort = h("span", { class: "effort" });
  const stop = button("Stop", () => session.stop(), { icon: "stop" });
  const again = button("Solve again", () => store.set({ attempt: store.state.attempt + 1 }));
  const actions = h("div", { class: tolerance ? "actions measured" : "actions" }, effort, stop, again, tolerance);
  const root = h("div", { class: "summary" }, h("div", { class: "claim" }, mark, sentence), actions);

  watch(["shown", "phase", "problem", "step", "learning", "trace"], (state) => {
    // The first words on a blank page leave its invitation standing.
    if (state.phase === "busy" && !state.shown && lead.textContent) return;
    const said = statement(state);
    const head = said.claims?.head;
    if (mark.dataset.icon !== said.mark) fill(mark, icon(said.mark));
    mark.dataset.icon = said.mark;
    setText(lead, said.lead);
    setText(rest, said.rest);
    sentence.ariaBusy = String(state.phase === "busy" || state.phase === "slow");
    Object.assign(sentence.dataset, { guarantee: head?.guarantee ?? "", status: head?.status ?? "" });
    const measured = head && tolerance;
    setText(effort, measured ? `${counted(head.subproblems, "ray")} in ${formatTime(head.milliseconds)}` : "");

    const wasFocused = stop.matches(":focus");
    const interrupted = state.phase === "halted" || state.problem?.kind === "crash";
    stop.hidden = state.phase !== "slow";
    again.hidden = !(interrupted || (state.phase === "idle" && head?.status === "stopped"));
    if (wasFocused && stop.hidden) again.focus();
    root.hidden = !state.shown && state.problem !== undefined && again.hidden && !tolerance;
    root.closest(".scope")?.classList.toggle("stale", state.shown !== undefined && !head);
  });
  return root;
}

/** @param {State} state @returns {Statement} */
function statement(state) {
  const { shown, phase, problem } = state;
  const earlier = shown ? "The picture still shows the last result." : "";
  if (problem) return { mark: "info", lead: "Not solved.", rest: earlier };
  if (phase === "blank") {
    return { mark: "info", lead: "Type a model:", rest: "its objectives, and constraints that bound every variable." };
  }
  if (phase === "halted") return { mark: "info", lead: "Stopped before there was anything to show.", rest: earlier };
  if (!shown || (phase === "slow" && !isCurrent(state))) return { mark: "busy", lead: "Solving…", rest: earlier };

  const { guarantee, status, gap } = shown.head;
  const running = !shown.finished;
  const cutShort = running || status === "solved" ? "" : ` ${CUT_SHORT[status]}.`;
  if (guarantee !== "proved") {
    const found = shown.count === 1 ? "the point found is" : `the ${counted(shown.count, "point")} found are`;
    const cause =
      guarantee === "refuted" ? "the model is not quasiconvex" : "the method’s assumptions could not be confirmed";
    const lead = guarantee === "refuted" ? "No guarantee:" : "Not proved:";
    const rest = `${found} attainable, but ${cause}, so better outcomes may exist.${cutShort}`;
    return { mark: running ? "busy" : "warning", lead, rest, claims: shown };
  }
  const mark = running ? "busy" : status === "solved" ? "proved" : "info";
  if (shown.count === 0 || !Number.isFinite(gap)) {
    return { mark, lead: "No bound yet:", rest: `too little of the front has been found.${cutShort}`, claims: shown };
  }
  const lead =
    status !== "solved" ? "Proved so far:" : stepOnShow(state) === undefined ? "Proved:" : "Proved in the end:";
  return { mark, lead, rest: `${coverage(shown)}, to within ${margin(shown)}.${cutShort}`, claims: shown };
}

/** @param {Shown} shown */
function coverage({ head, count }) {
  if (count > 1) return `every attainable outcome is matched by one of the ${counted(count, "point")} found`;
  const [{ name, sense }, ...others] = head.objectives;
  if (others.length === 0) return `the point found ${sense}imizes ${name}`;
  return head.status === "solved"
    ? "one point is best in every objective at once"
    : "every attainable outcome is matched by the one point found";
}

/** How far an attainable outcome can be from an inner point. @param {Shown} shown */
function margin({ head, request, count }) {
  // A lone point is most often far closer than was asked.
  const solved = head.status === "solved" && (count > 1 || head.gap <= 0);
  const bound = solved ? head.tolerance : head.gap;
  // A front of one point has no range to take a share of.
  if (isRelative(request.tolerance) && !request.direction && count > 1) {
    const share = solved ? `${formatNumber(100 * bound, 12)}%` : formatGap(bound, request.tolerance);
    return `${share} of each objective’s range`;
  }
  const margins = head.direction.map((weight) => formatBound(bound * weight));
  if (margins.length === 1) return margins[0];
  if (new Set(margins).size === 1) return `${margins[0]} in each objective`;
  return listed(margins.map((amount, i) => `${amount} in ${head.objectives[i].name}`));
}
