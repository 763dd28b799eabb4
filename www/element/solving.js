// Solves whenever the inputs change, and puts what arrives into the store.

import { loadCore } from "../engine/core.js";
import { AUTOMATIC, candidates, isExact, isLeftOpen } from "./plan.js";
import { Shown } from "./shown.js";
import { INPUTS } from "./state.js";
import { EMPTY_VIEW } from "./view.js";

/** @import { Reading, Solution } from "#wasm" */
/** @import { Snapshot } from "../engine/snapshot.js" */
/** @import { Settings } from "./plan.js" */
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
const UNASKED = { hover: undefined, pointed: undefined, trace: undefined };

/** @param {Context} context @param {(shown: Shown) => void} onSolved */
export function keepSolving(context, onSolved) {
  const solving = new Solving(context, onSolved);
  context.watch([...INPUTS, "source", "attempt", "traced"], () => solving.schedule());
  context.signal.addEventListener("abort", () => solving.clear());
}

class Solving {
  #context;
  #onSolved;
  /** @type {Request | undefined} */
  #latest;
  /** The settings that may still suit a text. Kept, so that a slider waits for no reading and repeats no refusal. @type {{request: Request, untried: Settings[]} | undefined} */
  #plan;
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
    const { text, source, params, tolerance, direction, method, prove } = this.#context.store.state;
    if (text === undefined) return;
    const request = { text, source, params, tolerance, direction, method, prove };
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
    const { store, signal } = this.#context;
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
    const { text } = request;
    const slid = before?.source === request.source && before.params !== request.params;
    try {
      const arrived = await this.#run(request, isLatest);
      if (isLatest() && !arrived) store.set({ phase: "halted", problem: undefined });
    } catch (error) {
      const { kind, message, line, column, length, mend } = /** @type {Problem} */ (error);
      const complain = () => store.set({ phase: "idle", problem: { kind, message, line, column, length, mend, text } });
      if (!isLatest()) return;
      const outgrown = kind === "option" && (typed || slid) && withoutDemands(request);
      if (outgrown) store.set(outgrown);
      else if (!typed || store.state.problem) complain();
      else if (store.state.text === text) this.#complaint = setTimeout(complain, ERROR_PAUSE);
    } finally {
      if (isLatest()) clearTimeout(this.#announcement);
    }
  }

  /**
   * Solves with the first settings that the solver takes, and shows what arrives.
   * @param {Request} request @param {() => boolean} isLatest @returns {Promise<boolean>} Whether it ended with sets.
   */
  async #run(request, isLatest) {
    const { store, session } = this.#context;
    const { text, params, direction, prove } = request;
    const loading = loadCore();
    const found = loading.then((core) => ({ core, ...read(core, request) }));
    const planned = this.#plan?.request;
    if (planned?.text !== text || planned.method !== request.method || planned.tolerance !== request.tolerance) {
      if (isLeftOpen(request)) session.prepare();
      const untried = candidates(request, isLeftOpen(request) ? (await found).reading : undefined);
      if (!isLatest()) return false;
      this.#plan = { request, untried };
    }
    for (const untried = this.#plan?.untried ?? []; ; untried.shift()) {
      const [settings] = untried;
      /** @param {Core} core @param {Snapshot} snapshot @param {boolean} finished */
      const show = (core, snapshot, finished) => () =>
        this.#show(new Shown(core, snapshot, request, settings, finished));
      try {
        const [snapshot, core] = await Promise.all([
          session.solve(
            text,
            { params, direction, prove, ...settings, trace: store.state.traced },
            {
              onSnapshot: async (snapshot) => this.#showSoon(request, show(await loading, snapshot, false)),
              onRecover: (notice) => store.set({ notice }),
            },
          ),
          loading,
          found.then((reading) => this.#showReading(reading)),
        ]);
        if (snapshot) show(core, snapshot, true)();
        return snapshot !== null;
      } catch (error) {
        if (/** @type {Problem} */ (error).kind !== "option" || untried.length === 1 || !isLatest()) {
          // The cause may be a slider or the direction, and no fault of the settings that were given up.
          if (isLatest()) this.#plan = undefined;
          throw error;
        }
      }
    }
  }

  /** Setting the formulas is slow, so it comes after the worker has its task. @param {Partial<State>} reading */
  #showReading(reading) {
    const { store, root } = this.#context;
    store.set(reading);
    // Setting a canvas's font lays the page out. Done now, while the worker solves, that delays nothing.
    store.enqueue(() => root.host.clientWidth);
  }

  /**
   * Slider values and a direction that were meant for an earlier text give way to the new one.
   * @param {Request} request @param {Request} before
   * @returns {Partial<State> | undefined} Undefined if they all fit.
   */
  #withoutLeftovers(request, before) {
    const { core, chrome, reading: old } = this.#context.store.state;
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
    // "Go on proving" was said of the text as it stood.
    if (chrome && request.prove && request.source === before.source) mended.prove = false;
    return Object.keys(mended).length > 0 ? mended : undefined;
  }

  /** @param {Request} request @param {() => void} show Shows its unfinished sets. */
  #showSoon(request, show) {
    const { shown } = this.#context.store.state;
    const patient = !shown || (shown.finished && shown.request.text === request.text);
    if (patient && !this.#grace) this.#grace = setTimeout(show, GRACE);
    else show();
  }

  /** @param {Shown} shown */
  #show(shown) {
    const { request, finished } = shown;
    const { store, signal } = this.#context;
    clearTimeout(this.#grace);
    this.#grace = undefined;
    if (signal.aborted || store.state.phase === "blank") return shown.free();
    const { shown: before, tab } = store.state;
    store.set({ shown, ...UNASKED });
    // The phase ends together with the sets' arrival, so that the panels that show both are brought up to date once.
    if (request === this.#latest) store.set({ problem: undefined, ...(finished && { phase: "idle" }) });
    // A zoom or a brush makes no sense once an edit has changed what the axes are.
    if (before?.request.source === request.source && axesOf(before.head) !== axesOf(shown.head)) {
      store.set({ ...EMPTY_VIEW, tab });
    }
    before?.free();
    if (finished) store.enqueue(() => signal.aborted || this.#onSolved(shown));
  }
}

/**
 * Facets and an exact front suit some models only, so they give way to an edit or a slider that they refuse.
 * @param {Request} request @returns {Partial<State> | undefined} Undefined if neither was asked for.
 */
const withoutDemands = ({ method, tolerance }) =>
  method === "convex" || isExact(tolerance)
    ? { ...(method === "convex" && { method: AUTOMATIC }), ...(isExact(tolerance) && { tolerance: AUTOMATIC }) }
    : undefined;

/** @param {Solution} head */
const axesOf = ({ objectives, variables }) => JSON.stringify([objectives, variables]);

/**
 * @param {Core} core @param {Pick<Request, "text" | "params">} request
 * @returns {{reading?: Reading, readText?: string}} Nothing for a text with an error, which the solve reports.
 */
export function read(core, { text, params }) {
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
