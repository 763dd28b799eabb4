// Shares the keyboard with the page around the element, which may be a slide deck.

/** @import { Context } from "../state.js" */

const TYPED_IN = "input[type=text], textarea, select, .cm-content, dialog *, :popover-open *";
const STEPPED = "input[type=range], input[type=radio]";
const PRESSED = "button, summary, input[type=checkbox]";

/**
 * A key that a control uses goes no further, and every other key does. A deck cannot tell by itself: from outside a
 * shadow root, it does not see which control has the focus.
 * @param {Context} context @param {HTMLElement} scope
 */
export function keepKeysApart({ store, signal, root }, scope) {
  /** @param {KeyboardEvent} event */
  const shield = (event) => {
    const target = /** @type {Element} */ (event.target);
    const used =
      event.defaultPrevented ||
      target.matches(TYPED_IN) ||
      (target.matches(STEPPED) && /^(Arrow|Home|End)/.test(event.key)) ||
      (target.matches(PRESSED) && (event.key === " " || event.key === "Enter"));
    if (used) event.stopPropagation();
  };
  scope.addEventListener("keydown", shield, { signal });
  scope.addEventListener("keypress", shield, { signal });

  // After a lecturer has used the mouse on a demo, the arrow keys must still turn the slides.
  const release = () => {
    const focused = scope.querySelector(":focus");
    if (store.state.chrome || !(focused instanceof HTMLElement)) return;
    if (!focused.matches(TYPED_IN) && !scope.querySelector(":popover-open")) focused.blur();
  };
  const releaseNowAndLater = () => {
    // A busy page takes the next key before a timer, but a label or a finger gives the focus only after this event.
    release();
    setTimeout(release);
  };
  scope.addEventListener("pointerup", releaseNowAndLater, { signal });
  // reveal.js takes a drag for a swipe unless it finds this on an ancestor of the event's target.
  root.host.setAttribute("data-prevent-swipe", "");
}
