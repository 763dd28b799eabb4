// <pareto-scope>: its attributes, its properties and its life.

import { loadCore } from "../engine/core.js";
import { soon } from "../engine/environment.js";
import { Session } from "../engine/session.js";
import { startApp } from "./app/start.js";
import { ATTRIBUTES, inlineModel } from "./attributes.js";
import { mountLayout } from "./layout.js";
import { keepPrintable } from "./print/printing.js";
import { keepProbing } from "./probing.js";
import { keepSolving } from "./solving.js";
import { contextOf, initialState } from "./state.js";
import { Store } from "./store.js";
import { styleSheet } from "./styles/index.js";
import { h } from "./ui/dom.js";

/** @import { Solution } from "#wasm" */
/** @import { Context } from "./state.js" */
/** @import { Shown } from "./shown.js" */

const PROPERTIES = /** @type {const} */ (["model", "params", "tolerance", "method", "panels", "theme"]);

/** Starting a little before the element scrolls into view hides the start. */
const LOOKAHEAD = "200px";

export class ParetoScope extends HTMLElement {
  static observedAttributes = ["model", "src", ...Object.keys(ATTRIBUTES)];

  #store = new Store(initialState());
  #root = this.attachShadow({ mode: "open" });
  #scope = h("div", { class: "scope" });
  /** Aborts on removal from the page. @type {AbortController | undefined} */
  #life;

  constructor() {
    super();
    this.#root.adoptedStyleSheets = [styleSheet()];
    this.#root.append(this.#scope);
  }

  get model() {
    return this.#store.state.text ?? inlineModel(this);
  }

  set model(text) {
    // A zoom or a choice that the reader made belongs to the model that goes.
    const view = this.#store.state.shown && ATTRIBUTES.view(this.getAttribute("view"));
    this.#store.set({ ...view, text: String(text), source: {} });
  }

  /** The value of every slider, and of any other parameter that was set. @returns {Record<string, number>} */
  get params() {
    const { reading, params } = this.#store.state;
    return { ...Object.fromEntries(reading?.sliders.map(({ name, written }) => [name, written]) ?? []), ...params };
  }

  set params(values) {
    this.#store.set({ params: { ...values } });
  }

  get result() {
    return this.#store.state.shown?.solution ?? null;
  }

  get tolerance() {
    return this.#store.state.tolerance;
  }

  set tolerance(value) {
    this.setAttribute("tolerance", value);
  }

  get method() {
    return this.#store.state.method;
  }

  set method(value) {
    this.setAttribute("method", value);
  }

  get panels() {
    return [...this.#store.state.panels].join(" ");
  }

  set panels(value) {
    this.setAttribute("panels", value);
  }

  get theme() {
    return this.#store.state.theme;
  }

  set theme(value) {
    this.setAttribute("theme", value);
  }

  /** @param {string} name @param {string | null} _before @param {string | null} value */
  attributeChangedCallback(name, _before, value) {
    if (name in ATTRIBUTES) this.#store.set(ATTRIBUTES[name](value));
    else if (name === "model" && value !== null) this.model = value;
    else if (this.#life?.signal.aborted === false) this.#findModel();
    else if (!this.hasAttribute("model")) this.#store.set({ text: undefined });
  }

  connectedCallback() {
    this.#adoptEarlyProperties();
    this.#life = new AbortController();
    const context = contextOf({ store: this.#store, session: new Session(), root: this.#root }, this.#life.signal);
    this.#followTheme(context);
    keepPrintable(context, this.#scope, () => this.#modelAtHand());
    if (this.hasAttribute("app")) {
      startApp(context);
      this.#start(context);
      return;
    }
    const start = () => this.#start(context);
    const observer = new IntersectionObserver(
      (entries) => {
        if (!entries.some((entry) => entry.isIntersecting)) return;
        observer.disconnect();
        // Until the page is parsed, an inline model may be incomplete.
        if (document.readyState !== "loading") start();
        else document.addEventListener("DOMContentLoaded", start, { signal: context.signal });
      },
      { rootMargin: LOOKAHEAD },
    );
    observer.observe(this);
    // Printing cannot wait for a file.
    if (this.hasAttribute("src") && this.#store.state.text === undefined) this.#findModel();
    context.signal.addEventListener("abort", () => observer.disconnect());
  }

  disconnectedCallback() {
    this.#life?.abort();
    this.#scope.replaceChildren();
  }

  /** A property that was set before this script loaded hides the accessor of its name. */
  #adoptEarlyProperties() {
    for (const name of PROPERTIES.filter((name) => Object.hasOwn(this, name))) {
      const value = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
  }

  /** @param {Context} context */
  #followTheme({ store, watch, signal }) {
    const system = matchMedia("(prefers-color-scheme: dark)");
    const update = () => {
      const { theme } = store.state;
      const dark = theme === "dark" || (theme !== "light" && system.matches);
      this.#scope.dataset.theme = dark ? "dark" : "light";
      store.set({ dark });
    };
    system.addEventListener("change", update, { signal });
    watch(["theme"], update);
  }

  /** @param {Context} context */
  #start(context) {
    if (this.#store.state.text === undefined && !this.hasAttribute("app") && !this.hasAttribute("src"))
      this.#findModel();
    keepSolving(context, (shown) => this.dispatchEvent(new SolvedEvent(shown)));
    keepProbing(context);
    this.#mountSoon(context);
  }

  /** Builds the panels while the worker solves. @param {Context} context */
  async #mountSoon(context) {
    // If the solver cannot be loaded, a panel says so.
    await loadCore().catch(() => undefined);
    // The model is read in this turn. A new worker gets its messages only once the page has had another.
    await new Promise((resolve) => soon(() => soon(() => resolve(undefined))));
    if (!context.signal.aborted) mountLayout(context, this.#scope);
  }

  /** The model, if it takes no waiting for. */
  #modelAtHand() {
    return this.#store.state.text ?? (this.hasAttribute("src") ? undefined : inlineModel(this));
  }

  async #findModel() {
    const src = this.getAttribute("src");
    if (src === null || this.hasAttribute("model")) {
      this.model = this.getAttribute("model") ?? inlineModel(this);
      return;
    }
    const [{ source }, signal] = [this.#store.state, this.#life?.signal];
    const wanted = () => this.getAttribute("src") === src && this.#store.state.source === source && !signal?.aborted;
    try {
      const response = await fetch(src, { signal });
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      const text = (await loadCore()).decodeModel(new Uint8Array(await response.arrayBuffer()));
      if (wanted()) this.model = text;
    } catch (error) {
      const cause = /** @type {Error} */ (error).message;
      const advice =
        location.protocol === "file:"
          ? "A page that is opened from a file cannot read other files, so"
          : "Check the address, or";
      const message = `The model “${src}” could not be loaded (${cause}). ${advice} put the model inside the element.`;
      if (wanted()) this.#store.set({ problem: { kind: "source", message } });
    }
  }
}

/**
 * Makes the result only for a listener that reads it: with many points that takes a while.
 * @extends {CustomEvent<Solution>}
 */
class SolvedEvent extends CustomEvent {
  #shown;

  /** @param {Shown} shown */
  constructor(shown) {
    super("solved", { bubbles: true, composed: true });
    this.#shown = shown;
  }

  get detail() {
    return this.#shown.solution;
  }
}
