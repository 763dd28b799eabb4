// Solves whenever the inputs change, and puts what arrives into the store.

import { loadCore } from "../engine/core.js";
import { Shown } from "./shown.js";
import { EMPTY_VIEW } from "./view.js";

/** @import { Reading, Solution } from "#wasm" */
/** @import { Snapshot } from "../engine/snapshot.js" */
/** @import { Request } from "./shown.js" */
/** @import { Context, Core, Problem, State } from "./state.js" */

/** Milliseconds of quiet after a keystroke before the text is solved. */
const TYPING_PAUSE = 120;
/** And as many more before a new error is shown, so that half a line is not met with red. */
const ERROR_PAUSE = 600;
/** A solve that ends within this many milliseconds is not announced, which would only flicker. */
const NOTICEABLE = 250;
/** At first and under a slider, coarse sets wait this long for the final ones, so that the picture does not flicker between them. */
const GRACE = 30;
/** What belongs to one set of points, and goes with it. */
const UNASKED = { hover: undefined, trace: undefined, rival: undefined };

/** @param {Context} context @param {(shown: Shown) => void} onSolved */
export function keepSolving(context, onSolved) {
  const solving = new Solving(context, onSolved);
  context.watch(["text", "source", "params", "tolerance", "direction", "method", "attempt", "traced"], () =>
    solving.schedule(),
  );
  context.signal.addEventListener("abort", () => solving.clear());
}

class Solving {
  #context;
  #onSolved;
  /** @type {Request | undefined} */
  #latest;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #pause;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #announcement;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #complaint;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #grace;

  /** @param {Context} context @param {(shown: Shown) => void} onSolved */
  constructor(context, onSolved) {
    this.#context = context;
    this.#onSolved = onSolved;
  }

