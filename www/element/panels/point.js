// The point under the pointer or the chosen one, and the efficiency test.

import { isSamePoint, pointInView } from "../probing.js";
import { button, iconButton, panelHead, textField } from "../ui/controls.js";
import { fill, h, present, setText, uniqueId } from "../ui/dom.js";
import { counted, formatNumber, listed, parseNumbers } from "../ui/format.js";
import { NO_CHOICE } from "../view.js";

/** @import { Detail, Point, Trial } from "#wasm" */
/** @import { Column, Shown } from "../shown.js" */
/** @import { Context, State } from "../state.js" */

/** Longer lists of binding constraints end in a count. */
const MOST_BINDING = 8;
/** Longer lists of variables scroll. */
const MOST_UNSCROLLED = 12;

/** @type {Record<Trial["standing"], [string, string]>} */
const STANDINGS = {
  efficient: ["Efficient:", "no objective can be improved without worsening another."],
  weak: [
    "Weakly efficient:",
    "nothing is better in every objective, but the arrow leads to a decision that is better in one and no worse in any.",
  ],
  beaten: ["Beaten:", "the arrow leads to a decision that is better in every objective."],
  infeasible: ["Infeasible:", "it breaks"],
  unknown: ["Undecided:", "the test’s ray problem could not be settled."],
};

/** @param {Context} context */
export function pointPanel(context) {
  const { store, watch } = context;
  const clear = iconButton("close", "Clear the choice", () => store.set(NO_CHOICE));
  const finding = h("p", { class: "prose finding", role: "status" });
  const values = h("div", { class: "values" });
  const detail = h("div", { class: "detail" });

  watch(["shown", "hover", "focus", "picture"], (state) => {
    const { shown, hover, focus } = state;
    const trial = hover === undefined ? focus.trial : undefined;
    const point = trial?.point ?? pointInView(state);
    clear.hidden = !focus.point && !focus.trial;
    const said = h("p", {}, ...(!shown ? [] : trial ? judgement(shown, trial) : [introduction(state, shown, point)]));
    if (said.innerHTML !== finding.innerHTML) fill(finding, ...said.childNodes);
    fill(values, shown && point && valueTable(shown, point, trial?.better));
  });
  watch(["shown", "hover", "focus", "inspected"], (state) => {
    const { shown, inspected } = state;
    const point = pointInView(state);
    // The answer for a new point is a moment away. Until then the old one keeps its room, unseen.
    detail.style.visibility = isSamePoint(point, inspected?.point) ? "" : "hidden";
    fill(detail, ...(shown && point && inspected ? details(shown, inspected.point, inspected.detail) : []));
  });
  const root = h("div", { class: "point" }, panelHead("Point", clear), finding, values, detail, testField(context));
  watch(["shown"], ({ shown }) => Object.assign(root, { hidden: !shown }));
  return root;
}

/** @param {State} state @param {Shown} shown @param {Point | undefined} point */
function introduction({ hover, aspiration, panels, picture }, { head, columns, kinds }, point) {
  if (!point) {
    const flat = picture === "front" || !kinds.includes("solid");
    const invited = panels.has("outcome") && head.objectives.length > 1;
    const click = invited ? `, or ${flat ? "" : "under Pairs "}click the outcome that you would like to have` : "";
    return h("span", { class: "invitation" }, `Choose a point in any view${click}.`);
  }
  if (hover !== undefined || !aspiration) return "";
  const wish = `(${aspiration.map((value, i) => columns.objectives[i].brief(value)).join(", ")})`;
  const met = head.objectives.every(({ sense }, i) => (point.y[i] - aspiration[i]) * (sense === "min" ? 1 : -1) <= 0);
  const beyond = head.guarantee === "proved" ? "is out of reach" : "was not reached";
  const kind = head.guarantee === "proved" ? "efficient solution" : "best solution found";
  return `The aspiration ${wish} ${met ? "can be met" : beyond}. This is the ${kind} on its ray.`;
}

/** @param {Shown} shown @param {Trial} trial */
function judgement({ head }, { standing, broken, point }) {
  const [lead, rest] = STANDINGS[standing];
  if (standing === "infeasible") return [h("b", {}, lead), ` ${rest} `, ...codes(broken), "."];
  if (!point.y.every(Number.isFinite)) return [h("b", {}, "Undefined:"), " an objective has no finite value here."];
  if ((standing === "efficient" || standing === "unknown") && head.guarantee !== "proved") {
    return [h("b", {}, "Not beaten:"), " nothing better was found, but for this model that proves nothing."];
  }
  if (standing === "weak" && head.guarantee !== "proved") {
    return [
      h("b", {}, "Not efficient:"),
      " the arrow leads to a decision that is better in one objective and no worse in any.",
    ];
  }
  return [h("b", {}, lead), ` ${rest}`];
}

