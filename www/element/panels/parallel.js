// Every objective on an axis of its own. Brushes on the axes narrow the points in all views.

import { PANELS } from "../attributes.js";
import { Figure } from "../figure/figure.js";
import { makeInteractive } from "../figure/interaction.js";
import { button, menu, textField } from "../ui/controls.js";
import { clamp, fill, h, setText } from "../ui/dom.js";
import { formatNumber, parseNumbers } from "../ui/format.js";

/** @import { Pixel } from "../figure/gestures.js" */
/** @import { Context, State } from "../state.js" */
/** @import { Range } from "../view.js" */

/** Pixels to either side of an axis within which a drag brushes it. */
const BRUSH_REACH = 28;

/**
 * Among all the panels, it unfolds by itself only where no one picture holds every objective and no replay needs the room.
 * @param {State} state
 */
export function showsParallel({ parallel, panels, shown, learning }) {
  const singledOut = panels.size < Object.keys(PANELS).length;
  return (
    !panels.has("outcome") || (parallel ?? (singledOut || (!learning && (shown?.head.objectives.length ?? 0) > 3)))
  );
}

/** @param {Context} context */
export function parallelPanel(context) {
  const { store, watch } = context;
  const root = h("div", { hidden: true });
  watch(["shown", "parallel", "learning"], (state) => {
    root.hidden = !showsParallel(state) || state.shown?.kinds.includes("parallel") === false;
  });
  const figure = new Figure(context, {
    title: "Parallel axes",
    keys: ["brushes", "unsupported", "parallel", "learning"],
    subject: ({ brushes, unsupported }) => (root.hidden ? undefined : { kind: "parallel", brushes, unsupported }),
  });

  /** @param {number} axis @param {Range | null} range */
  function setBrush(axis, range) {
    const { shown, brushes: before } = store.state;
    const brushes = shown?.head.objectives.map((_, i) => (i === axis ? range : (before?.[i] ?? null)));
    store.set({ brushes: brushes?.some(Boolean) ? brushes : undefined });
  }

  /** @param {Pixel} from @param {Pixel} to */
  function brush(from, to) {
    if (!figure.drawn) return;
    const { axes, plot } = figure.drawn.frame;
    const distances = axes.map(({ x }) => Math.abs(x - from[0]));
    const axis = distances.indexOf(Math.min(...distances));
    if (!(distances[axis] <= BRUSH_REACH)) return;
    const { top, bottom } = axes[axis];
    const [a, b] = [from, to].map(([, y]) => top + (bottom - top) * clamp((y - plot[1]) / (plot[3] - plot[1]), 0, 1));
    setBrush(axis, [Math.min(a, b), Math.max(a, b)]);
  }

  makeInteractive(figure, undefined, undefined, brush);
  // A finger brushes on these strips, and scrolls the page between them.
  const strips = h("div", { class: "strips" });
  figure.surface.append(strips);
  figure.afterDrawing.push((_, { axes }) => {
    if (strips.children.length !== axes.length) fill(strips, ...axes.map(() => h("span")));
    for (const [i, strip] of strips.querySelectorAll("span").entries()) strip.style.left = `${axes[i].x}px`;
  });

  const clear = button("Clear", () => store.set({ brushes: undefined }), { kind: "quiet" });
  const count = h("span", { class: "aside", role: "status" });
  watch(["shown", "brushes"], ({ shown, brushes }) => {
    clear.hidden = !brushes;
    const brushed = shown && brushes && `${shown.pictures.brushed(brushes).length} of ${shown.count} points`;
    setText(count, brushed ?? "Drag along an axis");
  });
  figure.tools.before(count);
  figure.tools.prepend(clear, limits(context, setBrush));
  root.append(figure.root);
  return root;
}

/** The brushes as numbers, for the keyboard. @param {Context} context @param {(axis: number, range: Range | null) => void} setBrush */
function limits({ store }, setBrush) {
  const grid = h("div", { class: "limits" });
  const build = () => {
    const { shown, brushes } = store.state;
    const rows = shown?.columns.objectives.flatMap(({ name, range, format }, axis) => {
      const commit = () => {
        const ends = fields.map((field) => parseNumbers(field.value)[0]);
        for (const [end, field] of fields.entries()) field.ariaInvalid = String(Number.isNaN(ends[end]));
        const [low, high] = ends.map((value, end) => (Number.isFinite(value) ? value : range[end]));
        // An open end never lies on the wrong side of the end that was given.
        const [from, to] = [ends[0] ?? Math.min(low, high), ends[1] ?? Math.max(low, high)];
        if (Number.isFinite(from + to)) setBrush(axis, ends.some(Number.isFinite) ? [from, to] : null);
      };
      const fields = ["at least", "at most"].map((words, end) => {
        const brush = brushes?.[axis];
        const value = brush ? formatNumber(brush[end], 5) : "";
        return textField({ "aria-label": `${name} ${words}`, placeholder: format(range[end]), value }, commit);
      });
      return [h("span", {}, name), fields[0], "to", fields[1]];
    });
    fill(grid, ...(rows ?? []));
  };
  return menu(button("Limits", build, { kind: "quiet" }), [grid]);
}
