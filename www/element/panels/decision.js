// Decision space: the feasible set for one or two variables, and each variable along the front for more.

import { Camera } from "../figure/camera.js";
import { Figure } from "../figure/figure.js";
import { makeInteractive } from "../figure/interaction.js";
import { ask } from "../probing.js";
import { iconButton, menu, toggle } from "../ui/controls.js";
import { pairWithin } from "../view.js";
import { stepOnShow } from "./steps.js";

/** @import { Context } from "../state.js" */

/** @param {Context} context */
export function decisionPanel(context) {
  const { session, watch } = context;
  /** @type {Figure} */
  const figure = new Figure(context, {
    title: "Decisions",
    keys: ["area", "pair", "brushes", "unsupported", "simplex", "simplexVertices", "step", "trace", "learning"],
    subject(state, shown) {
      const kind = shown.kinds.find((kind) => kind === "decision" || kind === "variables");
      return (
        kind && {
          kind,
          pair: pairWithin(state.pair, shown.head.objectives.length),
          brushes: state.brushes,
          unsupported: state.unsupported,
          simplex: state.simplex ? state.simplexVertices : undefined,
          step: stepOnShow(state),
          ...camera.framing,
        }
      );
    },
  });
  const camera = new Camera(figure, "area");
  makeInteractive(figure, camera, (shown, view, at) => ({ tested: shown.pictures.dataAt(view, ...at) }));

  ask(context, ["shown", "simplex"], async ({ shown, simplex }) => ({
    simplexVertices: simplex && shown?.kinds.includes("decision") ? await session.simplex() : undefined,
  }));
  const simplex = menu(iconButton("layers", "More to show"), [toggle(context, "simplex", "Show the paper’s simplex")]);
  watch(["shown"], ({ shown, panels }) => {
    simplex.hidden = !(panels.has("settings") && shown?.kinds.includes("decision"));
  });
  figure.tools.firstElementChild?.after(simplex);
  return figure.root;
}