/** @param {string[]} constraints */
function codes(constraints) {
  const named = constraints
    .slice(0, MOST_BINDING)
    .flatMap((text, at) => present([at > 0 && ", ", h("code", {}, text)]));
  const more = constraints.length - MOST_BINDING;
  return constraints.length === 0 ? ["a constraint"] : more > 0 ? [...named, ` and ${more} more`] : named;
}

/** @param {Shown} shown @param {Point} point @param {Point | undefined} better */
function valueTable({ columns }, point, better) {
  /** @param {Column[]} group @param {"x" | "y"} part */
  const list = (group, part) =>
    group.map(({ name, format }, at) => {
      const improved = better && h("span", { class: "better" }, ` → ${format(better[part][at])}`);
      return h("div", {}, h("dt", { title: name }, name), h("dd", {}, format(point[part][at]), improved));
    });
  return h(
    "div",
    { class: better ? "compared" : undefined },
    h("dl", { class: "outcome-values" }, ...list(columns.objectives, "y")),
    h(
      "dl",
      { class: "decision-values", tabindex: columns.variables.length > MOST_UNSCROLLED && 0 },
      ...list(columns.variables, "x"),
    ),
  );
}

/** @param {Shown} shown @param {Point} point @param {Detail} detail */
function details(shown, point, { binding, weights }) {
  const rate = shown.head.objectives.length > 1 && tradeOff(shown, point, weights);
  const constraints = binding.length > 0 ? codes(binding) : ["none"];
  return [
    rate && h("p", { class: "rate" }, h("b", {}, "Trade-off: "), rate),
    h("p", { class: "binding" }, h("b", {}, "Binding inequalities: "), ...constraints, "."),
  ];
}

/** At an end of the front the multipliers are not unique, and give no rate. @param {Shown} shown @param {Point} point @param {number[]} weights */
function tradeOff(shown, point, weights) {
  const { objectives, guarantee } = shown.head;
  const best = shown.bestAt(point).map((i) => objectives[i].name);
  const utmost = guarantee === "proved" ? "best" : "best found";
  if (best.length === objectives.length) return `none, since every objective is at its ${utmost}.`;
  if (best.length > 0) return `this is an end of the front, with ${listed(best)} at the ${utmost}.`;
  const [gained, ...others] = objectives.flatMap((objective, i) =>
    weights[i] > 0 ? [{ ...objective, weight: weights[i] }] : [],
  );
  if (!gained) return undefined;
  if (others.length === 0) return `at the margin, nothing improves ${gained.name}.`;
  const improves = `${gained.sense === "min" ? "lowers" : "raises"} ${gained.name}`;
  const rates = others.map(
    ({ name, sense, weight }) =>
      `${sense === "min" ? "raising" : "lowering"} ${name} by 1 ${improves} by ${formatNumber(weight / gained.weight)}`,
  );
  return `at the margin, ${rates.join("; ")}.`;
}

/** @param {Context} context */
function testField({ store, watch }) {
  const complaint = h("p", { class: "complaint", role: "alert" });
  const test = () => {
    const variables = store.state.shown?.head.variables ?? [];
    const tested = parseNumbers(field.value);
    const fits = tested.length === variables.length && tested.every(Number.isFinite);
    const wanted = `Type ${counted(variables.length, "number")}, for ${field.placeholder}.`;
    setText(complaint, fits || tested.length === 0 ? "" : wanted);
    if (fits) store.set({ ...NO_CHOICE, tested });
  };
  const field = textField({ id: uniqueId() }, test);
  watch(["shown"], ({ shown }) => {
    const names = shown?.head.variables ?? [];
    field.placeholder = names.length > 4 ? `${names[0]}, …, ${names.at(-1)}` : names.join(", ");
  });
  watch(["tested", "source"], ({ tested }) => {
    if (!field.matches(":focus")) field.value = tested?.map((value) => formatNumber(value, 6)).join(", ") ?? "";
    setText(complaint, "");
  });
  const label = h("label", { for: field.id }, "Test a decision");
  return h("div", { class: "test" }, label, h("div", { class: "row" }, field, button("Test", test)), complaint);
}
