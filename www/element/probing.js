// Asks the solver about the sets on show: the chosen point, the point under the pointer, and the trace.

/** @import { Point } from "#wasm" */
/** @import { Context, Focus, State } from "./state.js" */

/** @param {Context} context */
export function keepProbing(context) {
  const { store, session } = context;

  context.watch(["shown", "selected", "aspiration", "tested"], ({ shown, selected }) => {
    const index = shown?.count && selected?.length === shown.head.variables.length ? shown.nearest(selected) : -1;
    store.set({ focus: shown && index >= 0 ? { index, point: shown.point(index) } : {} });
  });

  ask(context, ["shown", "aspiration", "tested"], async ({ shown, aspiration, tested }) => {
    if (!shown) return undefined;
    if (tested?.length === shown.head.variables.length) return { focus: { trial: await session.test(tested) } };
    if (aspiration?.length !== shown.head.objectives.length) return undefined;
    const point = await session.aspire(aspiration);
    return point ? { focus: { point } } : { notice: "No solution could be found on the ray through that aspiration." };
  });

  ask(context, ["shown", "hover", "focus"], async (state) => {
    const point = pointInView(state);
    return { inspected: point && { point, detail: await session.inspect(point.x) } };
  });

  ask(context, ["shown", "learning"], async (state) => {
    if (!state.shown?.finished || state.trace || !state.learning) return undefined;
    const trace = await session.trace();
    if (store.state.shown === state.shown) state.shown.pictures.setTrace(trace);
    return { trace };
  });
}

/** The efficient point under the pointer, or else the chosen one. @param {State} state @returns {Point | undefined} */
export function pointInView({ shown, hover, focus }) {
  if (!shown) return undefined;
  return hover === undefined ? efficientPoint(focus) : shown.point(hover);
}

/** @param {Focus} focus */
const efficientPoint = ({ point, trial }) => (trial?.standing === "efficient" ? trial.point : point);

/** @param {Point | undefined} a @param {Point | undefined} b */
export const isSamePoint = (a, b) => a?.x.every((value, j) => value === b?.x[j]) === true;

/**
 * Stores the answer to `question` whenever `keys` change. One question is out at a time, so a moving pointer builds
 * no queue, and an answer that the state has moved past is dropped.
 * @param {Context} context @param {(keyof State)[]} keys
 * @param {(state: State) => Promise<Partial<State> | undefined>} question
 */
export function ask({ store, watch, signal }, keys, question) {
  let waiting = false;
  watch(keys, async () => {
    if (waiting) return;
    waiting = true;
    while (waiting && !signal.aborted) {
      const asked = store.state;
      const answer = await question(asked).catch((error) => ({ notice: String(error.message) }));
      waiting = keys.some((key) => asked[key] !== store.state[key]);
      if (answer && !waiting && !signal.aborted) store.set(answer);
    }
  });
}
