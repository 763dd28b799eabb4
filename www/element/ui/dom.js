// Small helpers for building the page. Strings always become text, never markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * An element. `onclick` and the like add listeners; false and undefined leave an attribute out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} attributes
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...present(children));
  return element;
}

/** @template Item @param {(Item | false | null | undefined | "")[]} items */
export const present = (items) => /** @type {Item[]} */ (items.filter(Boolean));

/** @param {Element} element @param {Child[]} children */
export const fill = (element, ...children) => element.replaceChildren(...present(children));

/** Leaves equal text alone, so that a live region does not repeat itself. @param {Node} node @param {string} text */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** For markup of our own making only. @param {string} markup @param {string} [className] */
export function trusted(markup, className) {
  const holder = h("span", { class: className });
  holder.innerHTML = markup;
  return holder;
}

/**
 * Calls `onResize` in the frame after a change of size, when it may safely change sizes itself.
 * @param {Element} element @param {() => void} onResize @param {AbortSignal} signal
 */
export function observeSize(element, onResize, signal) {
  const observer = new ResizeObserver(() => requestAnimationFrame(() => signal.aborted || onResize()));
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
}

/** Resolves in a task after the next frame. */
export const afterPainting = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

let ids = 0;

/** An id for a label or a group of radio buttons. */
export const uniqueId = () => `part-${++ids}`;
