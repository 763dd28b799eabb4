// State that panels watch. Watchers run soon after a change, in order, and never for long at a stretch.

import { soon } from "../engine/environment.js";

/** A watcher that would run past this many milliseconds waits for a new task, so that input and painting get a turn. */
const TURN = 20;

/** @template {object} State */
export class Store {
  /** @type {Set<{keys: readonly (keyof State)[], run: () => void}>} */
  #watchers = new Set();
  /** @type {Set<() => void>} */
  #due = new Set();
  /** @type {(() => void)[]} */
  #afterwards = [];
  #scheduled = false;
  /** How long each job took last time. @type {WeakMap<() => void, number>} */
  #costs = new WeakMap();

  /** @param {State} state */
  constructor(state) {
    /** @type {Readonly<State>} */
    this.state = state;
  }

  /** @param {Partial<State>} patch */
  set(patch) {
    const before = this.state;
    this.state = { ...before, ...patch };
    for (const { keys, run } of this.#watchers) {
      if (keys.some((key) => before[key] !== this.state[key])) this.enqueue(run);
    }
  }

  /**
   * Calls `watcher` once at first and again after any of `keys` changes, until `signal` aborts.
   * @param {readonly (keyof State)[]} keys @param {(state: State) => void} watcher @param {AbortSignal} signal
   */
  watch(keys, watcher, signal) {
    if (signal.aborted) return;
    const entry = { keys, run: () => signal.aborted || watcher(this.state) };
    this.#watchers.add(entry);
    signal.addEventListener("abort", () => this.#watchers.delete(entry));
    this.enqueue(entry.run);
  }

  /** Runs `job` after the watchers that are due now. @param {() => void} job */
  enqueue(job) {
    this.#due.add(job);
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => this.#flush(false));
  }

  /** Runs `job` once no watcher is due, not even one that another has woken. @param {() => void} job */
  whenSettled(job) {
    if (this.#scheduled) this.#afterwards.push(job);
    else job();
  }

  /** @param {boolean} ownTask Whether nothing has run before it in this task, so that the first job need not wait. */
  #flush(ownTask) {
    const end = performance.now() + TURN;
    let first = ownTask;
    for (const job of this.#due) {
      const start = performance.now();
      if (!first && start + (this.#costs.get(job) ?? 0) > end) return soon(() => this.#flush(true));
      first = false;
      this.#due.delete(job);
      try {
        job();
      } catch (error) {
        reportError(error);
      }
      this.#costs.set(job, performance.now() - start);
    }
    this.#scheduled = false;
    for (const job of this.#afterwards.splice(0)) job();
  }
}