  schedule() {
    const { text, source, params, tolerance, direction, method } = this.#context.store.state;
    if (text === undefined) return;
    const request = { text, source, params, tolerance, direction, method };
    clearTimeout(this.#pause);
    clearTimeout(this.#complaint);
    const typed = source === this.#latest?.source && text !== this.#latest.text;
    if (typed) this.#pause = setTimeout(() => this.#solve(request, true), TYPING_PAUSE);
    else this.#solve(request, false);
  }

  /** Back to before the first solve. */
  clear() {
    const { store, session } = this.#context;
    for (const timer of [this.#pause, this.#announcement, this.#complaint, this.#grace]) clearTimeout(timer);
    this.#grace = undefined;
    session.dispose();
    store.state.shown?.free();
    store.set({ shown: undefined, phase: "idle", ...UNASKED });
  }

  /** @param {Request} request @param {boolean} typed */
  async #solve(request, typed) {
    const { store, session, signal } = this.#context;
    const before = this.#latest;
    this.#latest = request;
    if (before && before.source !== request.source && !request.text.trim() && store.state.chrome) {
      this.clear();
      return store.set({ phase: "blank", problem: undefined, reading: undefined, readText: undefined });
    }
    const mended = before && before.text !== request.text ? this.#withoutLeftovers(request, before) : undefined;
    if (mended) return store.set(mended);

    const isLatest = () => this.#latest === request && !signal.aborted;
    store.set({ phase: "busy" });
    clearTimeout(this.#announcement);
    this.#announcement = setTimeout(() => store.set({ phase: "slow", problem: undefined }), NOTICEABLE);
    const { text, params, tolerance, direction, method } = request;
    const loading = loadCore();
    try {
      const [snapshot, core] = await Promise.all([
        session.solve(
          text,
          { params, tolerance, direction, method, trace: store.state.traced },
          {
            onSnapshot: async (snapshot) => this.#showUnfinished(await loading, snapshot, request),
            onRecover: (notice) => store.set({ notice }),
          },
        ),
        loading,
        loading.then((core) => this.#read(core, request)),
      ]);
      if (snapshot) this.#show(core, snapshot, request, true);
      if (isLatest()) store.set(snapshot ? { phase: "idle" } : { phase: "halted", problem: undefined });
    } catch (error) {
      const { kind, message, line, column, length } = /** @type {Problem} */ (error);
      const complain = () => store.set({ phase: "idle", problem: { kind, message, line, column, length, text } });
      if (!isLatest()) return;
      if (!typed || store.state.problem) complain();
      else if (store.state.text === text) this.#complaint = setTimeout(complain, ERROR_PAUSE);
    } finally {
      if (isLatest()) clearTimeout(this.#announcement);
    }
  }

  /** @param {Core} core @param {Request} request */
  #read(core, request) {
    const { store, root } = this.#context;
    store.set({ core, ...read(core, request) });
    // Setting a canvas's font lays the page out. Done now, while the worker solves, that delays nothing.
    store.enqueue(() => root.host.clientWidth);
  }

  /**
   * Slider values and a direction that were meant for an earlier text give way to the new one.
   * @param {Request} request @param {Request} before
   * @returns {Partial<State> | undefined} Undefined if they all fit.
   */
  #withoutLeftovers(request, before) {
    const { core, reading: old } = this.#context.store.state;
    const { params, direction } = request;
    const reading = core && read(core, { text: request.text, params: {} }).reading;
    if (!reading) return undefined;
    const kept = Object.entries(params).filter(([name, value]) => stillApplies(name, value, old, reading));
    /** @type {Partial<State>} */
    const mended = {};
    if (params === before.params && kept.length < Object.keys(params).length) mended.params = Object.fromEntries(kept);
    if (direction && direction === before.direction && direction.length !== reading.objectives.length) {
      mended.direction = undefined;
    }
    return Object.keys(mended).length > 0 ? mended : undefined;
  }

  /** @param {Core} core @param {Snapshot} snapshot @param {Request} request */
  #showUnfinished(core, snapshot, request) {
    const { shown } = this.#context.store.state;
    const show = () => this.#show(core, snapshot, request, false);
    const patient = !shown || (shown.finished && shown.request.text === request.text);
    if (patient && !this.#grace) this.#grace = setTimeout(show, GRACE);
    else show();
  }

  /** @param {Core} core @param {Snapshot} snapshot @param {Request} request @param {boolean} finished */
  #show(core, snapshot, request, finished) {
    const { store, signal } = this.#context;
    clearTimeout(this.#grace);
    this.#grace = undefined;
    if (signal.aborted || store.state.phase === "blank") return;
    const { shown: before, tab } = store.state;
    const shown = new Shown(core, snapshot, request, finished);
    store.set({ shown, ...UNASKED });
    if (request === this.#latest) store.set({ problem: undefined });
    // A zoom or a brush makes no sense once an edit has changed what the axes are.
    if (before?.request.source === request.source && axesOf(before.head) !== axesOf(shown.head)) {
      store.set({ ...EMPTY_VIEW, tab });
    }
    before?.free();
    if (finished) store.enqueue(() => signal.aborted || this.#onSolved(shown));
  }
}

/** @param {Solution} head */
const axesOf = ({ objectives, variables }) => JSON.stringify([objectives, variables]);

/**
 * @param {Core} core @param {Pick<Request, "text" | "params">} request
 * @returns {{reading?: Reading, readText?: string}} Nothing for a text with an error, which the solve reports.
 */
function read(core, { text, params }) {
  try {
    return { reading: core.readModel(text, params), readText: text };
  } catch {
    return {};
  }
}

/** @param {string} name @param {number} value @param {Reading | undefined} before @param {Reading} now */
function stillApplies(name, value, before, now) {
  const [old, slider] = [before, now].map((reading) => reading?.sliders.find((slider) => slider.name === name));
  if (!slider) return !old && now.names.some((word) => word.label === name && word.kind === "parameter");
  return slider.written === (old ?? slider).written && slider.min <= value && value <= slider.max;
}
